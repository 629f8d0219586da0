from django.apps import AppConfig


class AlertsConfig(AppConfig):
    name = "alerts"

    def ready(self) -> None:
        import alerts.cars.calls
        import alerts.parcels.relay
        import alerts.workflow  # noqa: F401  Registers the event kind and the timer.
