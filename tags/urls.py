from django.urls import path

from tags import api

urlpatterns = [
    path("tags/print-runs", api.PrintRunsView.as_view()),
]
