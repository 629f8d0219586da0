"""Work that time brings about, and not a request: about once a second, on one thread.

A timer looks at the rows and does what is due, so a missed turn or a restart loses nothing. It
looks again within its write, so that several servers on one database do each thing once.
"""

import logging
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from django.db import connection

from incidents import meters
from webapi.logs import Public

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
    """One row's share of a timer's work. If it fails, the other rows are still served.

    `part` is logged, so it names rows by their ids and holds no tag or name.
    """
    try:
        yield
    except Exception:
        if part not in _failing_parts:
            logger.exception("%s failed, and is tried again", Public(part))
        _failing_parts.add(part)
    else:
        _failing_parts.discard(part)


def start() -> None:
    if _started.acquire(blocking=False):
        threading.Thread(target=_work, name="timers", daemon=True).start()


def _work() -> None:
    while True:
        for timer in _timers:
            name = Public(f"{timer.__module__}.{timer.__name__}")
            try:
                timer()
            except Exception:
                if timer not in _failing:  # Once, and not every second.
                    logger.exception("The timer %s failed, and is tried again", name)
                _failing.add(timer)
                connection.close()
            else:
                _failing.discard(timer)
                meters.good_turns.labels(name).set_to_current_time()
        _nudged.wait(PERIOD_S)
        _nudged.clear()
