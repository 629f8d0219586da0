from collections.abc import Iterable
from datetime import datetime, timedelta
from functools import cached_property
from typing import Any, Self

from django.db import models
from django.utils import timezone

from accounts.models import Token
from incidents.models import Incident
from tags.wearable.cipher import Cipher
from tags.wearable.use import Use

# Linux may report a tag only every ten seconds or so, and some of those are lost.
SILENCE = timedelta(seconds=60)


class PrintRun(models.Model):
    """A range of static IDs that has been given out, and never will be again."""

    prefix = models.CharField(max_length=5)
    first = models.PositiveIntegerField()
    last = models.PositiveIntegerField()
    printed_by = models.CharField(max_length=80)
    printed_at = models.DateTimeField(default=timezone.now)
    restored = models.BooleanField(default=False, help_text="Unknown runs may have followed it.")

    def __str__(self) -> str:
        return f"{self.tag_id(self.first)} to {self.tag_id(self.last)}"

    def tag_id(self, number: int) -> str:
        return f"{self.prefix}{number:06}"

    def tag_ids(self) -> list[str]:
        return [self.tag_id(number) for number in range(self.first, self.last + 1)]

    def file_name(self) -> str:
        return f"tags-{self.tag_id(self.first)}-{self.last:06}.pdf"


class WearableQuerySet(models.QuerySet["Wearable"]):
    def locked(self) -> Self:
        """Tags are locked before incidents, always, so that two writers cannot hold each other."""
        return self.select_related("incident").select_for_update(of=["self"])

    def save_all(self, wearables: Iterable["Wearable"]) -> None:
        self.bulk_create(
            [wearable.packed() for wearable in wearables],
            update_conflicts=True,
            unique_fields=["id"],
            update_fields=["incident", "heard_at", "stored_use", "settled_on"],
        )


class Wearable(models.Model):
    id = models.CharField(primary_key=True, max_length=64, help_text="What its label says.")
    number = models.PositiveBigIntegerField(unique=True, help_text="Its name on the air.")
    key = models.CharField(max_length=32)
    dynamic = models.BooleanField(help_text="Each victim gets an ID of their own.")
    incident = models.ForeignKey(Incident, models.PROTECT, null=True, related_name="wearables")
    served = models.ManyToManyField(Incident, related_name="+", help_text="In earlier uses.")
    heard_at = models.DateTimeField(null=True)
    stored_use = models.JSONField()
    settled_on = models.JSONField(null=True, help_text="Spares loading the use: see `Use`.")

    objects = WearableQuerySet.as_manager()

    class Meta:
        verbose_name = "wearable tag"

    def __str__(self) -> str:
        return self.id

    def save(self, **options: Any) -> None:
        self.packed()
        super().save(**options)

    @cached_property
    def use(self) -> Use:
        return Use.model_validate(self.stored_use)

    @cached_property
    def cipher(self) -> Cipher:
        return Cipher(bytes.fromhex(self.key))

    def packed(self) -> Self:
        self.stored_use = self.use.model_dump(mode="json", exclude_defaults=True)
        self.settled_on = self.use.settled_on
        return self

    @property
    def is_in_open_incident(self) -> bool:
        return self.incident is not None and self.incident.closed_at is None

    @property
    def outlived_at(self) -> datetime | None:
        """When its incident was closed, if it has turned up in another with no reset between."""
        return self.incident.closed_at if self.incident and self.use.taken_in else None

    def is_silent(self, now: datetime) -> bool:
        return self.heard_at is None or now - self.heard_at >= SILENCE

    def leave_incident(self) -> None:
        if self.incident:
            self.served.add(self.incident)
        self.incident = None


class Gateway(models.Model):
    token = models.OneToOneField(Token, models.CASCADE, primary_key=True)
    heard_at = models.DateTimeField()
    listening_since = models.DateTimeField(null=True, help_text="Null: it has no adapter.")

    def __str__(self) -> str:
        return str(self.token)
