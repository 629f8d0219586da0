from django.urls import path

from tags import api
from tags.wearable import api as wearable

urlpatterns = [
    path("tags/print-runs", api.PrintRunsView.as_view()),
    path("tags", wearable.WearablesView.as_view()),
    path("tags/reports", wearable.ReportsView.as_view()),
    path("tags/commands", wearable.CommandsView.as_view()),
    path("tags/identify", wearable.IdentifyView.as_view()),
    path("tags/<str:tag>", wearable.WearableView.as_view()),
    path("tags/<str:tag>/errands", wearable.ErrandsView.as_view()),
    path("tags/<str:tag>/incident", wearable.AssignmentView.as_view()),
    path("tags/<str:tag>/reset", wearable.ResetView.as_view()),
    path("incidents/<uuid:incident_id>/tags", wearable.IncidentWearablesView.as_view()),
    path(
        "incidents/<uuid:incident_id>/tags/<str:tag>/errands",
        wearable.IncidentErrandsView.as_view(),
    ),
]
