"""The examples in the ISAN papers, and the test vectors of Open Location Code."""

import csv
import json
from dataclasses import replace
from datetime import datetime

import pytest

from isan import Formats, IsanError, PointFormat, parse
from tests.isan.samples import isan_with
from tests.needs import shared_data


def vectors(name):
    lines = shared_data(f"olc/{name}.csv").read_text(encoding="utf-8").splitlines()
    rows = list(csv.reader(line for line in lines if line and not line.startswith("#")))
    assert rows
    return rows


def test_the_published_isans_are_understood_and_survive_a_round_trip():
    examples = json.loads(shared_data("isan/examples.json").read_text(encoding="utf-8"))
    assert examples
    for example in examples:
        isan = parse(example["isan"])
        assert isan.time == datetime.fromisoformat(example["time"])
        for name in "lat", "lon", "altitude_m", "floor":
            assert getattr(isan, name) == example.get(name)
        assert parse(str(isan)) == isan
        # Two examples are loose: an altitude without its sign, and a zero with two digits.
        strict = example["isan"].replace("|0|10|0|0|5|", "|0|+10|0|0|5|").replace("|00|", "|0|")
        assert str(isan) == strict


def test_a_code_means_the_centre_of_its_cell():
    for code, _, *corners in vectors("decoding"):
        south, west, north, east = map(float, corners)
        isan = parse(isan_with(location=f"1|{code}"))
        centre = (south + north) / 2, (west + east) / 2
        assert (isan.lat, isan.lon) == pytest.approx(centre, abs=1e-7), code


def test_a_point_is_written_as_the_code_of_its_cell():
    for lat, lon, _, _, length, code in vectors("encoding"):
        lat, lon, length = float(lat), float(lon), int(length)
        # An ISAN refuses points off the globe, and its rounding can cross the tiniest cells.
        if abs(lat) <= 90 and abs(lon) <= 180 and length <= 12:
            formats = Formats(point=PointFormat.OPEN_LOCATION_CODE, code_length=length)
            isan = replace(parse(isan_with()), lat=lat, lon=lon, formats=formats)
            assert str(isan) == isan_with(location=f"1|{code}")


def test_only_full_codes_are_accepted():
    for code, _, _, is_full in vectors("validityTests"):
        text = isan_with(location=f"1|{code}")
        if is_full == "true":
            assert parse(text).lat is not None
        else:
            with pytest.raises(IsanError, match=r"^location: "):
                parse(text)
