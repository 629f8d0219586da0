"""A row that one run, in any process, works on for a while. A killed run's claim runs out."""

from dataclasses import dataclass
from datetime import timedelta
from typing import TypeVar
from uuid import UUID, uuid4

from django.db.models import Model, QuerySet
from django.utils import timezone

M = TypeVar("M", bound=Model)


@dataclass(frozen=True)
class Lease:
    """For a model with the fields `claim` and `claimed_until`. Writes go within `writer.write`."""

    length: timedelta

    def free(self, rows: QuerySet[M]) -> QuerySet[M]:
        now = timezone.now()
        # A time further ahead than any that we set dates from before the clock was put back.
        return rows.exclude(claimed_until__range=(now, now + 2 * self.length))

    def seize(self, row: QuerySet[M], **changes: object) -> UUID | None:
        """The claim, by which its holder filters the row from now on. None: another has it."""
        claim, until = uuid4(), timezone.now() + self.length
        return claim if self.free(row).update(claim=claim, claimed_until=until, **changes) else None

    def renew(self, held: QuerySet[M]) -> bool:
        """False: the claim is lost."""
        return bool(held.update(claimed_until=timezone.now() + self.length))
