"""A wearable tag: the real firmware on a virtual board and radio."""

import asyncio
from collections.abc import Mapping
from typing import Any, Self

from exercise.radio.air import RANGE_M, Air
from exercise.radio.bluetooth import BLE, UUID
from exercise.radio.board import Board
from exercise.radio.node import Node
from exercise.radio.sensors import Sensor
from tag_firmware import button
from tag_firmware.signals import COLOURS, DIM_SILVER
from tag_firmware.tag import Tag

_TICK_MS = 50
_MOST_CONNECTIONS = 4
_TAP_MS = 200
_CATEGORY_OF = {colour: name for name, colour in COLOURS.items()} | {DIM_SILVER: "silver"}


class VirtualTag:
    def __init__(self, node: Node, identity: Mapping[str, Any], tick_ms: int) -> None:
        self.node = node
        self.identity = dict(identity)
        self.id: str = identity["id"]
        self.number: int = identity["number"]
        self.board = Board()
        self.sensors: list[Sensor] = []
        """Those on the same body, which go where it goes."""
        self._home_m = node.position_m
        self._tick_ms = tick_ms
        self._ble = BLE(node)
        self._next_tick: asyncio.Handle | None = None
        self.reboot()

    @classmethod
    async def at(
        cls,
        air: Air,
        identity: Mapping[str, Any],
        position_m: float = 0.0,
        *,
        tick_ms: int = _TICK_MS,
    ) -> Self:
        return cls(await Node.on(air, position_m, _MOST_CONNECTIONS), identity, tick_ms)

    @property
    def in_range(self) -> bool:
        return self.node.position_m == self._home_m

    @property
    def bound(self) -> bool:
        """The server has told it that it is in an operation."""
        return self.firmware.state().bound

    @property
    def led(self) -> str | None:
        """The category that the large LED's colour stands for. None while it is dark."""
        return _CATEGORY_OF.get(self.board.led)

    def hold(self) -> None:
        self._set_button(down=True)

    def release(self) -> None:
        self._set_button(down=False)

    def choose(self, category: str) -> None:
        """Make the whole gesture. It takes no time, since the board's clock skips through it."""
        self.release()
        if not self.firmware.candidate:
            self._hold_until_answered()
            self.release()
        for _ in button.CHOICES:
            if self.firmware.candidate == category:
                self._hold_until_answered()
                self.board.button = False  # With no more skipping: the press is on the air now.
                return
            self.hold()
            self.release()

    def pass_time(self, milliseconds: int) -> None:
        """For the firmware alone: to the world, the tag's earlier presses grow that much older."""
        for _ in range(0, milliseconds, self._tick_ms):
            self.board.skip(self._tick_ms)
            if self._next_tick:
                self.firmware.tick()

    def cut_strap(self) -> None:
        self.board.strap = False

    def close_strap(self) -> None:
        self.board.strap = True

    def set_battery(self, millivolts: int) -> None:
        self.board.millivolts = millivolts

    def carry_away(self) -> None:
        self._move_to(self._home_m + 10 * RANGE_M)

    def bring_back(self) -> None:
        self._move_to(self._home_m)

    def switch_off(self) -> None:
        if self._next_tick:
            self._next_tick.cancel()
            self._next_tick = None
        self._ble.irq(None)
        self._ble.active(False)
        self.board.reset()

    def reboot(self) -> None:
        """Only the flash survives."""
        self.switch_off()
        self.firmware = Tag(self.identity, self.board, self._ble, uuid=UUID)
        self.firmware.start()
        self._tick()

    def _set_button(self, *, down: bool) -> None:
        """For long enough not to be taken for a bounce."""
        self.board.button = down
        self.pass_time(_TAP_MS)

    def _hold_until_answered(self) -> None:
        candidate = self.firmware.candidate
        self.hold()
        for _ in range(0, button.CONFIRM_BLACK_MS + _TAP_MS, self._tick_ms):
            if self.firmware.candidate != candidate:
                return
            self.pass_time(self._tick_ms)

    def _tick(self) -> None:
        self._next_tick = asyncio.get_running_loop().call_later(self._tick_ms / 1000, self._tick)
        self.firmware.tick()

    def _move_to(self, position_m: float) -> None:
        nodes = [self.node, *(sensor.node for sensor in self.sensors)]
        shift_m = position_m - self.node.position_m
        for node in nodes:
            node.position_m += shift_m
        self.node.position_m = position_m
        for node in nodes:
            node.drop_distant_links()
