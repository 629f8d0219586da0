from django.urls import path

from exchange.formats import FORMATS
from exchange.incident_api import export_view
from exchange.sheets.api import StationImportView, VictimImportView

_INCIDENT = "incidents/<uuid:incident_id>"

urlpatterns = [
    *(path(f"{_INCIDENT}/export.{ending}", export_view(ending)) for ending in FORMATS),
    path(f"{_INCIDENT}/import", VictimImportView.as_view()),
    path("hospitals/import", StationImportView.as_view(subject="hospitals")),
    path("vehicles/import", StationImportView.as_view(subject="vehicles")),
]
