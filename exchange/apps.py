from django.apps import AppConfig


class ExchangeConfig(AppConfig):
    name = "exchange"

    def ready(self) -> None:
        import exchange.webhooks.courier  # noqa: F401  Registers the timer.
