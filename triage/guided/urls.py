from django.urls import path

from triage.guided import api

urlpatterns = [
    path("protocols", api.ProtocolsView.as_view()),
    path("protocols/check", api.CheckView.as_view()),
    path("protocols/<str:name>/file", api.FileView.as_view()),
    path("protocols/<str:name>/assess", api.AssessView.as_view()),
]
