from django.urls import path

from maps import api

urlpatterns = [
    path("map", api.MapView.as_view()),
    path("map/import", api.ImportView.as_view()),
    path("map/tiles/<str:version>/<int:z>/<int:x>/<int:y>", api.TileView.as_view()),
    path("map/addresses", api.AddressesView.as_view()),
    path("map/hospitals", api.HospitalsView.as_view()),
    path("map/closures", api.ClosuresView.as_view()),
    path("map/closures/import", api.RoadworksView.as_view()),
    path("map/closures/<uuid:closure_id>", api.ClosureView.as_view()),
]
