from django.apps import AppConfig


class TransportConfig(AppConfig):
    name = "transport"

    def ready(self) -> None:
        import transport.discharges
        import transport.dispatch  # Registers the event kinds and the timer.
        import transport.overloads
        import transport.restating  # noqa: F401
