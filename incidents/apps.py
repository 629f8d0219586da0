from django.apps import AppConfig


class IncidentsConfig(AppConfig):
    name = "incidents"

    def ready(self) -> None:
        import incidents.actions  # noqa: F401  Registers its event kinds.
