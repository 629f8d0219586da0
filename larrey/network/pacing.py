"""Long answers wait for their reader. daphne by itself would hold a whole download in memory."""

# Twisted names its hooks in camel case.
# ruff: noqa: N802

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from typing import Any


class _Producer:
    def __init__(self) -> None:
        self.has_room = asyncio.Event()
        self.has_room.set()

    def pauseProducing(self) -> None:
        self.has_room.clear()

    def resumeProducing(self) -> None:
        self.has_room.set()

    def stopProducing(self) -> None:
        self.has_room.set()


@asynccontextmanager
async def drained_after(request: Any) -> AsyncIterator[None]:
    """If what is written within fills the connection's buffer, waits until that has emptied."""
    if request.channel is None:
        yield
        return
    producer = _Producer()
    request.registerProducer(producer, True)
    try:
        yield
        await producer.has_room.wait()
    finally:
        if request.channel is not None:
            request.unregisterProducer()
