from django.urls import path

from triage import access_api, api

urlpatterns = [
    path("incidents/<uuid:incident_id>", api.IncidentView.as_view()),
    path("incidents/<uuid:incident_id>/victims", api.VictimsView.as_view()),
    path("incidents/<uuid:incident_id>/victims/<str:tag>", api.VictimView.as_view()),
    path("incidents/<uuid:incident_id>/victims/<str:tag>/images", api.PhotosView.as_view()),
    path("incidents/<uuid:incident_id>/access-log", access_api.AccessLogView.as_view()),
    path("images/<uuid:image_id>", api.PhotoView.as_view()),
    path("images/<uuid:image_id>/thumbnail", api.PhotoView.as_view(size="thumbnail")),
]
