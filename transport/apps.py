from django.apps import AppConfig


class TransportConfig(AppConfig):
    name = "transport"

    def ready(self) -> None:
        import transport.dispatch  # noqa: F401  Registers the event kinds and the timer.
