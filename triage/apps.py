from django.apps import AppConfig


class TriageConfig(AppConfig):
    name = "triage"

    def ready(self) -> None:
        import triage.kinds  # noqa: F401  Registers its event kinds.
