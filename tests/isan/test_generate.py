import math
import random
from dataclasses import replace
from datetime import UTC, datetime, timedelta, timezone

import pytest
from hypothesis import given, settings

from isan import Formats, IsanError, PointFormat, TimeFormat, generate, parse
from tests.isan.samples import ADDRESS, isan_with, isans


def generated(**changes):
    values = {
        "time": datetime(2024, 3, 9, 6, 15, 5, 999_999, tzinfo=UTC),
        "lat": 37.97153219,
        "lon": -3.5,
        "location_uncertainty_m": 100.0,
        "time_uncertainty_s": 600,
        "rng": random.Random(1),
    }
    return generate(**values | changes)


def test_a_new_isan_is_in_the_preferred_formats():
    isan = generated()
    assert str(isan) == (
        f"0|20240309T061505+0000|0|001000|0|+37.9715322-03.5|0|100|||||7|{isan.identifier}|"
    )


def test_each_new_isan_has_ten_random_digits_of_its_own():
    rng = random.Random(1)
    identifiers = {generated(rng=rng).identifier for _ in range(200)}
    assert len(identifiers) == 200
    assert {len(identifier) for identifier in identifiers} == {10}
    assert any(identifier.startswith("0") for identifier in identifiers)


def test_other_formats_can_be_chosen():
    formats = Formats(time=TimeFormat.UNIX, point=PointFormat.OPEN_LOCATION_CODE, code_length=10)
    text = str(generated(lat=48.8583, lon=2.2944, formats=formats))
    assert text.startswith("2|1709964905|0|001000|1|8FW4V75V+8Q|")


def test_a_zone_that_no_format_can_hold_becomes_utc():
    time = datetime(2024, 3, 9, 6, 15, 35, tzinfo=timezone(timedelta(seconds=30)))
    assert str(generated(time=time)).startswith("0|20240309T061505+0000|")


def test_seconds_of_arc_never_round_up_to_sixty():
    formats = Formats(point=PointFormat.DEGREES_MINUTES_SECONDS)
    assert "|+110000+0105959.99964|" in str(
        generated(lat=10.99999999, lon=10.9999999, formats=formats)
    )


@pytest.mark.parametrize(
    ("field", "changes"),
    [
        ("time", {"time": datetime.fromisoformat("2024-03-09T06:15:05")}),
        ("time_uncertainty", {"time_uncertainty_s": -1}),
        ("time_uncertainty", {"time_uncertainty_s": 360_000}),
        ("location", {"lat": math.nan}),
        ("location", {"lon": math.inf}),
        ("location", {"lon": None}),
        ("location", {"address": parse(isan_with(location=f"2|{ADDRESS}")).address}),
        ("location", {"formats": Formats(point=PointFormat.OPEN_LOCATION_CODE, code_length=9)}),
        ("location_uncertainty", {"location_uncertainty_m": math.nan}),
        ("altitude", {"altitude_m": math.inf}),
        ("altitude", {"altitude_m": 3, "floor": 1}),
        ("identifier", {"identifier": "12345|6789"}),
    ],
)
def test_a_value_that_cannot_be_written_is_refused(field, changes):
    with pytest.raises(IsanError, match=f"^{field}: "):
        replace(generated(), **changes)


@settings(max_examples=500)
@given(isans())
def test_whatever_is_written_reads_back_the_same(isan):
    read = parse(str(isan))
    assert (read, read.key, str(read)) == (isan, isan.key, str(isan))
