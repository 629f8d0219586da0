"""A server and an adapter that fail on request, in ways that the real ones cannot be made to."""

import asyncio
import itertools
import json
import struct
import time
from contextlib import asynccontextmanager, suppress

from bleak.backends.device import BLEDevice
from bleak.backends.scanner import AdvertisementData, BaseBleakScanner
from bleak.exc import BleakBluetoothNotAvailableError, BleakBluetoothNotAvailableReason

from tag_firmware import frames
from tags.gateway import Pace
from tests.clients import moment
from tests.servers import PATIENCE_SECONDS

BRISK = Pace(gather=0.01, heartbeat=0.02, retry=0.02, longest_retry=0.1)

_counters = itertools.count(1)


def unsealed(number, kind=frames.STATE):
    """A new frame with a sound header, which is all that a gateway can see."""
    return struct.pack(">BII15x", frames.VERSION << 4 | kind, number, next(_counters))


async def until(check):
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not check():
        assert time.monotonic() < deadline, "Waited in vain."
        await asyncio.sleep(0.01)


@asynccontextmanager
async def running(gateway):
    async with asyncio.TaskGroup() as tasks:
        task = tasks.create_task(gateway.run())
        yield
        task.cancel()


class Adapter:
    def __init__(self):
        self.plugged_in, self.starts, self.scanner = True, 0, None
        self.options = {"backend": _Scanner, "stand_in": self}

    def unplug(self):
        """As with BlueZ, the scan dies without a word."""
        self.plugged_in, self.scanner = False, None

    async def hear(self, *heard, address="AA", company_id=frames.TEST_COMPANY_ID):
        await until(lambda: self.scanner)
        for frame in heard:
            data = AdvertisementData(None, {company_id: frame}, {}, [], None, -60, ())
            self.scanner.call_detection_callbacks(BLEDevice(address, None, None), data)


class _Scanner(BaseBleakScanner):
    def __init__(self, callback, service_uuids, mode, *, stand_in, **options):
        super().__init__(callback, service_uuids)
        self._adapter = stand_in

    async def start(self):
        self._adapter.starts += 1
        if not self._adapter.plugged_in:
            reason = BleakBluetoothNotAvailableReason.NO_BLUETOOTH
            raise BleakBluetoothNotAvailableError("No Bluetooth adapters found.", reason)
        self._adapter.scanner = self

    async def stop(self):
        self._adapter.scanner = None


class Server:
    """Gives `fault` while there is one: a status with a body, or "silence"."""

    def __init__(self):
        self.fault, self.faults_given = None, 0
        self.reports, self.commands = [], {}

    async def __aenter__(self):
        self._server = await asyncio.start_server(self._serve, "127.0.0.1", 0)
        self.url = f"http://127.0.0.1:{self._server.sockets[0].getsockname()[1]}"
        return self

    async def __aexit__(self, *exception):
        self._server.close()

    @property
    def frames(self):
        return [bytes.fromhex(one["frame"]) for report in self.reports for one in report["frames"]]

    async def _serve(self, reader, writer):
        with suppress(asyncio.IncompleteReadError, ConnectionError, asyncio.CancelledError):
            head = (await reader.readuntil(b"\r\n\r\n")).lower()
            length = int(head.partition(b"content-length:")[2].split()[0])
            asked = json.loads(await reader.readexactly(length))
            # Only frames meet the fault, since only they can be lost to it.
            fault = self.fault if asked.get("frames") else None
            self.faults_given += bool(fault)
            if fault == "silence":
                await reader.read()
            else:
                status, body = fault or (200, json.dumps(self._answer(asked)))
                writer.write(f"HTTP/1.0 {status} X\r\n\r\n{body}".encode())
        writer.close()

    def _answer(self, asked):
        if "challenge" in asked:
            return {"command": self.commands.get(asked["number"])}
        self.reports.append(asked)
        return {
            "taken": len(asked["frames"]),
            "stale": 0,
            "refused": 0,
            "now": moment(),
            "waiting": [*self.commands],
        }
