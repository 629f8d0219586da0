"""A sensor's measurements on their way to the air. A stream of them is thinned to its latest."""

from tag_firmware.frames import Reading

TYPE_CHECKING = False
if TYPE_CHECKING:
    from tag_firmware.air import Air

GAP_MS = 5000


class Readings:
    def __init__(self, air: "Air", first_serial: int) -> None:
        """`first_serial` is random, lest the first reading after a power cut pass for a repeat."""
        self._air = air
        self._first_serial = first_serial
        self._serials: dict[int, int] = {}
        self._waiting: dict[int, tuple[int, int, int]] = {}
        self._quiet_until: dict[int, int] = {}

    def note(self, kind: int, first: int, second: int, now: int) -> None:
        self._waiting[kind] = (first, second, now)

    def forget(self) -> None:
        self._waiting.clear()
        self._quiet_until.clear()

    def release(self, use: int, now: int) -> None:
        for kind in list(self._waiting):
            if now >= self._quiet_until.get(kind, 0):
                first, second, measured = self._waiting.pop(kind)
                serial = (self._serials.get(kind, self._first_serial) + 1) % 256
                self._serials[kind] = serial
                self._quiet_until[kind] = now + GAP_MS
                reading = Reading(kind, use=use, serial=serial, age_s=0, first=first, second=second)
                self._air.put(reading, measured, now)
