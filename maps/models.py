import uuid
from typing import Self

from django.db import models
from django.db.models import Q
from django.utils import timezone


class ClosureQuerySet(models.QuerySet["Closure"]):
    def standing(self, exercise: bool) -> Self:
        """Those that have not ended. Real closures count in an exercise too."""
        unended = self.filter(Q(ends_at=None) | Q(ends_at__gt=timezone.now()))
        return (unended if exercise else unended.filter(exercise=False)).order_by(
            "created_at", "id"
        )

    def in_force(self, exercise: bool) -> Self:
        return self.standing(exercise).filter(Q(starts_at=None) | Q(starts_at__lte=timezone.now()))


class Closure(models.Model):
    """What was drawn. Which roads that closes is worked out from whichever map is there."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    name = models.CharField(max_length=200)
    exercise = models.BooleanField(default=False)
    parts = models.TextField(help_text="A JSON list of `ClosurePart`.")
    starts_at = models.DateTimeField(null=True)
    ends_at = models.DateTimeField(null=True)
    created_by = models.CharField(max_length=80)
    created_at = models.DateTimeField(default=timezone.now)

    objects = ClosureQuerySet.as_manager()

    def __str__(self) -> str:
        return self.name
