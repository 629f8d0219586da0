"""Keeps a scan going, whatever happens to the adapter."""

import asyncio
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any

from bleak import BleakScanner
from bleak.backends.device import BLEDevice
from bleak.backends.scanner import AdvertisementData
from bleak.exc import BleakBluetoothNotAvailableError, BleakDBusError
from bleak.exc import BleakBluetoothNotAvailableReason as Reason

from tags.gateway.notices import Notice, cause_of
from tags.gateway.pace import Pace
from tags.gateway.server import Adapter

# With bleak's default, BlueZ passes on an advertisement only if it differs from the last.
# The adapter has a filter of its own, which may let each tag through only once in a scan period.
# On adapters known for that, Linux lifts it if a signal strength is asked for, however low.
_BLUEZ = {"filters": {"DuplicateData": True, "RSSI": -127}}
# A quiet field is no news until so many scans in a row have heard nothing.
_QUIET_SCANS = 4
_NO_SERVICE = "this computer's Bluetooth service (BlueZ, on D-Bus) is not running"
_REASONS = {
    Reason.NO_BLUETOOTH: "there is no Bluetooth adapter. Plug one in",
    Reason.NO_BLE_CENTRAL_ROLE: "the adapter cannot do Bluetooth Low Energy",
    Reason.POWERED_OFF: "Bluetooth is switched off",
    Reason.DENIED_BY_USER: "this program is not allowed to use Bluetooth",
    Reason.DENIED_BY_SYSTEM: "this user is not allowed to use Bluetooth",
}


class Listener:
    def __init__(
        self,
        on_data: Callable[[bytes, BLEDevice], None],
        company_id: int,
        options: Mapping[str, Any],
        pace: Pace,
    ) -> None:
        self._on_data, self._company_id, self._pace = on_data, company_id, pace
        self._options = {**options, "bluez": _BLUEZ | options.get("bluez", {})}
        self.adapter: Adapter = "missing"
        self.tried = asyncio.Event()
        self._heard_at = 0.0
        self._notice = Notice()
        self._empty_scans = 0

    async def run(self) -> None:
        while True:
            try:
                await self._scan_until_deaf()
            except Exception as error:  # Each system's back end has errors of its own.
                self.adapter, self._empty_scans = "missing", 0
                self._notice.trouble(
                    f"Cannot hear tags: {why_deaf(error)}. The gateway keeps trying."
                )
                self.tried.set()
                await asyncio.sleep(self._pace.retry)

    async def _scan_until_deaf(self) -> None:
        """bleak does not say when a scan dies with its adapter. Only starting anew shows it."""
        scanner = BleakScanner(self._detected, **self._options)
        try:
            async with asyncio.timeout(self._pace.connect):
                await scanner.start()
            self.adapter, self._heard_at = "listening", time.monotonic()
            self.tried.set()
            if self._empty_scans >= _QUIET_SCANS:
                self._notice.trouble(
                    "The adapter hears nothing at all. If tags are near, unplug it and plug it in."
                )
            else:
                self._notice.well("Listening for tags.")
            while (left := self._heard_at + self._pace.deaf - time.monotonic()) > 0:  # noqa: ASYNC110
                await asyncio.sleep(left)
            self._empty_scans += 1
        finally:
            with suppress(Exception):
                async with asyncio.timeout(self._pace.connect):
                    await scanner.stop()

    def _detected(self, device: BLEDevice, advertisement: AdvertisementData) -> None:
        self._heard_at, self._empty_scans = time.monotonic(), 0
        self._notice.well("Listening for tags.")
        if data := advertisement.manufacturer_data.get(self._company_id):
            self._on_data(bytes(data), device)


def why_deaf(error: Exception) -> str:
    match error:
        case BleakBluetoothNotAvailableError() if error.reason in _REASONS:
            return _REASONS[error.reason]
        case FileNotFoundError() | ConnectionRefusedError():
            return _NO_SERVICE
        case BleakDBusError() if error.dbus_error.endswith(".ServiceUnknown"):
            return _NO_SERVICE
        # bleak checks the power only of an adapter that it has chosen itself.
        case BleakDBusError() if error.dbus_error.endswith(".NotReady"):
            return _REASONS[Reason.POWERED_OFF]
    return cause_of(error)
