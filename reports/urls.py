from django.urls import path

from reports import api

urlpatterns = [
    path("incidents/<uuid:incident_id>/victims/<str:tag>/atmist.pdf", api.AtmistView.as_view()),
    path("incidents/<uuid:incident_id>/report.pdf", api.ReportView.as_view()),
]
