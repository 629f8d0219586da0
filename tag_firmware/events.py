"""The radio's interrupts, queued for the main loop. The numbers are MicroPython's."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable
    from typing import Any

CENTRAL_CONNECT = 1
CENTRAL_DISCONNECT = 2
GATTS_WRITE = 3
SCAN_RESULT = 5
PERIPHERAL_CONNECT = 7
PERIPHERAL_DISCONNECT = 8
SERVICE_RESULT = 9
SERVICE_DONE = 10
CHARACTERISTIC_RESULT = 11
CHARACTERISTIC_DONE = 12
DESCRIPTOR_RESULT = 13
DESCRIPTOR_DONE = 14
WRITE_DONE = 17
NOTIFY = 18
INDICATE = 19

_ENDING_IN_UUID = (SERVICE_RESULT, CHARACTERISTIC_RESULT, DESCRIPTOR_RESULT)
# Anyone in range can cause these without end, and the heap is small.
_FLOODING = (GATTS_WRITE, SCAN_RESULT, NOTIFY, INDICATE)
MOST_WAITING = 64


class Events:
    def __init__(self, uuid: "Callable[[Any], object]", known: "Iterable[int]") -> None:
        self._known = [(uuid(number), number) for number in known]
        self.waiting: list[tuple[int, list[Any]]] = []

    def interrupt(self, event: int, data: "tuple[Any, ...]") -> None:
        """Buffers and UUIDs are valid only during this call. A UUID becomes its number, or 0."""
        if event > INDICATE or (event in _FLOODING and len(self.waiting) >= MOST_WAITING):
            return
        values: list[Any] = [
            bytes(value) if isinstance(value, (memoryview, bytearray)) else value for value in data
        ]
        if event in _ENDING_IN_UUID:
            values[-1] = sum([number for uuid, number in self._known if uuid == data[-1]])
        self.waiting.append((event, values))
