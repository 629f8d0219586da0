from django.apps import AppConfig


class UplinkConfig(AppConfig):
    name = "uplink"

    def ready(self) -> None:
        import uplink.actions
        import uplink.courier
        import uplink.printing  # noqa: F401  They register receivers and the timer.
