from django.apps import AppConfig


class IncidentsConfig(AppConfig):
    name = "incidents"

    def ready(self) -> None:
        import incidents.actions
        import incidents.relaying  # noqa: F401  They register their event kinds.
