from django.urls import path

from exchange.webhooks import api

urlpatterns = [
    path("webhooks", api.WebhooksView.as_view()),
    path("webhooks/<uuid:webhook_id>", api.WebhookView.as_view()),
    path("webhooks/<uuid:webhook_id>/retry", api.RetryView.as_view()),
    path("webhooks/<uuid:webhook_id>/skip", api.SkipView.as_view()),
    path("webhooks/<uuid:webhook_id>/secret", api.SecretView.as_view()),
]
