from django.apps import AppConfig


class AlertsConfig(AppConfig):
    name = "alerts"

    def ready(self) -> None:
        import alerts.advancing
        import alerts.cars.calls
        import alerts.parcels.relay  # noqa: F401  Registers the event kind and the timers.
