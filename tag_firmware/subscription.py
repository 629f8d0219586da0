"""One connection to a sensor: find what it measures, and ask to be told."""

from tag_firmware import events
from tag_firmware.measurements import DECODERS, HEART_RATE, OXIMETER, SERVICES, decode

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_CONFIGURATION = 0x2902
UUIDS = SERVICES + tuple(DECODERS) + (_CONFIGURATION,)

_CAN_NOTIFY = 0x10
_NOTIFY, _INDICATE = b"\x01\x00", b"\x02\x00"


class Subscription:
    def __init__(self, ble: "Any", connection: int) -> None:
        self._ble = ble
        self.connection = connection
        self.listening = False
        self._services: list[tuple[int, int]] = []  # Their ranges of handles, still to explore.
        self._characteristics: dict[int, tuple[int, int]] = {}  # UUID and properties, by handle.
        self._writes: list[tuple[int, bytes]] = []

    def begin(self) -> None:
        self._ble.gattc_discover_services(self.connection)

    def handle(self, event: int, data: "list[Any]") -> "list[tuple[int, int, int]]":
        """Each step waits for the one before, since a connection takes one request at a time."""
        if event in (events.NOTIFY, events.INDICATE):
            return self._decode(data[1], data[2])
        if event == events.SERVICE_RESULT and data[3] in SERVICES:
            self._services.append((data[1], data[2]))
        elif event == events.CHARACTERISTIC_RESULT:
            self._characteristics[data[2]] = (data[4], data[3])
        elif event == events.CHARACTERISTIC_DONE and self._services:
            self._ble.gattc_discover_descriptors(self.connection, *self._services.pop(0))
        elif event == events.DESCRIPTOR_RESULT and data[2] == _CONFIGURATION:
            self._note_configuration(data[1])
        elif event in (events.SERVICE_DONE, events.DESCRIPTOR_DONE):
            self._go_on()
        elif event == events.WRITE_DONE:
            self.listening = self.listening or data[2] == 0
            self._go_on()
        return []

    def _note_configuration(self, descriptor: int) -> None:
        before = [handle for handle in self._characteristics if handle < descriptor]
        if before:
            uuid, properties = self._characteristics[max(before)]
            if uuid in DECODERS:
                mode = _NOTIFY if properties & _CAN_NOTIFY else _INDICATE
                self._writes.append((descriptor, mode))

    def _go_on(self) -> None:
        if self._services:
            self._ble.gattc_discover_characteristics(self.connection, *self._services[0])
        elif self._writes:
            descriptor, mode = self._writes.pop(0)
            self._ble.gattc_write(self.connection, descriptor, mode, 1)

    def _decode(self, handle: int, frame: bytes) -> "list[tuple[int, int, int]]":
        uuid = self._characteristics.get(handle, (0, 0))[0]
        # An oximeter that also offers a heart rate would have its SpO2 come and go.
        if uuid == HEART_RATE and OXIMETER in [each[0] for each in self._characteristics.values()]:
            return []
        return decode(uuid, frame) if uuid in DECODERS else []
