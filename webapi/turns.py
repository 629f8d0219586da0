"""Keeps one sender from taking all the threads."""

import asyncio
from collections import Counter
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from webapi.errors import Busy


class Turns:
    def __init__(self, *, at_once: int, most_waiting: int) -> None:
        self._at_once, self._most_waiting = at_once, most_waiting
        self._queues: dict[str, asyncio.Semaphore] = {}
        self._waiting: Counter[str] = Counter()

    @asynccontextmanager
    async def of(self, sender: str) -> AsyncIterator[None]:
        if self._waiting[sender] >= self._most_waiting:
            raise Busy(2, "requests at once")
        self._waiting[sender] += 1
        try:
            if sender not in self._queues:
                self._queues[sender] = asyncio.Semaphore(self._at_once)
            async with self._queues[sender]:
                yield
        finally:
            self._waiting[sender] -= 1
            if not self._waiting[sender]:
                del self._waiting[sender], self._queues[sender]
