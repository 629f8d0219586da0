"""MicroPython's `bluetooth` module, as far as a tag needs it, on a virtual radio."""

import asyncio
import errno
from collections.abc import Awaitable, Callable, Sequence
from functools import partial
from typing import Any

from bumble import att, core, hci
from bumble.device import Connection
from bumble.gatt_client import Client as GattClient
from bumble.gatt_client import ServiceProxy

from exercise.radio import links
from exercise.radio.air import Advert
from exercise.radio.attributes import Attributes
from exercise.radio.node import Busy, Node

(
    _CENTRAL_CONNECT,
    _CENTRAL_DISCONNECT,
    _GATTS_WRITE,
    _GATTS_READ_REQUEST,
    _SCAN_RESULT,
    _SCAN_DONE,
    _PERIPHERAL_CONNECT,
    _PERIPHERAL_DISCONNECT,
    _SERVICE_RESULT,
    _SERVICE_DONE,
    _CHARACTERISTIC_RESULT,
    _CHARACTERISTIC_DONE,
    _DESCRIPTOR_RESULT,
    _DESCRIPTOR_DONE,
    _READ_RESULT,
    _READ_DONE,
    _WRITE_DONE,
    _NOTIFY,
    _INDICATE,
) = range(1, 20)
_ADV_IND, _ADV_SCAN_IND, _SCAN_RSP = 0, 2, 4
_NO_CONNECTION = 0xFFFF
_RANDOM = 1
# NimBLE's codes, which MicroPython hands on as a status.
_NOT_CONNECTED, _ATT_ERRORS = 7, 0x100


class UUID:
    def __init__(self, value: int | str | bytes) -> None:
        self.bumble = core.UUID.from_bytes(value) if isinstance(value, bytes) else core.UUID(value)

    def __bytes__(self) -> bytes:
        return self.bumble.uuid_bytes

    def __eq__(self, other: object) -> bool:
        return isinstance(other, UUID) and bytes(self) == bytes(other)

    def __hash__(self) -> int:
        return hash(bytes(self))


class BLE:
    def __init__(self, node: Node) -> None:
        self._node = node
        self._on = False
        self._handler: Callable[[int, Any], Any] | None = None
        self._settings: dict[str, Any] = {"mac": (_RANDOM, _bytes_of(node.address)), "mtu": 256}
        self._attributes = Attributes(node.device, [], self._written)
        self._advert = Advert(b"")
        self._active_scan = False
        self._scan_end: asyncio.TimerHandle | None = None
        self._attempt: asyncio.Future[Connection] | None = None
        self._requests: set[asyncio.Task[None]] = set()
        node.device.on(node.device.EVENT_CONNECTION, self._connected)

    def active(self, on: bool | None = None) -> bool:
        if on is not None:
            self._on = bool(on)
        if not self._on:
            self._end_scan()
            self._node.fall_silent()
        return self._on

    def config(self, name: str | None = None, /, **settings: Any) -> Any:
        self._settings |= settings
        self._node.device.gatt_server.max_mtu = self._settings["mtu"]
        return self._settings[name] if name else None

    def irq(self, handler: Callable[[int, Any], Any] | None) -> None:
        self._handler = handler

    def gap_advertise(
        self,
        interval_us: int | None,
        adv_data: bytes | None = None,
        *,
        resp_data: bytes | None = None,
        connectable: bool = True,
    ) -> None:
        self._need_power()
        self._node.stop_advertising()
        if interval_us is None:
            return
        if connectable and len(self._node.peers) >= self._node.most_connections:
            raise OSError(errno.ENOMEM, "no room for another connection")
        try:
            self._advert = Advert(
                self._advert.data if adv_data is None else bytes(adv_data),
                self._advert.scan_response if resp_data is None else bytes(resp_data),
                connectable,
            )
        except ValueError as error:
            raise OSError(errno.EINVAL, str(error)) from None
        self._node.advertise(self._advert, interval_us / 1e6)

    def gap_scan(
        self,
        duration_ms: int | None,
        interval_us: int = 1_280_000,
        window_us: int = 11_250,
        active: bool = False,
    ) -> None:
        self._need_power()
        if duration_ms is None:
            self._end_scan()
            return
        if self._scan_end:
            raise OSError(errno.EALREADY, "already scanning")
        if self._attempt:
            raise OSError(errno.EBUSY, "connecting")
        self._active_scan = active
        self._node.scan(self._hear)
        duration_s = duration_ms / 1000 or float("inf")
        self._scan_end = asyncio.get_running_loop().call_later(duration_s, self._end_scan)

    def gap_connect(
        self, addr_type: int | None, addr: bytes = b"", scan_duration_ms: int = 2000, *_: int
    ) -> None:
        self._need_power()
        if addr_type is None:
            if self._attempt:
                self._attempt.cancel()
            return
        self._end_scan()
        try:
            attempt = self._attempt = self._node.connect(hci.Address(bytes(addr)[::-1]))
        except Busy as error:
            raise OSError(errno.EALREADY, str(error)) from None
        patience = asyncio.get_running_loop().call_later(scan_duration_ms / 1000, attempt.cancel)

        def ended(_: object) -> None:
            patience.cancel()
            if self._attempt is attempt:
                self._attempt = None
            if attempt.cancelled():
                self._raise(_PERIPHERAL_DISCONNECT, _NO_CONNECTION, 0xFF, bytes(6))

        attempt.add_done_callback(ended)

    def gap_disconnect(self, conn_handle: int) -> bool:
        connection = self._node.device.connections.get(conn_handle)
        if connection:
            self._node.hang_up(connection)
        return connection is not None

    def gatts_register_services(self, services: Sequence[Any]) -> tuple[tuple[int, ...], ...]:
        self._need_power()
        described = [
            (uuid.bumble, [(each[0].bumble, each[1]) for each in characteristics])
            for uuid, characteristics in services
        ]
        self._attributes = Attributes(self._node.device, described, self._written)
        self.config()
        return self._attributes.handles

    def gatts_read(self, value_handle: int) -> bytes:
        return self._attributes.values[value_handle]

    def gatts_write(self, value_handle: int, data: bytes, send_update: bool = False) -> None:
        self._attributes.set(value_handle, bytes(data))
        if send_update:
            self._begin(self._attributes.announce(value_handle, bytes(data)))

    def gatts_set_buffer(self, value_handle: int, length: int, append: bool = False) -> None:
        self._attributes.room[value_handle] = length

    def gattc_discover_services(self, conn_handle: int, uuid: UUID | None = None) -> None:
        async def discover(gatt: GattClient) -> None:
            for service in await gatt.discover_services():
                if uuid in (None, found := UUID(service.uuid.uuid_bytes)):
                    last = service.end_group_handle
                    self._raise(_SERVICE_RESULT, conn_handle, service.handle, last, found)

        self._request(conn_handle, discover, _SERVICE_DONE)

    def gattc_discover_characteristics(
        self, conn_handle: int, start_handle: int, end_handle: int, uuid: UUID | None = None
    ) -> None:
        async def discover(gatt: GattClient) -> None:
            span = ServiceProxy(gatt, start_handle, end_handle, core.UUID(0))  # type: ignore[no-untyped-call]
            for each in await gatt.discover_characteristics([], span):
                if uuid in (None, found := UUID(each.uuid.uuid_bytes)):
                    result = (each.end_group_handle, each.handle, int(each.properties), found)
                    self._raise(_CHARACTERISTIC_RESULT, conn_handle, *result)

        self._request(conn_handle, discover, _CHARACTERISTIC_DONE)

    def gattc_discover_descriptors(
        self, conn_handle: int, start_handle: int, end_handle: int
    ) -> None:
        async def discover(gatt: GattClient) -> None:
            # NimBLE takes the first handle for the characteristic's value, and looks after it.
            for each in await gatt.discover_descriptors(None, start_handle + 1, end_handle):
                found = UUID(each.type.uuid_bytes)
                self._raise(_DESCRIPTOR_RESULT, conn_handle, each.handle, found)

        self._request(conn_handle, discover, _DESCRIPTOR_DONE)

    def gattc_read(self, conn_handle: int, value_handle: int) -> None:
        async def read(gatt: GattClient) -> None:
            value = await gatt.read_value(value_handle, no_long_read=True)
            self._raise(_READ_RESULT, conn_handle, value_handle, memoryview(value))

        self._request(conn_handle, read, _READ_DONE, value_handle)

    def gattc_write(self, conn_handle: int, value_handle: int, data: bytes, mode: int = 0) -> None:
        value = bytes(data)

        async def write(gatt: GattClient) -> None:
            await gatt.write_value(value_handle, value, with_response=bool(mode))

        self._request(conn_handle, write, _WRITE_DONE if mode else None, value_handle)

    def _need_power(self) -> None:
        if not self._on:
            raise OSError(errno.ENODEV, "the radio is not active")

    def _raise(self, event: int, *data: Any) -> None:
        if self._handler and self._on:
            self._handler(event, data)

    def _written(self, connection: Connection, value_handle: int) -> None:
        self._raise(_GATTS_WRITE, connection.handle, value_handle)

    def _hear(self, sender: Node, advert: Advert, rssi: int) -> None:
        heard = partial(self._raise, _SCAN_RESULT, _RANDOM, memoryview(_bytes_of(sender.address)))
        heard(_ADV_IND if advert.connectable else _ADV_SCAN_IND, rssi, memoryview(advert.data))
        if self._active_scan:
            heard(_SCAN_RSP, rssi, memoryview(advert.scan_response))

    def _end_scan(self) -> None:
        if self._scan_end:
            self._scan_end.cancel()
            self._scan_end = None
            self._node.stop_scanning(self._hear)
            self._raise(_SCAN_DONE)

    def _connected(self, connection: Connection) -> None:
        if connection.role == hci.Role.CENTRAL:
            began, ended = _PERIPHERAL_CONNECT, _PERIPHERAL_DISCONNECT
            self._relay_updates(connection)
        else:
            began, ended = _CENTRAL_CONNECT, _CENTRAL_DISCONNECT
        peer = (connection.handle, _RANDOM, memoryview(_bytes_of(connection.peer_address)))
        connection.once(Connection.EVENT_DISCONNECTION, lambda _: self._raise(ended, *peer))
        self._raise(began, *peer)

    def _relay_updates(self, connection: Connection) -> None:
        """Bumble passes on only what was subscribed to through itself, and the firmware writes
        the descriptor on its own."""

        def relay(event: int, update: Any) -> None:
            value = memoryview(update.attribute_value)
            self._raise(event, connection.handle, update.attribute_handle, value)
            if event == _INDICATE:
                gatt.send_confirmation(att.ATT_Handle_Value_Confirmation())

        gatt: Any = connection.gatt_client
        gatt.on_att_handle_value_notification = partial(relay, _NOTIFY)
        gatt.on_att_handle_value_indication = partial(relay, _INDICATE)

    def _request(
        self,
        conn_handle: int,
        request: Callable[[GattClient], Awaitable[None]],
        done: int | None,
        *subject: int,
    ) -> None:
        connection = self._node.device.connections.get(conn_handle)
        if connection is None:
            raise OSError(errno.ENOTCONN, "not connected")

        async def carry_out() -> None:
            status = 0
            try:
                await links.over(connection, lambda: request(connection.gatt_client))
            except links.LinkLost:
                status = _NOT_CONNECTED
            except att.ATT_Error as error:
                status = _ATT_ERRORS + error.error_code
            if done:
                self._raise(done, conn_handle, *subject, status)

        self._begin(carry_out())

    def _begin(self, work: Awaitable[None]) -> None:
        task = asyncio.ensure_future(work)
        self._requests.add(task)
        task.add_done_callback(self._requests.discard)


def _bytes_of(address: hci.Address) -> bytes:
    return bytes(address)[::-1]
