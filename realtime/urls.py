from typing import Any

from django.urls import path

from realtime import subjects
from realtime.annex_c import UpdatesConsumer
from realtime.consumers import BoardConsumer, IncidentConsumer

_SOCKETS: dict[str, Any] = {
    "incidents/<uuid:incident_id>": IncidentConsumer.as_asgi(),
    "incidents/<uuid:incident_id>/tags": BoardConsumer.as_asgi(subject=subjects.tags_in_incident),
    "incidents/<uuid:incident_id>/transport": BoardConsumer.as_asgi(subject=subjects.fleet),
    "cwa/incidents/<uuid:incident_id>": UpdatesConsumer.as_asgi(),
    "hospitals/<uuid:hospital_id>/board": BoardConsumer.as_asgi(subject=subjects.hospital),
    "vehicles/<uuid:vehicle_id>/board": BoardConsumer.as_asgi(subject=subjects.crew),
    "alerts": BoardConsumer.as_asgi(subject=subjects.alerts),
    "storage": BoardConsumer.as_asgi(subject=subjects.storage),
    "tags": BoardConsumer.as_asgi(subject=subjects.all_tags),
}

urlpatterns = [path(f"ws/v1/{route}", socket) for route, socket in _SOCKETS.items()]
