from django.urls import path

from alerts.api import alerts, systems
from alerts.cars import api as cars

urlpatterns = [
    path("alerts", alerts.AlertsView.as_view()),
    path("alerts/<uuid:alert_id>", alerts.AlertView.as_view()),
    path("alerts/<uuid:alert_id>/call-back", cars.CallBackView.as_view()),
    path("systems", systems.SystemsView.as_view()),
    path("systems/<uuid:system_id>", systems.SystemView.as_view()),
    path("systems/<uuid:system_id>/secrets", systems.SecretsView.as_view()),
    path("systems/<uuid:system_id>/oscore", cars.OscoreView.as_view()),
    path("system/keep-alive", systems.KeepAliveView.as_view()),
    path("system/offers", systems.InboxView.as_view()),
    path("system/offers/<uuid:offer_id>", systems.OfferView.as_view()),
]
