from django.apps import AppConfig


class UplinkConfig(AppConfig):
    name = "uplink"

    def ready(self) -> None:
        import uplink.actions
        import uplink.courier  # noqa: F401  They register a receiver and the timer.
