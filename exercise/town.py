"""Lindenfurt, the invented town of the exercise, as OpenStreetMap data.

It is the same at every run. `street_plan` lays it out, and this gives it names and houses.
"""

import cmath
import math
from collections.abc import Iterator
from itertools import count, groupby, pairwise, product
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from typing import NamedTuple

from exercise import street_plan as plan
from exercise.osm_file import OsmFile, Tags
from exercise.script import LAT, LON
from maps.geometry import Plane, Point
from maps.importing.swap import import_map

NAME, POSTCODE = "Lindenfurt", "00112"
CROSSING = Point(LAT, LON)

_PLANE = Plane(CROSSING)


class Site(NamedTuple):
    name: str
    lat: float
    lon: float

    @property
    def point(self) -> Point:
        return Point(self.lat, self.lon)


def _site(name: str, road: str, metres: float) -> Site:
    """Beside a main road, so far out from the market."""
    at = _PLANE.point(plan.beside(road, metres, 40))
    return Site(name, round(at.lat, 6), round(at.lon, 6))


HOSPITALS = (
    _site("Lindenfurt General Hospital", "Castle Street", 620),
    _site("St Anne's Hospital", "Abbey Road", 1500),
    _site("Quarry Hill Trauma Centre", "Quarry Road", 1950),
)
STATIONS = (
    _site("Central Ambulance Station", "East Road", 480),
    _site("North Ambulance Station", "North Road", 1480),
    _site("South Ambulance Station", "Mill Road", 1520),
)

NAMESAKES = (
    "Alder Ash Aspen Baker Barley Beech Birch Bramble Brewer Cedar Chapel Cherry Clover Cooper "
    "Dyer Elm Falcon Fern Finch Fletcher Garden Glover Hazel Heather Heron Holly Ivy Juniper "
    "Lark Laurel Lime Maple Mason Meadow Oak Orchard Otter Plover Poplar Potter Robin Rose Rowan "
    "Saddler School Swallow Tanner Thistle Walnut Weaver Well Willow Wren Yew"
)
ENDINGS = ("Street", "Lane", "Way", "Row")
DISTRICTS = {"Old Town": 0.2 + 0.2j, "Northgate": 0.3 + 1.3j, "Westfield": -1.4 + 0.1j}
DISTRICTS |= {"Millside": 0.5 - 1.3j, "Eastbrook": 1.3 + 0.5j, "Abbey Green": -0.9 - 1.1j}
HOUSE_EVERY_M = 48


def install(into: Path | None = None) -> None:
    """Import it as the map. Raises `Unusable` without the optional extra."""
    with TemporaryDirectory() as scratch:
        write(file := Path(scratch) / f"{NAME}.osm")
        import_map(file, into=into, attribution=f"{NAME} is an invented town")


def write(file: Path) -> None:
    """In the XML format, so `file` is best named *.osm."""
    rng, osm = Random(1766), OsmFile(_PLANE)
    streets = plan.streets(rng)
    names = [" ".join(name) for name in product(NAMESAKES.split(), ENDINGS)]
    rng.shuffle(names)
    streets = [street._replace(name=street.name or names.pop()) for street in streets]
    for street in streets:
        _pave(osm, street)
    _landscape(osm)
    sites = _landmarks(osm)
    _build_houses(osm, streets, sites, rng)
    osm.save(file)


def _pave(osm: OsmFile, street: plan.Street) -> None:
    speed = {"trunk": 70, "residential": 30}.get(street.kind, 50)
    tags = {"highway": street.kind, "name": street.name, "maxspeed": str(speed)}
    for line in street.lines:
        for on_bridge, run in groupby(pairwise(line), lambda ends: plan.is_bridge(*ends)):
            steps = list(run)
            bridge = {"bridge": "yes", "layer": "1"} if on_bridge else {}
            osm.way([steps[0][0], *(end for _, end in steps)], tags | bridge)


def _landscape(osm: OsmFile) -> None:
    osm.node(0j, {"railway": "level_crossing"})
    osm.way(plan.RAILWAY, {"railway": "rail", "electrified": "contact_line"})
    osm.way(plan.RIVER, {"waterway": "river", "name": "Linde"})
    banks = [at + 22j for at in plan.RIVER] + [at - 22j for at in reversed(plan.RIVER)]
    osm.area(banks, {"natural": "water", "water": "river"})
    for green in plan.GREENS:
        osm.area(green.outline(), green.tags)


def _landmarks(osm: OsmFile) -> list[complex]:
    osm.node(plan.warp(0j), {"place": "town", "name": NAME})
    for name, kilometres in DISTRICTS.items():
        osm.node(plan.warp(kilometres * 1000), {"place": "suburb", "name": name})
    osm.node(plan.HALT, {"railway": "station", "name": f"{NAME} East"})
    centres = []
    for site in (*HOSPITALS, *STATIONS):
        centres.append(at := _PLANE.flat(site.point))
        tags = {"building": "yes", "name": site.name}
        if site in HOSPITALS:
            osm.area(_box(at, 1, 44, 40), tags | {"amenity": "hospital", "emergency": "yes"})
        else:
            osm.area(_box(at, 1, 30, 20), tags | {"emergency": "ambulance_station"})
    return centres


def _build_houses(
    osm: OsmFile, streets: list[plan.Street], sites: list[complex], rng: Random
) -> None:
    taken = _Ground()
    for at in (at for street in streets for line in street.lines for at in line):
        taken.add(at)
    built = _Ground()
    for street in (street for street in streets if street.kind != "trunk"):
        numbers = {1j: count(1, 2), -1j: count(2, 2)}
        for (kerb, heading), side in product(_plots(street), numbers):
            at = kerb + heading * side * rng.uniform(21, 24)
            if (
                not plan.is_building_land(at)
                or taken.has_any(at, within=20.5)
                or built.has_any(at, within=34)
                or any(abs(at - site) < 55 for site in sites)
            ):
                continue
            built.add(at)
            tags: Tags = {
                "building": "yes",
                "addr:street": street.name,
                "addr:housenumber": str(next(numbers[side])),
                "addr:postcode": POSTCODE,
                "addr:city": NAME,
            }
            width = rng.uniform(16, 26) + (8 if abs(at - plan.warp(0j)) < 800 else 0)
            osm.area(_box(at, heading, width, rng.uniform(12, 17)), tags)


def _plots(street: plan.Street) -> Iterator[tuple[complex, complex]]:
    walked = 0.0
    for a, b in (step for line in street.lines for step in pairwise(line)):
        walked += abs(b - a)
        if walked >= HOUSE_EVERY_M:
            walked -= HOUSE_EVERY_M
            yield b, cmath.rect(1, cmath.phase(b - a))


def _box(centre: complex, heading: complex, width: float, depth: float) -> list[complex]:
    corners = ((-1, -1), (1, -1), (1, 1), (-1, 1))
    return [centre + heading * complex(x * width, y * depth) / 2 for x, y in corners]


class _Ground:
    """Positions, filed so that those near another are found quickly."""

    CELL_M = 40

    def __init__(self) -> None:
        self.cells: dict[tuple[int, int], list[complex]] = {}

    def add(self, at: complex) -> None:
        self.cells.setdefault(self._cell(at), []).append(at)

    def has_any(self, at: complex, *, within: float) -> bool:
        x, y = self._cell(at)
        around = product((x - 1, x, x + 1), (y - 1, y, y + 1))
        return any(abs(other - at) < within for c in around for other in self.cells.get(c, ()))

    def _cell(self, at: complex) -> tuple[int, int]:
        return math.floor(at.real / self.CELL_M), math.floor(at.imag / self.CELL_M)
