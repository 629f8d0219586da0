"""The Bluetooth SIG's medical characteristics, each decoded to (kind, first, second) of `Reading`.

Real sensors send frames that end in half a field: the whole fields before it count. A value that
is special, impossible, or disowned by the sensor's own status is no reading.
"""

from tag_firmware.frames import NO_VALUE, PRESSURE, PULSE, TEMPERATURE

HEART_RATE = 0x2A37
OXIMETER = 0x2A5F
OXIMETER_SPOT_CHECK = 0x2A5E
BLOOD_PRESSURE = 0x2A35
THERMOMETER = 0x2A1C
SERVICES = (0x180D, 0x1822, 0x1810, 0x1809)

_TIMESTAMP_LENGTH = 7
_MMHG_PER_KPA = 7.50062
# From storage, a demonstration, a test, calibrating, unavailable, questionable, invalid.
_DISOWNED_MEASUREMENT = 0xFE00
# Equipment malfunction; sensor off the user, unknown, displaced, malfunctioning, disconnected.
_DISOWNED_SENSOR = 0xF802


def decode(characteristic: int, frame: bytes) -> "list[tuple[int, int, int]]":
    fields = _Fields(frame)
    found = DECODERS[characteristic](fields.unsigned(1), fields)
    return [values for values in found if values[1:] != (NO_VALUE, NO_VALUE)]


def medical_float(raw: int, length: int) -> "float | None":
    """IEEE 11073's SFLOAT (2 bytes) or FLOAT (4). None for its five special values."""
    bits = 6 * length
    if abs(raw - (1 << bits - 1)) <= 2:
        return None
    mantissa = _signed(raw & (1 << bits) - 1, bits)
    return mantissa * 10.0 ** _signed(raw >> bits, 2 * length)


class _Fields:
    def __init__(self, frame: bytes) -> None:
        self._rest = frame

    def take(self, length: int) -> bytes:
        """Empty, if the frame ends too soon."""
        field, self._rest = self._rest[:length], self._rest[length:]
        return field if len(field) == length else b""

    def unsigned(self, length: int) -> int:
        return int.from_bytes(self.take(length), "little")

    def number(self, length: int = 2) -> "float | None":
        field = self.take(length)
        return medical_float(int.from_bytes(field, "little"), length) if field else None


def _heart_rate(flags: int, fields: _Fields) -> "list[tuple[int, int, int]]":
    if flags & 6 == 4:  # It can sense skin contact, and has none.
        return []
    return [(PULSE, _pulse(fields.unsigned(2 if flags & 1 else 1)), NO_VALUE)]


def _oximeter(flags: int, fields: _Fields) -> "list[tuple[int, int, int]]":
    fast_and_slow = (4 if flags & 1 else 0) + (4 if flags & 2 else 0)
    return _saturation(fields, fast_and_slow, flags >> 2)


def _spot_check(flags: int, fields: _Fields) -> "list[tuple[int, int, int]]":
    return _saturation(fields, _TIMESTAMP_LENGTH if flags & 1 else 0, flags >> 1)


def _saturation(fields: _Fields, skipped: int, statuses: int) -> "list[tuple[int, int, int]]":
    spo2, pulse = fields.number(), fields.number()
    fields.take(skipped)
    if statuses & 1 and fields.unsigned(2) & _DISOWNED_MEASUREMENT:
        return []
    if statuses & 2 and fields.unsigned(3) & _DISOWNED_SENSOR:
        return []
    return [(PULSE, _pulse(pulse), _within(spo2, 1, 100))]


def _blood_pressure(flags: int, fields: _Fields) -> "list[tuple[int, int, int]]":
    factor = _MMHG_PER_KPA if flags & 1 else 1
    systolic, diastolic = [_within(fields.number(), 1, 300, factor) for _ in range(2)]
    fields.take(2 + (_TIMESTAMP_LENGTH if flags & 2 else 0))  # First comes the mean pressure.
    pulse = _pulse(fields.number()) if flags & 4 else NO_VALUE
    return [(PRESSURE, systolic, diastolic), (PULSE, pulse, NO_VALUE)]


def _thermometer(flags: int, fields: _Fields) -> "list[tuple[int, int, int]]":
    degrees = fields.number(4)
    if degrees is not None and flags & 1:
        degrees = (degrees - 32) / 1.8
    return [(TEMPERATURE, _within(degrees, 1000, 4600, 100), NO_VALUE)]


def _pulse(value: "float | None") -> int:
    # Sensors say 0 while they search. Passing that on would report a cardiac arrest.
    return _within(value, 1, 300)


def _within(value: "float | None", least: int, most: int, factor: float = 1) -> int:
    if value is None or not least <= value * factor <= most:
        return NO_VALUE
    return int(value * factor + 0.5)


def _signed(value: int, bits: int) -> int:
    return value - (1 << bits) if value >> bits - 1 else value


DECODERS = {
    HEART_RATE: _heart_rate,
    OXIMETER: _oximeter,
    OXIMETER_SPOT_CHECK: _spot_check,
    BLOOD_PRESSURE: _blood_pressure,
    THERMOMETER: _thermometer,
}
