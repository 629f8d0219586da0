"""What keeps one sender from using up the memory or the processor."""

import asyncio
import logging
from collections import OrderedDict
from collections.abc import Coroutine, Hashable
from time import monotonic
from typing import Any, Generic, TypeVar

from alerts.sip.flows import Peer
from webapi.errors import Busy
from webapi.rates import Rate

T = TypeVar("T")

# Messages a second, and twice as many at once. Many systems can share one address.
PER_PORT, PER_ADDRESS = 100, 400

logger = logging.getLogger(__name__)


class Recent(Generic[T]):
    """A mapping that forgets what is old, and the oldest when it is full."""

    def __init__(self, seconds: float, most: int = 10_000) -> None:
        self._seconds, self._most = seconds, most
        self._entries: OrderedDict[Hashable, tuple[float, T]] = OrderedDict()

    def get(self, key: Hashable) -> T | None:
        entry = self._entries.get(key)
        return entry[1] if entry and monotonic() < entry[0] else None

    def put(self, key: Hashable, value: T) -> None:
        now, entries = monotonic(), self._entries
        entries[key] = now + self._seconds, value
        entries.move_to_end(key)
        while len(entries) > self._most or next(iter(entries.values()))[0] < now:
            entries.popitem(last=False)

    def drop(self, key: Hashable) -> None:
        self._entries.pop(key, None)


class Rates:
    def __init__(self) -> None:
        self._ports = Rate(per_second=PER_PORT, burst=2 * PER_PORT)
        self._addresses = Rate(per_second=PER_ADDRESS, burst=2 * PER_ADDRESS)

    def allow(self, peer: Peer) -> bool:
        now = monotonic()
        try:
            # In this order, so that what one port sends too much costs its neighbours nothing.
            self._ports.spend(peer, now)
            self._addresses.spend(peer.sender, now)
        except Busy:
            return False
        return True


class Tasks:
    """Unlike in a task group, one that fails does not end the others."""

    def __init__(self) -> None:
        self._running: set[asyncio.Task[None]] = set()

    def start(self, work: Coroutine[Any, Any, None]) -> asyncio.Task[None]:
        task = asyncio.create_task(work)
        self._running.add(task)
        task.add_done_callback(self._ended)
        return task

    async def end(self) -> None:
        while self._running:
            for task in self._running:
                task.cancel()
            await asyncio.wait(self._running)

    def _ended(self, task: asyncio.Task[None]) -> None:
        self._running.discard(task)
        if not task.cancelled() and (error := task.exception()):
            logger.error("A SIP task failed", exc_info=error)
