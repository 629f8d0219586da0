from django.urls import path

from incidents.api import events, incidents, team

urlpatterns = [
    path("incidents", incidents.IncidentsView.as_view()),
    path("incidents/<uuid:incident_id>/isans", incidents.IsansView.as_view()),
    path("incidents/<uuid:incident_id>/anonymise", incidents.AnonymisingView.as_view()),
    path("incidents/<uuid:incident_id>/events", events.EventsView.as_view()),
    path("incidents/<uuid:incident_id>/join-code", team.JoinCodeView.as_view()),
    path("incidents/<uuid:incident_id>/devices", team.DevicesView.as_view()),
    path("incidents/<uuid:incident_id>/devices/<uuid:device_id>", team.DeviceView.as_view()),
    path("join", team.JoinView.as_view()),
]
