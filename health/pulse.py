"""Whether the server takes writes, found out by writing.

However many ask, there is at most one probe a second, and never two at once.
"""

import asyncio
import threading
import time
from concurrent.futures import Future, wait
from contextlib import suppress
from typing import Literal

from health import disk
from health.models import Probe
from incidents import writer
from webapi import room
from webapi.errors import DiskFull, Refusal, Unavailable

State = Literal["well", "full", "failing"]

FRESH_S = 1.0
PATIENCE_S = 5.0
# The probe's one row may fit where an event does not. Tablets try again sooner than this.
REFUSAL_COUNTS_S = 8.0
# With this much room, a refusal from before is past.
ROOMY_BYTES = 16 * disk.MB


class Beat:
    def __init__(self) -> None:
        self.began = time.monotonic()
        self.done = writer.submit(_probe)
        self._awaited: dict[asyncio.AbstractEventLoop, asyncio.Future[bool]] = {}

    @property
    def patience_s(self) -> float:
        return max(0, self.began + PATIENCE_S - time.monotonic())

    @property
    def state(self) -> State:
        if not self.done.done():
            return "failing"
        if error := self.done.exception():
            return "full" if room.is_lacking(error) else "failing"
        return "well" if self.done.result() else "full"

    async def ended(self) -> None:
        if self.done.done() or not self.patience_s:
            return
        # Shared, since a caller who hangs up must not cancel the probe.
        if (awaited := self._awaited.get(loop := asyncio.get_running_loop())) is None:
            awaited = self._awaited[loop] = asyncio.wrap_future(self.done)
            awaited.add_done_callback(lambda ended: ended.cancelled() or ended.exception())
        await asyncio.wait([awaited], timeout=self.patience_s)


_lock = threading.Lock()
_latest: Beat | None = None
_before: State = "well"


def _beat() -> Beat:
    global _latest, _before
    with _lock:
        if _latest is None:
            _latest = Beat()
        elif _latest.done.done() and time.monotonic() - _latest.began >= FRESH_S:
            _before, _latest = _latest.state, Beat()
        return _latest


async def awaited() -> State:
    await (beat := _beat()).ended()
    return beat.state


def taken(patience_s: float = PATIENCE_S) -> State:
    """With less patience than the probe is owed, it may be the state as it was before."""
    beat = _beat()
    waiting: list[Future[bool]] = [beat.done]
    wait(waiting, min(patience_s, beat.patience_s))
    return beat.state if beat.done.done() or not beat.patience_s else _before


def refusal(state: State) -> Refusal | None:
    if state == "failing":
        return Unavailable("The database takes no writes.")
    return DiskFull() if state == "full" else None


def _probe() -> bool:
    """Whether there is room. It runs on the writer's thread, and so is committed like an event."""
    Probe.objects.create().delete()
    was_refused = room.seconds_since_lack() < REFUSAL_COUNTS_S
    if disk.holds_database():
        with suppress(OSError):
            space = disk.space()
            return not space.is_full and (space.free > ROOMY_BYTES or not was_refused)
    return not was_refused
