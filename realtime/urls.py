from django.urls import path

from realtime.consumers import IncidentConsumer

urlpatterns = [
    path("ws/v1/incidents/<uuid:incident_id>", IncidentConsumer.as_asgi()),  # type: ignore[arg-type]
]
