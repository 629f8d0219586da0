from django.urls import path

from alerts.parcels import api

urlpatterns = [
    path("system/keys", api.KeysView.as_view()),
    path("system/requests", api.RequestsView.as_view()),
    path("system/parcels", api.ParcelsView.as_view()),
    path("system/parcels/<uuid:parcel_id>", api.ParcelView.as_view()),
    path("alerts/<uuid:alert_id>/parties", api.PartiesView.as_view()),
    path("alert-files", api.FilesView.as_view()),
    path("alert-files/<uuid:file_id>", api.FileView.as_view()),
]
