"""A limit on guessing passwords and codes. It counts in the database, across restarts."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta

from django.db import transaction
from django.utils import timezone

from accounts.access import digest
from accounts.models import Attempt
from webapi.errors import Throttled

WINDOW = timedelta(minutes=5)
PER_TARGET = 5
PER_ADDRESS = 50


@contextmanager
def guessing(address: str, target: str, *, tries: int = PER_TARGET) -> Iterator[None]:
    """Count the block as a wrong guess unless it ends without an exception.

    Counts are per address, so that nobody can lock a commander out from another device.
    """
    now = timezone.now()
    from_address = Attempt.objects.filter(address=address).order_by("-at")
    at_target = from_address.filter(target=digest(target))
    # Written down before the guess is judged, or parallel guesses would all pass the count.
    with transaction.atomic():
        Attempt.objects.filter(at__lte=now - WINDOW).delete()
        for attempts, limit in ((at_target, tries), (from_address, PER_ADDRESS)):
            for oldest in attempts[limit - 1 : limit]:
                raise Throttled(math.ceil((oldest.at + WINDOW - now).total_seconds()))
        Attempt.objects.create(address=address, target=digest(target), at=now)
    yield
    at_target.delete()
