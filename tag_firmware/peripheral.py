"""The radio towards gateways and tablets: advertisements, and the service that takes commands."""

import struct

from tag_firmware import commands, events

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from tag_firmware.air import Air
    from tag_firmware.seams import Board

LINGER_MS = 60_000

_READ, _WRITE = 0x02, 0x08
_FLAGS = b"\x02\x01\x06"  # Generally discoverable, and no classic Bluetooth.
_SERVICE_LIST = b"\x11\x07" + bytes(reversed(bytes.fromhex(commands.SERVICE.replace("-", ""))))
_NAME_LENGTH = 11  # What is left of the scan response, and just what a static ID takes.


class Peripheral:
    def __init__(
        self,
        ble: "Any",
        uuid: "Callable[[Any], object]",
        board: "Board",
        company_id: int,
        label: str,
    ) -> None:
        self._ble = ble
        self._board = board
        self._company = struct.pack("<H", company_id)
        name = label[-_NAME_LENGTH:].encode()
        self._scan_response = _SERVICE_LIST + bytes((len(name) + 1, 0x09)) + name
        self._central: int | None = None
        self._connected_at = 0
        self._challenge = b""  # Empty once it is used up.
        self._advertised: object = None
        characteristics = (
            (uuid(commands.CHALLENGE), _READ),
            (uuid(commands.COMMAND), _WRITE),
            (uuid(commands.STATUS), _READ),
        )
        (handles,) = ble.gatts_register_services(((uuid(commands.SERVICE), characteristics),))
        self._challenge_handle, self._command_handle, self._status_handle = handles
        self._renew_challenge()

    def handle(self, event: int, data: "list[Any]", now: int) -> "tuple[bytes, bytes] | None":
        """A sealed command, after the challenge that it has now used up."""
        if event == events.CENTRAL_CONNECT:
            self._central, self._connected_at = data[0], now
            self._advertised = None  # The controller has stopped.
        elif event == events.CENTRAL_DISCONNECT and data[0] == self._central:
            self._central = None
            # Not on connecting: the next central may read before that event is handled.
            self._renew_challenge()
            self._advertised = None
        elif event == events.GATTS_WRITE and data[1] == self._command_handle and self._challenge:
            challenge, self._challenge = self._challenge, b""
            return challenge, bytes(self._ble.gatts_read(self._command_handle))
        return None

    def publish(self, air: "Air", now: int) -> None:
        if air.changed:
            self._ble.gatts_write(self._status_handle, air.status())
            air.changed = False
        if not self._challenge:  # After the status: a new challenge says that it is up to date.
            self._renew_challenge()
        if self._central is not None and now - self._connected_at >= LINGER_MS:
            self._connected_at = now
            self._ble.gap_disconnect(self._central)
        if now >= air.turn_ends or self._advertised is None:
            self._advertise(*air.take_turn(now))

    def _advertise(self, frame: bytes, interval_ms: int) -> None:
        # There is one challenge, so one central at a time. Others still hear the tag.
        connectable = self._central is None
        if (frame, interval_ms, connectable) == self._advertised:
            return
        self._advertised = None  # If this fails, the next tick tries again.
        if frame:
            self._ble.gap_advertise(
                interval_ms * 1000,
                adv_data=_FLAGS + bytes([3 + len(frame), 0xFF]) + self._company + frame,
                resp_data=self._scan_response,
                connectable=connectable,
            )
        else:
            self._ble.gap_advertise(None)
        self._advertised = (frame, interval_ms, connectable)

    def _renew_challenge(self) -> None:
        self._challenge = self._board.random(commands.CHALLENGE_LENGTH)
        self._ble.gatts_write(self._challenge_handle, self._challenge)
