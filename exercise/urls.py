from django.urls import path

from exercise import api

urlpatterns = [
    path("demo/tags", api.DemoTagsView.as_view()),
    path("demo/tags/<str:tag>", api.DemoTagView.as_view()),
    path("demo/scenarios", api.DemoScenariosView.as_view()),
    path("demo/cues", api.DemoCuesView.as_view()),
    path("demo/cars", api.DemoCarsView.as_view()),
    path("demo/station", api.DemoStationView.as_view()),
]
