import asyncio
import ssl
import time
from collections import OrderedDict
from collections.abc import Mapping
from contextlib import aclosing, closing, suppress
from functools import partial
from pathlib import Path
from typing import Any

from bleak.backends.device import BLEDevice

from tag_firmware import frames
from tags.gateway.backlog import Backlog
from tags.gateway.clock import Clock
from tags.gateway.courier import Courier
from tags.gateway.listener import Listener
from tags.gateway.notices import logger
from tags.gateway.pace import Pace
from tags.gateway.reporter import Reporter
from tags.gateway.server import Server
from tags.gateway.sightings import Sightings

# A repeat that has been forgotten is reported again, which does no harm.
MOST_REMEMBERED = 50_000


class Gateway:
    """The options go to `BleakScanner` and `BleakClient`."""

    def __init__(
        self,
        server_url: str,
        token: str,
        queue_path: Path | str,
        *,
        verify: ssl.SSLContext | bool = True,
        company_id: int = frames.TEST_COMPANY_ID,
        scanner_options: Mapping[str, Any] = {},
        client_options: Mapping[str, Any] = {},
        pace: Pace = Pace(),  # noqa: B008
    ) -> None:
        self._open_server = partial(Server, server_url, token, verify, pace.answer)
        self._queue_path, self._client_options, self._pace = Path(queue_path), client_options, pace
        self._listener = Listener(self._hear, company_id, scanner_options, pace)
        self._sightings = Sightings(pace.lately)
        self._remembered: OrderedDict[bytes, None] = OrderedDict()

    async def run(self) -> None:
        """Until cancelled. Raises `UnusableQueue` at once, or not at all."""
        with closing(Backlog(self._queue_path, Clock())) as self._backlog:
            if self._backlog:
                logger.info("Frames from the last run to report: %d.", len(self._backlog))
            async with aclosing(self._open_server()) as server, asyncio.TaskGroup() as tasks:
                tasks.create_task(self._listener.run())
                tasks.create_task(self._keep_saving())
                # Or each start would tell the commander for a moment that the adapter is missing.
                with suppress(TimeoutError):
                    await asyncio.wait_for(self._listener.tried.wait(), self._pace.retry)
                reporter = Reporter(
                    self._backlog, server, lambda: self._listener.adapter, self._pace
                )
                courier = Courier(
                    server,
                    reporter,
                    self._backlog,
                    self._sightings,
                    self._client_options,
                    self._pace,
                )
                tasks.create_task(reporter.run())
                tasks.create_task(courier.run())

    async def _keep_saving(self) -> None:
        """Also while a report hangs."""
        while True:
            await asyncio.sleep(self._pace.gather)
            self._backlog.save()

    def _hear(self, frame: bytes, device: BLEDevice) -> None:
        try:
            _, number, _ = frames.header_of(frame)
        except frames.Unreadable:
            return  # Many devices use the company ID for tests.
        first = frame not in self._remembered
        self._sightings.note(number, device, time.monotonic(), first=first)
        if first:
            self._backlog.add(frame)
            self._remembered[frame] = None
            if len(self._remembered) > MOST_REMEMBERED:
                self._remembered.popitem(last=False)
