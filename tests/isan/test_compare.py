import pytest
from hypothesis import given

from isan import Formats, PointFormat, compare, convert, parse
from tests.isan.samples import ADDRESS, isan_with, isans

HERE = parse(isan_with())  # ± 90 s, ± 25 m, floor 2 ± 1


@pytest.mark.parametrize(
    ("pairs", "same"),
    [
        ({"time": "0|20240309T061805Z"}, True),
        ({"time": "0|20240309T061806Z"}, False),
        ({"location": "0|+48.85794+02.295"}, True),
        ({"location": "0|+48.85796+02.295"}, False),
        ({"altitude": "1|+4"}, True),
        ({"altitude": "1|+5"}, False),
        ({"altitude": "1|+50", "altitude_uncertainty": "|"}, True),
        ({"altitude": "0|+900"}, True),
        ({"altitude": "|", "altitude_uncertainty": "|"}, True),
    ],
    ids=str,
)
def test_times_and_circles_must_touch_and_only_like_altitudes_rule_out(pairs, same):
    assert compare(HERE, parse(isan_with(**pairs))).same_event is same


def test_distance_goes_the_short_way_round():
    west, east, pole = (
        parse(isan_with(location=f"0|{at}")) for at in ("+00+179.9999", "+00-179.9999", "+90+00")
    )

    assert compare(west, east) == (True, pytest.approx(22.24, abs=0.01), 0)
    assert compare(west, pole).distance_m == pytest.approx(10_007_557, abs=1)


def test_an_unplaced_address_matches_only_its_own_building():
    home, shouted, neighbour = (
        parse(isan_with(location=f"2|{text}"))
        for text in (
            ADDRESS,
            ADDRESS.upper().replace("^12^", "^13^"),
            ADDRESS.replace("^5^", "^7^"),
        )
    )

    assert compare(home, shouted) == (True, 0, 0)
    assert compare(home, neighbour) == compare(home, HERE) == (False, None, 0)
    assert compare(home, HERE, at_a=(48.8575, 2.295)) == (True, 0, 0)


@given(isans(), isans())
def test_the_order_does_not_matter_and_converting_keeps_the_event(a, b):
    coarse = Formats(point=PointFormat.OPEN_LOCATION_CODE, code_length=6)

    assert compare(a, b) == compare(b, a)
    assert convert(a).key == a.key
    assert compare(a, convert(a, coarse)).same_event
