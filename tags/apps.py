from django.apps import AppConfig


class TagsConfig(AppConfig):
    name = "tags"

    def ready(self) -> None:
        import tags.wearable.watch  # noqa: F401  Registers its event kind and its timer.
