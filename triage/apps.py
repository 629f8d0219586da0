from django.apps import AppConfig


class TriageConfig(AppConfig):
    name = "triage"

    def ready(self) -> None:
        from triage import command_kinds, kinds  # noqa: F401  They register their event kinds.
