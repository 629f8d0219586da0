"""Which roads a drawn shape closes, as one barrier on each stretch between two junctions.

Valhalla can avoid polygons, but it then closes all that they touch: a strip along one street would
take every side street with it, and the road on a bridge above.
"""

import math
import sqlite3
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from maps.geometry import Plane, Point, contains, crossing, decode
from maps.shapes import ClosureCorner, ClosurePart

# How far beside its road a point or a line may be drawn.
REACH_M = 25
# A point this near to a junction closes all of its arms.
JUNCTION_M = 4
# A line follows a road if it turns from it by less than 35 degrees.
ALIGNED = math.cos(math.radians(35))
# A line may overshoot a junction by less than this without closing the next stretch.
OVERSHOOT_M = 20
# Of two roads, the one that is nearer to a line by less than this may not be the one meant.
UNSTEADY_M = 5
STEP_M = 5


class Barrier(NamedTuple):
    at: Point
    way_id: int
    road: str


@dataclass(eq=False)
class Stretch:
    way_id: int
    road: str
    line: list[complex]

    @property
    def street(self) -> str | int:
        return self.road or self.way_id

    @property
    def length(self) -> float:
        return sum(abs(b - a) for a, b in pairwise(self.line))


Grid = dict[complex, list[tuple[Stretch, complex, complex]]]


def barriers(gazetteer: sqlite3.Connection, part: ClosurePart) -> list[Barrier]:
    points = _points(part.points)
    plane = Plane(points[0])
    drawn = [plane.flat(point) for point in points]
    stretches = _stretches_around(gazetteer, plane, drawn)
    if part.kind == "point":
        closed = _at_point(stretches, drawn[0])
    elif part.kind == "line":
        closed = _on_line(stretches, drawn)
    else:
        closed = _in_polygon(stretches, plane, points, [_points(hole) for hole in part.holes])
    return [
        Barrier(plane.point(_clear_of_junctions(stretch, at)), stretch.way_id, stretch.road)
        for stretch, at in closed.items()
    ]


def _points(corners: Sequence[ClosureCorner]) -> list[Point]:
    return [Point(corner.lat, corner.lon) for corner in corners]


def _stretches_around(
    gazetteer: sqlite3.Connection, plane: Plane, drawn: list[complex]
) -> list[Stretch]:
    easts, norths = [at.real for at in drawn], [at.imag for at in drawn]
    margin = complex(2 * REACH_M, 2 * REACH_M)
    low = plane.point(complex(min(easts), min(norths)) - margin)
    high = plane.point(complex(max(easts), max(norths)) + margin)
    rows = gazetteer.execute(
        "SELECT id, name, polyline FROM road_boxes JOIN roads USING (id)"
        " WHERE north >= ? AND east >= ? AND south <= ? AND west <= ? ORDER BY id",
        [*low, *high],
    )
    ways = [(way, name, [plane.flat(p) for p in decode(line)]) for way, name, line in rows]
    uses = Counter(node for _, _, line in ways for node in line)
    stretches = []
    for way, name, line in ways:
        cuts = [i for i, node in enumerate(line) if uses[node] > 1 or i in (0, len(line) - 1)]
        stretches += [Stretch(way, name, line[a : b + 1]) for a, b in pairwise(cuts)]
    return [stretch for stretch in stretches if stretch.length]


def _at_point(stretches: list[Stretch], at: complex) -> dict[Stretch, complex]:
    feet = {
        stretch: min((_foot(at, *s) for s in _segments(stretch.line)), key=lambda f: abs(f - at))
        for stretch in stretches
    }
    nearest = min(feet, key=lambda stretch: abs(feet[stretch] - at), default=None)
    if nearest is None or abs(feet[nearest] - at) > REACH_M:
        return {}
    for end in (nearest.line[0], nearest.line[-1]):
        if abs(end - at) < JUNCTION_M:
            return {s: end for s in stretches if end in (s.line[0], s.line[-1])}
    return {nearest: feet[nearest]}


def _on_line(stretches: list[Stretch], line: list[complex]) -> dict[Stretch, complex]:
    """The roads that the line follows. If it mostly follows none, also those that it crosses."""
    grid = _grid(stretches)
    samples = list(_samples(line))
    choices = [found for at, heading in samples if (found := _beside(grid, at, heading))]
    # Where a side street forks off, it may for a while be the nearer one.
    votes = Counter(found[0][0].street for found in choices)
    followed: defaultdict[Stretch, list[complex]] = defaultdict(list)
    for found in choices:
        stretch, foot = max(found, key=lambda choice: votes[choice[0].street])
        if foot not in (stretch.line[0], stretch.line[-1]):  # Or the line is past its end.
            followed[stretch].append(foot)
    length = sum(abs(b - a) for a, b in pairwise(line))
    step = length / max(len(samples), 1)
    closed = {
        stretch: feet[len(feet) // 2]
        for stretch, feet in followed.items()
        if len(feet) * step >= min(OVERSHOOT_M, stretch.length / 2, length / 2)
    }
    if sum(len(followed[stretch]) for stretch in closed) <= len(samples) / 2:
        for start, end in _segments(line):
            cells = {_cell(at) for at, _ in _samples([start, end])}
            for stretch, a, b in (entry for cell in cells for entry in grid.get(cell, [])):
                if (met := crossing(start, end, a, b)) is not None:
                    closed.setdefault(stretch, met)
    return closed


def _beside(grid: Grid, at: complex, heading: complex) -> list[tuple[Stretch, complex]]:
    """The nearest road of that heading, and then those that are hardly farther away."""
    aligned = [
        (stretch, _foot(at, a, b))
        for stretch, a, b in grid.get(_cell(at), [])
        if abs(((b - a) / heading).real) > ALIGNED * abs(b - a)
    ]
    aligned.sort(key=lambda choice: abs(choice[1] - at))
    reach = min(REACH_M, abs(aligned[0][1] - at) + UNSTEADY_M) if aligned else 0
    return [(stretch, foot) for stretch, foot in aligned if abs(foot - at) <= reach]


def _in_polygon(
    stretches: list[Stretch], plane: Plane, ring: list[Point], holes: list[list[Point]]
) -> dict[Stretch, complex]:
    lats, lons = zip(*ring, strict=True)
    south, north, west, east = min(lats), max(lats), min(lons), max(lons)

    def is_inside(at: complex) -> bool:
        point = plane.point(at)
        return (
            south <= point.lat <= north
            and west <= point.lon <= east
            and contains(ring, point)
            and not any(contains(hole, point) for hole in holes)
        )

    closed = {}
    for stretch in stretches:
        if inside := [at for at, _ in _samples(stretch.line) if is_inside(at)]:
            closed[stretch] = inside[len(inside) // 2]
    # A thin strip across a road may fit between two samples.
    return closed or _on_line(stretches, [plane.flat(point) for point in [*ring, ring[0]]])


def _clear_of_junctions(stretch: Stretch, at: complex) -> complex:
    """On a junction, Valhalla could not tell which of its roads is meant."""
    ends = (stretch.line[0], stretch.line[-1])
    if all(abs(at - end) > 1 for end in ends):
        return at
    return min((sample for sample, _ in _samples(stretch.line)), key=lambda s: abs(s - at))


def _grid(stretches: list[Stretch]) -> Grid:
    """For each cell, the segments that pass through it or through one next to it."""
    around = [complex(east, north) for east in (-1, 0, 1) for north in (-1, 0, 1)]
    grid = defaultdict(list)
    for stretch in stretches:
        for a, b in _segments(stretch.line):
            touched = {_cell(at) for at, _ in _samples([a, b], REACH_M)}
            for cell in {cell + step for cell in touched for step in around}:
                grid[cell].append((stretch, a, b))
    return grid


def _cell(at: complex) -> complex:
    return complex(at.real // (2 * REACH_M), at.imag // (2 * REACH_M))


def _segments(line: list[complex]) -> Iterator[tuple[complex, complex]]:
    return ((a, b) for a, b in pairwise(line) if a != b)


def _samples(line: list[complex], step: float = STEP_M) -> Iterator[tuple[complex, complex]]:
    """Positions along the line, each with its direction."""
    for a, b in _segments(line):
        count = math.ceil(abs(b - a) / step)
        for index in range(count):
            yield a + (b - a) * (index + 0.5) / count, (b - a) / abs(b - a)


def _foot(at: complex, a: complex, b: complex) -> complex:
    """The nearest point of a segment."""
    share = ((at - a) / (b - a)).real
    return a if share <= 0 else b if share >= 1 else a + (b - a) * share
