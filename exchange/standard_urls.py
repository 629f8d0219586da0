from django.urls import path

from exchange import victim_api
from exchange.annex_c import api as annex_c
from triage.api import PhotoView

_VICTIM = "incidents/<uuid:incident_id>/victims/<str:tag>"

urlpatterns = [
    path("cwa/incidents/<uuid:incident_id>/victims", annex_c.VictimsView.as_view()),
    path(f"cwa/{_VICTIM}", annex_c.VictimView.as_view()),
    path("cwa/victims", annex_c.UpdateView.as_view()),
    path("cwa/images/<uuid:image_id>", PhotoView.as_view()),
    path("cwa/images/<uuid:image_id>/thumbnail", PhotoView.as_view(size="thumbnail")),
    path(f"{_VICTIM}/tep.xml", victim_api.TepView.as_view()),
    path(f"{_VICTIM}/fhir.json", victim_api.FhirView.as_view()),
]
