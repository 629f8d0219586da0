"""Back ends that give bleak a virtual adapter."""

import asyncio
from collections.abc import Awaitable, Callable
from functools import cache
from typing import Any, TypeVar

from bleak.args import SizedBuffer
from bleak.assigned_numbers import gatt_char_props_to_strs
from bleak.backends.characteristic import BleakGATTCharacteristic
from bleak.backends.client import BaseBleakClient, NotifyCallback
from bleak.backends.descriptor import BleakGATTDescriptor
from bleak.backends.device import BLEDevice
from bleak.backends.scanner import AdvertisementData, AdvertisementDataCallback, BaseBleakScanner
from bleak.backends.service import BleakGATTService, BleakGATTServiceCollection
from bleak.exc import BleakError, BleakGATTProtocolError
from bleak.uuids import normalize_uuid_str
from bumble import att, core, hci
from bumble.device import Connection
from bumble.gatt_client import Client as GattClient

from exercise.radio import links
from exercise.radio.air import Advert
from exercise.radio.node import Busy, Node

T = TypeVar("T")

_MTU = 517  # What BlueZ asks for.
_Type = core.AdvertisingData.Type
_UUID_LENGTHS = {
    _Type.INCOMPLETE_LIST_OF_16_BIT_SERVICE_CLASS_UUIDS: 2,
    _Type.COMPLETE_LIST_OF_16_BIT_SERVICE_CLASS_UUIDS: 2,
    _Type.INCOMPLETE_LIST_OF_128_BIT_SERVICE_CLASS_UUIDS: 16,
    _Type.COMPLETE_LIST_OF_128_BIT_SERVICE_CLASS_UUIDS: 16,
}


def scanner_options(adapter: Node) -> dict[str, Any]:
    """Keywords for `BleakScanner`."""
    return {"backend": Scanner, "node": adapter}


def client_options(adapter: Node) -> dict[str, Any]:
    """Keywords for `BleakClient`."""
    return {"backend": Client, "node": adapter}


class Scanner(BaseBleakScanner):
    def __init__(
        self,
        detection_callback: AdvertisementDataCallback | None,
        service_uuids: list[str] | None,
        scanning_mode: str,
        *,
        node: Node,
        **platform_options: Any,
    ) -> None:
        super().__init__(detection_callback, service_uuids)
        self._node = node
        self._active = scanning_mode == "active"

    async def start(self) -> None:
        self.seen_devices = {}
        self._node.scan(self._hear)

    async def stop(self) -> None:
        self._node.stop_scanning(self._hear)

    def _hear(self, sender: Node, advert: Advert, rssi: int) -> None:
        data = _parse(advert.data + (advert.scan_response if self._active else b""), rssi)
        if self.is_allowed_uuid(data.service_uuids):
            mac = sender.mac
            device = self.create_or_update_device(mac, mac, data.local_name, None, data)
            self.call_detection_callbacks(device, data)


class Client(BaseBleakClient):
    def __init__(self, target: BLEDevice | str, *, node: Node, **options: Any) -> None:
        super().__init__(target, **options)
        self._node = node
        self._connection: Connection | None = None

    @property
    def is_connected(self) -> bool:
        return self._connection is not None and links.is_up(self._connection)

    @property
    def mtu_size(self) -> int:
        return self._connection.att_mtu if self._connection else att.ATT_DEFAULT_MTU

    async def connect(self, pair: bool, **options: Any) -> None:
        try:
            attempt = self._node.connect(hci.Address(self.address))
        except Busy as error:
            raise BleakError(str(error)) from None
        try:
            async with asyncio.timeout(options.get("timeout", self._timeout)):
                self._connection = await attempt
                self._connection.once(Connection.EVENT_DISCONNECTION, self._disconnected)
                await self._ask(lambda gatt: gatt.request_mtu(_MTU))
                self.services = await self._ask(self._discover)
        except BaseException:
            # An attempt can succeed in the very moment in which its caller is cancelled.
            if attempt.done() and not attempt.cancelled() and links.is_up(attempt.result()):
                self._node.hang_up(attempt.result())
            raise

    async def disconnect(self) -> None:
        if self._connection and self.is_connected:
            self._node.hang_up(self._connection)
            await asyncio.sleep(0)  # Until the host has heard of it.

    async def read_gatt_char(
        self, characteristic: BleakGATTCharacteristic, **options: Any
    ) -> bytearray:
        return bytearray(await self._ask(lambda gatt: gatt.read_value(characteristic.handle)))

    async def write_gatt_char(
        self, characteristic: BleakGATTCharacteristic, data: SizedBuffer, response: bool
    ) -> None:
        await self._ask(lambda gatt: gatt.write_value(characteristic.handle, bytes(data), response))

    async def start_notify(
        self, characteristic: BleakGATTCharacteristic, callback: NotifyCallback, **options: Any
    ) -> None:
        def notify(value: bytes) -> None:
            callback(bytearray(value))

        await self._ask(lambda gatt: gatt.subscribe(characteristic.obj, notify))

    async def stop_notify(self, characteristic: BleakGATTCharacteristic) -> None:
        await self._ask(lambda gatt: gatt.unsubscribe(characteristic.obj))

    async def read_gatt_descriptor(
        self, descriptor: BleakGATTDescriptor, **options: Any
    ) -> bytearray:
        raise NotImplementedError

    async def write_gatt_descriptor(
        self, descriptor: BleakGATTDescriptor, data: SizedBuffer
    ) -> None:
        raise NotImplementedError

    async def pair(self, *args: Any, **options: Any) -> None:
        raise NotImplementedError

    async def unpair(self) -> None:
        raise NotImplementedError

    async def _ask(self, request: Callable[[GattClient], Awaitable[T]]) -> T:
        connection = self._connection
        if connection is None:
            raise BleakError("Not connected")
        try:
            return await links.over(connection, lambda: request(connection.gatt_client))
        except links.LinkLost:
            raise BleakError("Not connected") from None
        except att.ATT_Error as error:
            raise BleakGATTProtocolError(error.error_code) from None

    async def _discover(self, gatt: GattClient) -> BleakGATTServiceCollection:
        services = BleakGATTServiceCollection()
        for offered in await gatt.discover_services():
            service = BleakGATTService(offered, offered.handle, _text_of(offered.uuid.uuid_bytes))
            services.add_service(service)
            for found in await gatt.discover_characteristics([], offered):
                characteristic = BleakGATTCharacteristic(
                    found,
                    found.handle,
                    _text_of(found.uuid.uuid_bytes),
                    list(gatt_char_props_to_strs(found.properties)),
                    lambda: self.mtu_size - 3,
                    service,
                )
                services.add_characteristic(characteristic)
        return services

    def _disconnected(self, reason: int) -> None:
        if self._disconnected_callback:
            self._disconnected_callback()


def _parse(payload: bytes, rssi: int) -> AdvertisementData:
    name, makers, uuids = None, {}, []
    for kind, value in core.AdvertisingData.from_bytes(payload).ad_structures:
        if kind == _Type.MANUFACTURER_SPECIFIC_DATA:
            makers[int.from_bytes(value[:2], "little")] = value[2:]
        elif kind in (_Type.COMPLETE_LOCAL_NAME, _Type.SHORTENED_LOCAL_NAME):
            name = value.decode(errors="replace")
        elif length := _UUID_LENGTHS.get(_Type(kind)):
            parts = (value[at : at + length] for at in range(0, len(value), length))
            uuids += [_text_of(part) for part in parts]
    return AdvertisementData(name, makers, {}, uuids, None, rssi, ())


@cache
def _text_of(uuid: bytes) -> str:
    return normalize_uuid_str(uuid[::-1].hex())
