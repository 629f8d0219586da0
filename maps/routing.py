"""Travel times and routes: by road where the map allows, and in a straight line elsewhere.

Dispatch must go on whatever becomes of the map, so a pair of points that the roads cannot answer
gets a straight line, and says so. All of this blocks, reads the database, and is thread-safe.
"""

import hashlib
import sqlite3
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cache
from importlib.util import find_spec
from typing import Literal, NamedTuple

from maps import closures, store
from maps.engine import Down, engine
from maps.geometry import Point, distance_m
from maps.models import Closure
from maps.roads import Foothold, Roads

Source = Literal["road", "straight_line"]
Pair = tuple[Point, Point]

# 50 km/h on roads that are 1.4 times as long as the straight line.
STRAIGHT_LINE_M_PER_S = 10.0
# For a point that is not on the earth: half of the way round it.
FARTHEST_M = 20_000_000
# So that no one request keeps other threads waiting, or outlasts the engine's patience.
SEARCHES_PER_REQUEST = 8
# For pairs with both ends on closed roads, which no matrix answers. Any more count as blocked.
MOST_SINGLE_ROUTES = 50
# The second comes when an import removes the map that is being read.
FAILURES = (Down, sqlite3.DatabaseError)


class Estimate(NamedTuple):
    seconds: float
    source: Source
    # Both ends are on the map, but closures leave no road. The seconds are a straight line's.
    blocked: bool = False


class Route(NamedTuple):
    points: list[Point]
    # From the start to each point.
    seconds: list[float]
    source: Source
    blocked: bool = False


def times(
    origins: Sequence[Point], targets: Sequence[Point], *, exercise: bool
) -> list[list[Estimate]]:
    """A row for each origin, with an estimate for each target."""
    known: dict[Pair, Estimate] = {}
    with suppress(*FAILURES):
        if origins and targets and (roads := _roads(exercise)):
            for pair, estimate in _estimates(roads, origins, targets):
                known[pair] = estimate
    return [[known.get((a, b)) or straight(a, b) for b in targets] for a in origins]


def straight(origin: Point, target: Point) -> Estimate:
    return Estimate(_straight_s(origin, target), "straight_line")


def route(origin: Point, target: Point, *, exercise: bool) -> Route:
    """The fastest way, from exactly `origin` to exactly `target`."""
    blocked = False
    with suppress(*FAILURES):
        roads = _roads(exercise)
        if roads and {origin, target} <= _footholds(roads, [origin, target]).keys():
            if path := roads.path(origin, target):
                points, seconds = path
                to_road = _straight_s(origin, points[0])
                seconds = [0.0, *(to_road + second for second in seconds)]
                seconds.append(seconds[-1] + _straight_s(points[-1], target))
                return Route([origin, *points, target], seconds, "road")
            blocked = bool(roads.closed_ways and Roads(roads.graph).path(origin, target))
    return Route([origin, target], [0.0, _straight_s(origin, target)], "straight_line", blocked)


def edition(*, exercise: bool) -> str:
    """Changes whenever the map does, or the closures in force, or the engine fails or recovers."""
    held = store.current()
    ids = list(Closure.objects.in_force(exercise).values_list("id", flat=True))
    state = (held and held.info.version, ids, engine.is_resting)
    return hashlib.sha256(repr(state).encode()).hexdigest()[:16]


def can_use(held: store.Map) -> bool:
    return held.info.routing and _has_valhalla()


@cache
def _has_valhalla() -> bool:
    return find_spec("valhalla") is not None


def _roads(exercise: bool) -> Roads | None:
    if (held := store.current()) and can_use(held):
        return Roads(held.folder / store.GRAPH, closures.in_force(exercise, held))
    return None


def _is_on_earth(point: Point) -> bool:
    return -90 <= point.lat <= 90 and -180 <= point.lon <= 180


def _straight_s(a: Point, b: Point) -> float:
    metres = distance_m(a, b) if _is_on_earth(a) and _is_on_earth(b) else FARTHEST_M
    return metres / STRAIGHT_LINE_M_PER_S


def _footholds(roads: Roads, points: Sequence[Point]) -> dict[Point, Foothold]:
    """Of those that are on the map. Any other would fail the whole request that it is in."""
    asked = [point for point in dict.fromkeys(points) if _is_on_earth(point)]
    found = roads.footholds(asked) if asked else []
    return {point: foothold for point, foothold in zip(asked, found, strict=True) if foothold}


def _estimates(
    roads: Roads, origins: Sequence[Point], targets: Sequence[Point]
) -> Iterator[tuple[Pair, Estimate]]:
    footholds = _footholds(roads, [*origins, *targets])
    origins = [point for point in dict.fromkeys(origins) if point in footholds]
    targets = [point for point in dict.fromkeys(targets) if point in footholds]
    cut_off = set()
    for pair, seconds in _road_times(roads, origins, targets, footholds):
        if seconds is None:
            cut_off.add(pair)
        else:
            off_road = sum(_straight_s(end, footholds[end].at) for end in pair)
            yield pair, Estimate(seconds + off_road, "road")
    if cut_off and roads.closed_ways:
        starts, ends = (list(set(side)) for side in zip(*cut_off, strict=True))
        for pair, seconds in _road_times(Roads(roads.graph), starts, ends, footholds):
            if pair in cut_off and seconds is not None:
                yield pair, Estimate(_straight_s(*pair), "straight_line", blocked=True)


def _road_times(
    roads: Roads, origins: list[Point], targets: list[Point], footholds: dict[Point, Foothold]
) -> Iterator[tuple[Pair, float | None]]:
    """A matrix search can start on a closed stretch, but never enters one, even to stop short of
    its barrier. So a point on a closed road gets a search of its own."""
    shut = {point for point, hold in footholds.items() if hold.way_ids & roads.closed_ways}
    forwards = len(origins) <= len(targets)
    missed: defaultdict[Point, list[Point]] = defaultdict(list)
    for first in range(0, min(len(origins), len(targets)), SEARCHES_PER_REQUEST):
        few = slice(first, first + SEARCHES_PER_REQUEST)
        sides = (origins[few], targets) if forwards else (origins, targets[few])
        for pair, seconds in roads.matrix(*sides).items():
            start, sought = pair if forwards else pair[::-1]
            if seconds is None and sought in shut:
                missed[sought].append(start)
            else:
                yield pair, seconds
    routes_left = MOST_SINGLE_ROUTES
    for sought, starts in missed.items():
        # Twice over, or a single start would again be where the search begins.
        sides = (starts * 2, [sought]) if forwards else ([sought], starts)
        for pair, seconds in roads.matrix(*sides).items():
            if seconds is None and shut.issuperset(pair) and routes_left:
                routes_left -= 1
                seconds = path[1][-1] if (path := roads.path(*pair)) else None
            yield pair, seconds
