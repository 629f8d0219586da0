"""Work that time brings about, and not a request: about once a second, on one thread.

A timer looks at the rows and does what is due, so a missed turn or a restart loses nothing. It
looks again within its write, so that several servers on one database do each thing once.
"""

import logging
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from django.db import connection

PERIOD_S = 1.0

Timer = Callable[[], None]

logger = logging.getLogger(__name__)

_timers: list[Timer] = []
_failing: set[Timer] = set()
_failing_parts: set[str] = set()
_nudged = threading.Event()
_started = threading.Lock()


def every_second(timer: Timer) -> Timer:
    _timers.append(timer)
    return timer


def nudge() -> None:
    """Have the next turn now, since something is due."""
    _nudged.set()


@contextmanager
def alone(part: str) -> Iterator[None]:
    """One row's share of a timer's work. If it fails, the other rows are still served."""
    try:
        yield
    except Exception:
        if part not in _failing_parts:
            logger.exception("%s failed, and is tried again", part)
        _failing_parts.add(part)
    else:
        _failing_parts.discard(part)


def start() -> None:
    if _started.acquire(blocking=False):
        threading.Thread(target=_work, name="timers", daemon=True).start()


def _work() -> None:
    while True:
        for timer in _timers:
            try:
                timer()
            except Exception:
                if timer not in _failing:  # Once, and not every second.
                    logger.exception("The timer %s failed, and is tried again", timer.__name__)
                _failing.add(timer)
                connection.close()
            else:
                _failing.discard(timer)
        _nudged.wait(PERIOD_S)
        _nudged.clear()
