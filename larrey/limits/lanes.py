"""Kinds of work. Each has its own turns, so that a triage never waits behind an export."""

import asyncio
import re
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, nullcontext

from webapi.rates import Rate
from webapi.turns import Turns

LARGE_BYTES = 256 * 1024
MOST_WAITING = 5000

RECORDING_RATE = Rate(per_second=5000, burst=100_000)
OTHER_RATE = Rate(per_second=500, burst=20_000)


class Lane:
    """A request waits here on the event loop, where it holds no thread and none of its body."""

    def __init__(self, *, each: int, together: int | None = None) -> None:
        self.each, self.together = each, together
        self._callers = Turns(at_once=each, most_waiting=MOST_WAITING)
        self._places = asyncio.Semaphore(together) if together else nullcontext()

    @asynccontextmanager
    async def turn(self, caller: str) -> AsyncIterator[None]:
        # In this order, so that one caller's backlog puts only a few ahead of the next caller.
        async with self._callers.of(caller), self._places:
            yield


EVENTS = Lane(each=256)
RECORDING = Lane(each=32)
OTHER = Lane(each=32)
PICTURES = Lane(each=2, together=2)
FILES = Lane(each=1, together=2)
ROUTES = Lane(each=2, together=2)
LARGE_RECORDING = Lane(each=2, together=2)
LARGE_OTHER = Lane(each=1, together=2)

_ROUTES = {
    EVENTS: r"POST incidents/[^/]+/events|\w+ /track",
    RECORDING: r"PATCH incidents/[^/]+/victims/[^/]+|PUT cwa/victims"
    r"|POST (alerts|tags/reports|vehicles/[^/]+/steps|hospitals/[^/]+/admissions)",
    PICTURES: r"POST (.+/images|isan/map)|(GET|HEAD) .+/atmist\.pdf",
    ROUTES: r"\w+ .+/distribution|POST map/closures(/import)?",
    FILES: r"(GET|HEAD) .+/(export\.[\w.]+|report\.pdf)|POST (.+/import|tags/print-runs|backups)",
}
_PATTERNS = [(re.compile(pattern, re.DOTALL), lane) for lane, pattern in _ROUTES.items()]


def choose(method: str, path: str, size: int) -> tuple[Rate, Lane]:
    route = f"{method} {path.removeprefix('/api/v1/')}"
    lane = next((lane for pattern, lane in _PATTERNS if pattern.fullmatch(route)), OTHER)
    # Parsed JSON takes many times the memory of its text.
    is_large = size > LARGE_BYTES
    if lane in (EVENTS, RECORDING):
        return RECORDING_RATE, LARGE_RECORDING if is_large else lane
    return OTHER_RATE, LARGE_OTHER if is_large and lane is OTHER else lane
