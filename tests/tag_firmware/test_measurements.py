import random

import pytest

from tag_firmware.frames import NO_VALUE, PRESSURE, PULSE, TEMPERATURE
from tag_firmware.measurements import (
    BLOOD_PRESSURE,
    DECODERS,
    HEART_RATE,
    OXIMETER,
    OXIMETER_SPOT_CHECK,
    THERMOMETER,
    decode,
    medical_float,
)

STAMP = "ea07 0c 14 04 1e 00"


@pytest.mark.parametrize(
    ("short", "long", "value"),
    [
        (0x0002, 0x00000002, 2),
        (0xF014, 0xFF000014, 2),
        (0xE0C8, 0xFE0000C8, 2),
        (0x1002, 0x01000002, 20),
        (0x2002, 0x02000002, 200),
        (0x00C8, 0x000000C8, 200),
        (0x04D2, 0x000004D2, 1234),
        (0x0B2E, 0x00FFFB2E, -1234),
        (0x07FE, 0x007FFFFE, None),
        (0x07FF, 0x007FFFFF, None),
        (0x0800, 0x00800000, None),
        (0x0801, 0x00800001, None),
        (0x0802, 0x00800002, None),
    ],
)
def test_ieee_11073_numbers(short, long, value):
    assert medical_float(short, 2) == medical_float(long, 4) == pytest.approx(value)


@pytest.mark.parametrize(
    ("characteristic", "frame", "expected"),
    [
        (HEART_RATE, "00 48", [(PULSE, 72, NO_VALUE)]),
        (HEART_RATE, "07 0401", [(PULSE, 260, NO_VALUE)]),
        (HEART_RATE, "10 48 0003 00", [(PULSE, 72, NO_VALUE)]),
        (HEART_RATE, "04 48", []),  # No skin contact.
        (HEART_RATE, "00 00", []),
        (HEART_RATE, "01 48", []),
        (OXIMETER, "00 6100 4800", [(PULSE, 72, 97)]),
        (OXIMETER, "00 cff3 ff07", [(PULSE, NO_VALUE, 98)]),
        (OXIMETER, "00 6100 48", [(PULSE, NO_VALUE, 97)]),
        (OXIMETER, "00 7f00 4800", [(PULSE, 72, NO_VALUE)]),
        (OXIMETER, "0f 6100 4800 ffffffff ffffffff 8001 200000", [(PULSE, 72, 97)]),
        (OXIMETER, "05 6100 4800 00000000 0080", []),  # Invalid.
        (OXIMETER, "08 6100 4800 000800", []),  # Off the finger.
        (OXIMETER_SPOT_CHECK, f"03 5a00 7800 {STAMP} 0001", [(PULSE, 120, 90)]),
        (OXIMETER_SPOT_CHECK, f"03 5a00 7800 {STAMP} 0002", []),  # From its storage.
        (BLOOD_PRESSURE, "00 7800 5000 5d00", [(PRESSURE, 120, 80)]),
        (BLOOD_PRESSURE, "01 a0f0 6bf0 ff07", [(PRESSURE, 120, 80)]),
        (
            BLOOD_PRESSURE,
            f"06 7800 5000 5d00 {STAMP} 4800",
            [(PRESSURE, 120, 80), (PULSE, 72, NO_VALUE)],
        ),
        (BLOOD_PRESSURE, "04 7800 5000 5d00 48", [(PRESSURE, 120, 80)]),
        (BLOOD_PRESSURE, "00 ff07 ff07 ff07", []),
        (THERMOMETER, "00 6e0100ff", [(TEMPERATURE, 3660, NO_VALUE)]),
        (THERMOMETER, f"07 da0300ff {STAMP} 02", [(TEMPERATURE, 3700, NO_VALUE)]),
        (THERMOMETER, "00 ffff7f00", []),
        (THERMOMETER, "00 6e0100", []),
        (THERMOMETER, "00 6e01007f", []),
    ],
)
def test_a_frame_gives_what_was_measured_and_nothing_else(characteristic, frame, expected):
    assert decode(characteristic, bytes.fromhex(frame)) == expected


@pytest.mark.parametrize("characteristic", DECODERS)
def test_no_frame_stops_the_tag(characteristic):
    draw = random.Random(0).randbytes
    for attempt in range(2000):
        for _, *values in decode(characteristic, draw(attempt % 25)):
            assert all(0 < value <= NO_VALUE for value in values)
