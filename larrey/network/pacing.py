"""Sending waits for the reader. daphne by itself would hold a whole download in memory."""

# Twisted names its hooks in camel case.
# ruff: noqa: N802

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from typing import Any

# A download keeps its turn in a lane, and a tablet that has left the Wi-Fi says no goodbye.
STALL_SECONDS = 60


class Room(asyncio.Event):
    """Set while a connection's buffer has room. Twisted tells that to a registered producer."""

    def __init__(self) -> None:
        super().__init__()
        self.set()

    def pauseProducing(self) -> None:
        self.clear()

    def resumeProducing(self) -> None:
        self.set()

    def stopProducing(self) -> None:
        self.set()


@asynccontextmanager
async def drained_after(request: Any) -> AsyncIterator[None]:
    """If what is written within fills the connection's buffer, waits until that has emptied."""
    if request.channel is None:
        yield
        return
    room = Room()
    request.registerProducer(room, True)
    # Twisted's own time-out is off for as long as a request is being answered.
    cut = asyncio.get_running_loop().call_later(STALL_SECONDS, request.transport.abortConnection)
    try:
        yield
        await room.wait()
    finally:
        cut.cancel()
        if request.channel is not None:
            request.unregisterProducer()
