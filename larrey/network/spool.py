"""Large bodies wait in temporary files, and the application reads them when their turn comes.

daphne by itself puts each whole body into memory as soon as it has arrived.
"""

import asyncio
from collections import Counter
from typing import IO
from uuid import UUID

from webapi.answers import Application, Message, Receive, Scope, Send
from webapi.errors import Busy

# What a tablet's batch of events fits into, and so is never refused for lack of room.
FREE_BYTES = 128 * 1024
MOST_BYTES_EACH = 512 * 2**20
MOST_BYTES = 2 * 2**30
PIECE_BYTES = 256 * 1024

_held: Counter[UUID | None] = Counter()


class Claim:
    """The room that one body takes. All who have shown no credential yet are one sender."""

    def __init__(self, sender: UUID | None) -> None:
        self._sender, self._size = sender, 0

    def grow_to(self, size: int) -> None:
        more = size - self._size
        if _held[self._sender] + more > MOST_BYTES_EACH or _held.total() + more > MOST_BYTES:
            raise Busy(5, "uploads at once")
        _held[self._sender] += more
        self._size = size

    def release(self) -> None:
        self.grow_to(0)
        if not _held[self._sender]:
            del _held[self._sender]


def reading_spools(application: Application) -> Application:
    """Gives the file in a scope's `spool` as the body, in place of daphne's empty one."""

    async def reading(scope: Scope, receive: Receive, send: Send) -> None:
        spool: IO[bytes] | None = scope.pop("spool", None)

        async def read() -> Message:
            nonlocal spool
            if spool is None:
                return await receive()
            await asyncio.sleep(0)
            if spool.closed:
                return {"type": "http.disconnect"}
            if piece := spool.read(PIECE_BYTES):
                return {"type": "http.request", "body": piece, "more_body": True}
            spool = None
            return await receive()

        await application(scope, read if spool else receive, send)

    return reading
