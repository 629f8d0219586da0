from django.urls import path

from exchange import victim_api
from exchange.annex_c import api as annex_c
from exchange.formats import FORMATS
from exchange.incident_api import export_view
from exchange.sheets.api import StationImportView, VictimImportView
from triage.api import PhotoView

_INCIDENT = "incidents/<uuid:incident_id>"
_VICTIM = f"{_INCIDENT}/victims/<str:tag>"

urlpatterns = [
    *(path(f"{_INCIDENT}/export.{ending}", export_view(ending)) for ending in FORMATS),
    path(f"{_INCIDENT}/import", VictimImportView.as_view()),
    path("hospitals/import", StationImportView.as_view(subject="hospitals")),
    path("vehicles/import", StationImportView.as_view(subject="vehicles")),
    path(f"cwa/{_INCIDENT}/victims", annex_c.VictimsView.as_view()),
    path(f"cwa/{_VICTIM}", annex_c.VictimView.as_view()),
    path("cwa/victims", annex_c.UpdateView.as_view()),
    path("cwa/images/<uuid:image_id>", PhotoView.as_view()),
    path("cwa/images/<uuid:image_id>/thumbnail", PhotoView.as_view(size="thumbnail")),
    path(f"{_VICTIM}/tep.xml", victim_api.TepView.as_view()),
    path(f"{_VICTIM}/fhir.json", victim_api.FhirView.as_view()),
]
