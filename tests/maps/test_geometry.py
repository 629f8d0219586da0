import pytest
from hypothesis import given
from hypothesis import strategies as st

from maps.geometry import Point, contains, decode, distance_m, encode

millionths = st.tuples(st.integers(-90_000_000, 90_000_000), st.integers(-180_000_000, 180_000_000))


@given(st.lists(millionths))
def test_a_polyline_gives_its_points_back(pairs):
    points = [Point(lat / 1e6, lon / 1e6) for lat, lon in pairs]

    assert decode(encode(points)) == points


def test_a_polyline_is_googles_with_one_more_digit():
    points = [Point(3.85, -12.02), Point(4.07, -12.095), Point(4.3252, -12.6453)]

    assert encode(points) == "_p~iF~ps|U_ulLnnqC_mqNvxq`@"


def test_distance_is_measured_across_the_date_line():
    assert distance_m(Point(0, 179.5), Point(0, -179.5)) == pytest.approx(111_195, abs=1)


def test_a_ring_does_not_contain_its_bay():
    ring = [Point(0, 0), Point(0, 4), Point(4, 4), Point(1, 2), Point(4, 0)]

    assert contains(ring, Point(0.5, 2))
    assert not contains(ring, Point(3, 2))
    assert not contains([], Point(0, 0))
