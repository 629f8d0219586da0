"""`System.bound_until`, by which the workflow knows whom SIP can reach.

A binding itself lives in the process that holds its socket, and ends with it.
"""

from contextlib import suppress
from datetime import datetime

from django.db import OperationalError
from django.db.models import QuerySet
from django.utils import timezone

from alerts.models import Offer, System
from incidents import timers, writer


def mark(found: QuerySet[System], until: datetime) -> None:
    writer.write(lambda: found.update(bound_until=until))


def release(found: QuerySet[System]) -> None:
    _unbind(found, timezone.now())


def forget_all() -> None:
    """At every start, also one without SIP. Another process that holds one marks it again."""
    if (found := System.objects.filter(bound_until__gt=timezone.now())).exists():
        with suppress(OperationalError):  # A full disk must not keep the server from starting.
            _unbind(found, None)


def _unbind(found: QuerySet[System], ended: datetime | None) -> None:
    def job() -> None:
        now = timezone.now()
        # No alert waits out its time for a system that cannot answer.
        out_of_reach = found.exclude(listens_until__gt=now)
        Offer.objects.filter(state="offered", system__in=out_of_reach).update(deadline=now)
        found.update(bound_until=ended)

    writer.write(job)
    timers.nudge()
