"""Where the exercise takes place: in its invented town, or on whatever map is installed."""

import cmath
from collections.abc import Callable, Sequence
from statistics import fmean
from typing import NamedTuple

from exercise import town
from exercise.town import Site
from maps import addresses, routing, store
from maps.geometry import Plane, Point, distance_m
from maps.importing.errors import Unusable

HOSPITALS, STATIONS = 3, 3
# A map has a hospital for each wing of one, and nothing is seen to drive between neighbours.
APART_M = 600
AROUND_M = 1500
TRIES = 40


class Setting(NamedTuple):
    scene: Point
    hospitals: Sequence[Site]
    stations: Sequence[Site]


TOWN = Setting(town.CROSSING, town.HOSPITALS, town.STATIONS)


def found_on(held: store.Map) -> Setting:
    """Among the hospitals in the middle of the map. Those that it lacks are invented."""
    if not routing.can_use(held):
        raise Unusable("It has no roads to drive on. Give an OpenStreetMap extract.")
    west, south, east, north = held.info.bounds
    middle = Point((south + north) / 2, (west + east) / 2)
    hospitals = _hospitals_around(middle)
    if hospitals:
        middle = Point(fmean(h.lat for h in hospitals), fmean(h.lon for h in hospitals))
    streets = _streets(held)

    def street_near(wanted: Point, is_fit: Callable[[Point], bool]) -> Point | None:
        clear = (at for at in streets if all(distance_m(at, h.point) > APART_M for h in hospitals))
        nearest = sorted(clear, key=lambda at: distance_m(at, wanted))
        return next(filter(is_fit, nearest[:TRIES]), None)

    scene = street_near(middle, lambda at: all(_are_joined(at, h.point) for h in hospitals))
    if scene is None:
        hospitals, scene = [], min(streets, key=lambda at: distance_m(at, middle), default=middle)

    def site(name: str, turn: float) -> Site:
        wanted = Plane(scene).point(cmath.rect(AROUND_M, turn * cmath.tau))
        return Site(name, *street_near(wanted, lambda at: _are_joined(scene, at)) or wanted)

    stations = [site(f"Station {n + 1}", n / STATIONS) for n in range(STATIONS)]
    invented = [
        site(f"Field Hospital {n + 1}", (n + 0.5) / HOSPITALS)
        for n in range(HOSPITALS - len(hospitals))
    ]
    return Setting(scene, [*hospitals, *invented], stations)


def _hospitals_around(middle: Point) -> list[Site]:
    listed = [Site(h.name[:80], h.lat, h.lon) for h in addresses.hospitals()]
    chosen: list[Site] = []
    for hospital in sorted(listed, key=lambda it: distance_m(it.point, middle)):
        if all(distance_m(hospital.point, other.point) > APART_M for other in chosen):
            chosen.append(hospital)
        if len(chosen) == HOSPITALS:
            break
    return chosen


def _streets(held: store.Map) -> list[Point]:
    with store.gazetteer(held.folder) as database:
        rows = database.execute("SELECT lat, lon FROM entries WHERE kind = 'street'")
        return [Point(*row) for row in rows]


def _are_joined(a: Point, b: Point) -> bool:
    ways = (routing.route(a, b, exercise=True), routing.route(b, a, exercise=True))
    return all(way.source == "road" for way in ways)
