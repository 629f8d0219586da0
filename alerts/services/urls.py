from django.urls import path

from alerts.services import api

urlpatterns = [
    path("isan/parse", api.ParseView.as_view()),
    path("isan/generate", api.GenerateView.as_view()),
    path("isan/convert", api.ConvertView.as_view()),
    path("isan/compare", api.CompareView.as_view()),
    path("isan/map", api.MapView.as_view()),
]
