"""How far along its route a vehicle is."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from maps.geometry import METRES_PER_DEGREE, Point

# A route may pass a place twice, as out of a dead end. Stretches this close count as equally
# near, and the earliest of them is taken.
AS_NEAR_M = 15


class Progress(NamedTuple):
    passed: int
    """The last point that is left behind."""
    left_s: float
    off_m: float


def along(path: Sequence[Point], seconds: Sequence[float], passed: int, at: Point) -> Progress:
    """The nearest place on the route from the point `passed` onwards."""
    squeeze = math.cos(math.radians(at.lat))
    flat = [
        complex(((point.lon - at.lon + 180) % 360 - 180) * squeeze, point.lat - at.lat)
        * METRES_PER_DEGREE
        for point in path[passed:]
    ]
    places = []
    for index, (start, end) in enumerate(pairwise(flat), passed):
        share = min(max((-start / (end - start)).real, 0), 1) if end != start else 0
        done_s = seconds[index] + share * (seconds[index + 1] - seconds[index])
        places.append(Progress(index, seconds[-1] - done_s, abs(start + share * (end - start))))
    near_enough = min(place.off_m for place in places) + AS_NEAR_M
    first = next(n for n, place in enumerate(places) if place.off_m <= near_enough)
    while first + 1 < len(places) and places[first + 1].off_m <= places[first].off_m:
        first += 1
    return places[first]
