"""A place on a route, which moves along it."""

import cmath
import math
from bisect import bisect_right
from itertools import accumulate, pairwise

from maps import geometry
from maps.geometry import Plane, Point, distance_m
from transport import progress


class Drive:
    def __init__(self, path: str, at: Point) -> None:
        """The route begins where the vehicle was a moment ago, and `at` is where it is."""
        self.path, self._points = path, geometry.decode(path)
        self._metres = [0.0, *accumulate(distance_m(a, b) for a, b in pairwise(self._points))]
        self.length_m = self._metres[-1]
        self.done_m = self.length_m - progress.along(self._points, self._metres, 0, at).left_s

    def go(self, metres: float, most_m: float) -> tuple[Point, float]:
        """Not beyond `most_m` from the start. Gives the place and the bearing."""
        self.done_m = max(min(self.done_m + metres, most_m), self.done_m)
        after = min(bisect_right(self._metres, self.done_m), len(self._points) - 1)
        plane = Plane(self._points[after - 1])
        heading = cmath.phase(plane.flat(self._points[after]))
        at = plane.point(cmath.rect(self.done_m - self._metres[after - 1], heading))
        return at, (90 - math.degrees(heading)) % 360
