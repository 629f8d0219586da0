from django.urls import path

from backups import api

urlpatterns = [
    path("backups", api.BackupView.as_view()),
    path("restoration", api.RestorationView.as_view()),
]
