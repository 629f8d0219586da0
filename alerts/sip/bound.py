"""`System.bound_until`, by which the workflow knows whom SIP can reach.

A binding itself lives in the process that holds its socket, and ends with it.
"""

import threading
from datetime import datetime

from django.db import connection
from django.db.models import QuerySet
from django.utils import timezone

from alerts.models import Offer, System
from incidents import timers, writer

RECLAIM_S = 3


def mark(found: QuerySet[System], until: datetime) -> None:
    writer.write(lambda: found.update(bound_until=until))


def release(found: QuerySet[System]) -> None:
    _unbind(found, timezone.now())


def forget_all() -> None:
    """At every start, also one without SIP. Another process that holds one marks it again."""
    marked = System.objects.filter(bound_until__gt=timezone.now())
    if not (ids := list(marked.values_list("id", flat=True))):
        return
    found = System.objects.filter(id__in=ids)
    if connection.vendor == "sqlite":
        _unbind(found, None)
        return
    # Other servers' offers are under way, and must not expire because this one has started.
    writer.write(lambda: found.update(bound_until=None))
    later = threading.Timer(RECLAIM_S, _unbind, [found.filter(bound_until=None), None])
    later.daemon = True
    later.start()


def _unbind(found: QuerySet[System], ended: datetime | None) -> None:
    def job() -> None:
        now = timezone.now()
        # No alert waits out its time for a system that cannot answer.
        out_of_reach = found.exclude(listens_until__gt=now)
        Offer.objects.filter(state="offered", system__in=out_of_reach).update(deadline=now)
        found.update(bound_until=ended)

    writer.write(job)
    timers.nudge()
