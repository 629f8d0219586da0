"""Empties the backlog into the server, and learns from it which tags have a command waiting."""

import asyncio
import time
from collections.abc import Callable
from functools import partial

from tags.gateway.backlog import Backlog, Lane, Queued
from tags.gateway.notices import Notice
from tags.gateway.pace import Pace
from tags.gateway.server import Adapter, Server, ServerTrouble

# A fresh press waits for the report that is under way, so reports are kept short.
MOST_FRAMES = 500
BEHIND_S = 10


class Reporter:
    def __init__(
        self, backlog: Backlog, server: Server, adapter: Callable[[], Adapter], pace: Pace
    ) -> None:
        self._backlog, self._server, self._adapter, self._pace = backlog, server, adapter, pace
        self.waiting: list[int] = []
        self._most = MOST_FRAMES
        self._answered_at: float | None = None
        self._notice = Notice()
        # One report at a time, so that a tag's frames arrive in the order they were heard.
        self._turn = asyncio.Lock()

    async def run(self) -> None:
        while True:
            try:
                await self._round()
            except ServerTrouble as trouble:
                self.waiting, self._answered_at = [], None
                self._notice.trouble(
                    f"Cannot report to {self._server.url}: {trouble}. Frames are kept meanwhile."
                )
                await asyncio.sleep(max(self._pace.retry, trouble.retry_after_s))
            else:
                self._notice.well(f"Reporting to {self._server.url}.")
                if not any(self._backlog.length(lane) >= self._most for lane in Lane):
                    await asyncio.sleep(self._pace.gather)

    async def flush(self, number: int) -> None:
        """Report all that is known of one tag, out of turn."""
        self._backlog.save()
        while await self._report(partial(self._backlog.oldest_of_tag, number)):
            pass

    async def _round(self) -> None:
        # An empty report also brings the server's time, before any old frame needs it.
        if self._answered_at is None or (not self._backlog and self._idle()):
            async with self._turn:
                await self._send([])
        self._backlog.save()
        # Only presses may jump the queue: a newer state or reading makes the older ones void.
        for lane in Lane:
            if self._backlog.length(lane) > self._most:
                await self._report(partial(self._backlog.newest_presses, lane))
        for lane in Lane:
            await self._report(partial(self._backlog.oldest, lane))

    def _idle(self) -> bool:
        return time.monotonic() - (self._answered_at or 0) >= self._pace.heartbeat

    async def _report(self, choose: Callable[[int], list[Queued]]) -> bool:
        """Whether there may be more."""
        async with self._turn:
            if not (batch := choose(self._most)):
                return False
            try:
                await self._send(batch)
            except ServerTrouble:
                # A slow server or a poor network may yet manage fewer.
                self._most = max(self._most // 2, 10)
                raise
            was_full = len(batch) == self._most
            self._most = min(self._most * 2, MOST_FRAMES)
            return was_full

    def _is_behind(self) -> bool:
        return self._backlog.length(Lane.PROVEN) > MOST_FRAMES and any(
            queued.age_s > BEHIND_S for queued in self._backlog.oldest(Lane.PROVEN, 1)
        )

    async def _send(self, batch: list[Queued]) -> None:
        # A server that believes that it is up to date would call every tag silent.
        receipt = await self._server.report(batch, None if self._is_behind() else self._adapter())
        self._backlog.strike(
            batch, genuine=not receipt.refused, server_time=receipt.now.timestamp()
        )
        self.waiting, self._answered_at = receipt.waiting, time.monotonic()
