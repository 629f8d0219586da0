"""A limit on guessing passwords and codes. It counts in the database, across restarts."""

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta

from django.db import transaction
from django.db.models import Q
from django.utils import timezone

from accounts.access import digest
from accounts.models import Attempt
from webapi.errors import Throttled

WINDOW = timedelta(minutes=5)
PER_TARGET = 5
PER_ADDRESS = 50
# An attempt that is open for longer has died with its process, and counts as wrong.
LONGEST_JUDGING = timedelta(seconds=30)
LOOK_AGAIN_S = 0.1


@contextmanager
def guessing(address: str, target: str, *, tries: int = PER_TARGET) -> Iterator[None]:
    """Count the block as a wrong guess unless it ends without an exception.

    Counts are per address, so that nobody can lock a commander out from another device.
    """
    while (attempt := _begin(address, digest(target), tries)) is None:
        time.sleep(LOOK_AGAIN_S)
    own = Q(id=attempt.id)
    try:
        yield
    except BaseException:
        Attempt.objects.filter(own).update(is_open=False)
        raise
    Attempt.objects.filter(own | Q(address=address, target=attempt.target, is_open=False)).delete()


def _begin(address: str, target: str, tries: int) -> Attempt | None:
    """Written down before the guess is judged, or parallel guesses would all pass the count.

    None while the open attempts would use up the tries, should they all prove wrong.
    """
    from_address = Attempt.objects.filter(address=address).order_by("-at")
    counts = ((from_address.filter(target=target), tries), (from_address, PER_ADDRESS))
    with transaction.atomic():
        now = timezone.now()
        Attempt.objects.filter(at__lte=now - WINDOW).delete()
        wrong = Q(is_open=False) | Q(at__lte=now - LONGEST_JUDGING)
        for attempts, limit in counts:
            for oldest in attempts.filter(wrong)[limit - 1 : limit]:
                raise Throttled(math.ceil((oldest.at + WINDOW - now).total_seconds()))
        if any(attempts.count() >= limit for attempts, limit in counts):
            return None
        return Attempt.objects.create(address=address, target=target, at=now, is_open=True)
