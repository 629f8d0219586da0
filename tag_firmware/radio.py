"""Both roles of the one radio. When it fails it is started anew, and the tag works on meanwhile."""

from tag_firmware.central import Central
from tag_firmware.events import Events
from tag_firmware.peripheral import Peripheral
from tag_firmware.subscription import UUIDS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from tag_firmware.air import Air
    from tag_firmware.seams import Board

RESTART_MS = 5000


class Radio:
    def __init__(
        self,
        ble: "Any",
        uuid: "Callable[[Any], object]",
        board: "Board",
        company_id: int,
        label: str,
    ) -> None:
        self._ble = ble
        self._uuid = uuid
        self._board = board
        self._company_id = company_id
        self._label = label
        self._events = Events(uuid, UUIDS)
        self._peripheral: Peripheral | None = None
        self._failing_since: int | None = None
        self.central = Central(ble)
        self.faulty = False

    def start(self, now: int) -> None:
        try:
            if self.faulty:
                self._peripheral, self.central = None, Central(self._ble)
                self._ble.active(False)
                self._events.waiting.clear()
            self._ble.active(True)
            self._ble.irq(self._events.interrupt)
            self._peripheral = Peripheral(
                self._ble, self._uuid, self._board, self._company_id, self._label
            )
        except OSError:
            self.faulty, self._failing_since = True, now

    def receive(
        self,
        obey: "Callable[[bytes, bytes, int], None]",
        note: "Callable[[int, int, int, int], None]",
        now: int,
    ) -> None:
        waiting = self._events.waiting
        for _ in range(len(waiting)):  # Not those that come meanwhile, which may never end.
            event, data = waiting.pop(0)
            command = self._peripheral.handle(event, data, now) if self._peripheral else None
            if command:
                obey(command[0], command[1], now)
            for kind, first, second in self.central.handle(event, data, now):
                note(kind, first, second, now)

    def send(self, air: "Air", now: int) -> None:
        if self._peripheral:
            try:
                self._peripheral.publish(air, now)
            except OSError:  # Once is no fault: it may have crossed with a new connection.
                if self._failing_since is None:
                    self._failing_since = now
            else:
                self.faulty, self._failing_since = False, None
        if self._failing_since is not None and now - self._failing_since >= RESTART_MS:
            self.faulty, self._failing_since = True, now
            self.start(now)
            air.changed = True
