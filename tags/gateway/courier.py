"""Takes the server's commands to the tags."""

import asyncio
import time
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from bleak import BleakClient
from bleak.backends.device import BLEDevice

from tag_firmware import commands, frames
from tags.gateway.backlog import Backlog
from tags.gateway.notices import Notice, cause_of
from tags.gateway.pace import Pace
from tags.gateway.reporter import Reporter
from tags.gateway.server import Server
from tags.gateway.sightings import Sightings

# The smallest adapters hold three connections, and every adapter only one attempt.
MOST_CONNECTIONS = 3
MOST_COMMANDS = 6
# Radio links fail now and then. Fewer failures than this are not news.
QUIET_ATTEMPTS = 3
POLL_S = 0.05


class Undelivered(Exception):
    pass


@dataclass
class _Delivery:
    attempts: int = 0
    due: float = float("-inf")
    notice: Notice = field(default_factory=Notice)


class Courier:
    def __init__(
        self,
        server: Server,
        reporter: Reporter,
        backlog: Backlog,
        sightings: Sightings,
        options: Mapping[str, Any],
        pace: Pace,
    ) -> None:
        self._server, self._reporter, self._backlog = server, reporter, backlog
        self._sightings, self._pace = sightings, pace
        self._options = {"timeout": pace.connect, **options}
        self._deliveries: dict[int, _Delivery] = {}
        self._visiting: set[int] = set()

    async def run(self) -> None:
        async with asyncio.TaskGroup() as visits:
            while True:
                if len(self._visiting) < MOST_CONNECTIONS and (chosen := self._next()):
                    number, device = chosen
                    self._visiting.add(number)
                    dialled = asyncio.Event()
                    visits.create_task(self._visit(number, device, dialled))
                    await dialled.wait()
                else:
                    await asyncio.sleep(POLL_S)

    def _next(self) -> tuple[int, BLEDevice] | None:
        """Tags that have not been tried come first, and then whichever has been due longest."""
        self._deliveries = {
            number: self._deliveries.get(number) or _Delivery()
            for number in [*self._reporter.waiting, *self._visiting]
        }
        now = time.monotonic()
        for number, delivery in sorted(self._deliveries.items(), key=lambda item: item[1].due):
            if delivery.due > now or number in self._visiting:
                continue
            if device := self._sightings.choose(number, delivery.attempts, now):
                return number, device
        return None

    async def _visit(self, number: int, device: BLEDevice, dialled: asyncio.Event) -> None:
        delivery, client = self._deliveries[number], None
        delivery.attempts += 1
        try:
            # A device, not its address, or bleak would start a second scan to find it.
            client = BleakClient(device, **self._options)
            # bleak's own time-out has to come first: on macOS no other calls the attempt off.
            # It does not cover finding the services there, which this one does.
            async with asyncio.timeout(self._pace.connect + self._pace.visit):
                await client.connect()
            dialled.set()
            async with asyncio.timeout(self._pace.visit):
                if await self._converse(number, client):
                    delivery.attempts = 0
        except Exception as error:  # Each system's back end has errors of its own.
            if delivery.attempts >= QUIET_ATTEMPTS:
                delivery.notice.trouble(
                    f"Tag number {number} is heard, but its command does not get through: "
                    f"{cause_of(error)}. The gateway keeps trying."
                )
        finally:
            if client:
                with suppress(Exception):
                    async with asyncio.timeout(self._pace.connect):
                        await client.disconnect()
            pause = self._pace.retry * 2 ** min(delivery.attempts - 1, 16)
            delivery.due = time.monotonic() + min(pause, self._pace.longest_retry)
            self._visiting.remove(number)
            dialled.set()

    async def _converse(self, number: int, client: BleakClient) -> bool:
        """Whether the tag took a command. Only its own sealed state proves that to the server."""
        for given in range(MOST_COMMANDS):
            for frame in _frames_in(bytes(await client.read_gatt_char(commands.STATUS)), number):
                self._backlog.add(frame)
            await self._reporter.flush(number)
            challenge = await _challenge(client)
            if not (command := await self._server.command(number, challenge)):
                return given > 0
            await client.write_gatt_char(commands.COMMAND, command, response=True)
            while await _challenge(client) == challenge:  # noqa: ASYNC110
                await asyncio.sleep(POLL_S)
        raise Undelivered("it does not do as it is told")


async def _challenge(client: BleakClient) -> bytes:
    challenge = bytes(await client.read_gatt_char(commands.CHALLENGE))
    if len(challenge) != commands.CHALLENGE_LENGTH:
        raise Undelivered("it gives no challenge")
    return challenge


def _frames_in(status: bytes, number: int) -> list[bytes]:
    """The oldest first."""
    end = min(len(status), commands.MOST_STATUS_FRAMES * frames.LENGTH)
    whole = range(0, end - frames.LENGTH + 1, frames.LENGTH)
    found = [status[start : start + frames.LENGTH] for start in whole]
    if {frames.header_of(frame)[1] for frame in found} != {number}:
        raise Undelivered("another device answers in its place")
    return sorted(found, key=lambda frame: frames.header_of(frame)[2])
