"""Points and lines on the earth."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

EARTH_RADIUS_M = 6_371_008.8
METRES_PER_DEGREE = math.radians(EARTH_RADIUS_M)
POLYLINE_SCALE = 1e6


class Point(NamedTuple):
    lat: float
    lon: float


class Plane:
    """Metres east and north of an origin, as complex numbers."""

    def __init__(self, origin: Point) -> None:
        self.origin = origin
        self.east_m = METRES_PER_DEGREE * max(math.cos(math.radians(origin.lat)), 0.01)

    def flat(self, point: Point) -> complex:
        north = (point.lat - self.origin.lat) * METRES_PER_DEGREE
        return complex((point.lon - self.origin.lon) * self.east_m, north)

    def point(self, flat: complex) -> Point:
        lat = self.origin.lat + flat.imag / METRES_PER_DEGREE
        return Point(lat, self.origin.lon + flat.real / self.east_m)


def distance_m(a: Point, b: Point) -> float:
    """Along the great circle."""
    lat_a, lat_b = math.radians(a.lat), math.radians(b.lat)
    haversine = (
        math.sin((lat_b - lat_a) / 2) ** 2
        + math.cos(lat_a) * math.cos(lat_b) * math.sin(math.radians(b.lon - a.lon) / 2) ** 2
    )
    return 2 * EARTH_RADIUS_M * math.asin(math.sqrt(min(1.0, max(0.0, haversine))))


def contains(ring: Sequence[Point], point: Point) -> bool:
    """Whether the ring, closed or not, encloses the point. It must not cross the date line."""
    inside = False
    for a, b in pairwise([*ring, *ring[:1]]):
        if (a.lat > point.lat) != (b.lat > point.lat):
            crossing = a.lon + (point.lat - a.lat) / (b.lat - a.lat) * (b.lon - a.lon)
            inside ^= point.lon < crossing
    return inside


def crossing(start: complex, end: complex, a: complex, b: complex) -> complex | None:
    """Where two segments on a `Plane` meet."""
    # In these terms the first segment runs from 0 to 1.
    p, q = (a - start) / (end - start), (b - start) / (end - start)
    if p.imag * q.imag > 0 or p.imag == q.imag:
        return None
    share = p.imag / (p.imag - q.imag)
    return a + (b - a) * share if 0 <= (p + (q - p) * share).real <= 1 else None


def encode(points: Iterable[Point]) -> str:
    """Google's polyline format, with six digits."""
    letters = []
    before = (0, 0)
    for point in points:
        here = (round(point.lat * POLYLINE_SCALE), round(point.lon * POLYLINE_SCALE))
        for step in (here[0] - before[0], here[1] - before[1]):
            bits = ~(step << 1) if step < 0 else step << 1
            while bits >= 0x20:
                letters.append(chr((0x20 | bits & 0x1F) + 63))
                bits >>= 5
            letters.append(chr(bits + 63))
        before = here
    return "".join(letters)


def decode(polyline: str) -> list[Point]:
    steps = []
    bits = shift = 0
    for letter in polyline:
        piece = ord(letter) - 63
        bits |= (piece & 0x1F) << shift
        shift += 5
        if piece < 0x20:
            steps.append(~(bits >> 1) if bits & 1 else bits >> 1)
            bits = shift = 0
    points = []
    lat = lon = 0
    for north, east in zip(steps[::2], steps[1::2], strict=True):
        lat, lon = lat + north, lon + east
        points.append(Point(lat / POLYLINE_SCALE, lon / POLYLINE_SCALE))
    return points
