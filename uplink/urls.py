from django.urls import path

from uplink import api, relay_api

urlpatterns = [
    path("uplinks", api.LinksView.as_view()),
    path("uplinks/choices", api.ChoicesView.as_view()),
    path("incidents/<uuid:incident_id>/uplink", api.LinkView.as_view()),
    path("incidents/<uuid:incident_id>/uplink/resend", api.ResendView.as_view()),
    path("incidents/<uuid:incident_id>/uplink/scenes/<uuid:scene_id>", api.SceneView.as_view()),
    path("relay", relay_api.OpenIncidentsView.as_view()),
    path("relay/<uuid:shared_id>", relay_api.ReportView.as_view()),
    path("relay/<uuid:incident_id>/images", relay_api.PhotosView.as_view()),
]
