from django.urls import path

from exercise import api

urlpatterns = [
    path("demo/tags", api.DemoTagsView.as_view()),
    path("demo/tags/<str:tag>", api.DemoTagView.as_view()),
]
