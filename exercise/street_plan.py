"""The layout of the invented town, in metres east and north of the level crossing.

It is drafted with a ruler, around a market at 0: straight roads outwards, three rings, and a grid
in each quarter between them. `warp` then bends the draft until it looks grown.
"""

import cmath
import math
from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from itertools import groupby, pairwise
from random import Random
from typing import NamedTuple

from maps.geometry import crossing

# Their bearing in degrees from the east, and their class.
ROADS_OUT = {
    "East Road": (-8, "primary"),
    "Castle Street": (44, "secondary"),
    "North Road": (97, "primary"),
    "Quarry Road": (141, "tertiary"),
    "West Road": (183, "primary"),
    "Abbey Road": (233, "secondary"),
    "Mill Road": (291, "secondary"),
}
WALL_M, RING_M, COUNTRY_M, EDGE_M = 380, 1150, 2250, 2550
RINGS = {
    "Town Wall": (WALL_M, "tertiary"),
    "Ring Road": (RING_M, "trunk"),
    "Boundary Road": (COUNTRY_M, "tertiary"),
}
CROSSING_M = 1750
STEP_M = 16

Segment = tuple[complex, complex]


class Street(NamedTuple):
    name: str
    kind: str
    lines: list[list[complex]]


def _out(road: str, metres: float) -> complex:
    return cmath.rect(metres, math.radians(ROADS_OUT[road][0]))


def _bend(at: complex) -> complex:
    x, y = at.real, at.imag
    east = 120 * math.sin(y / 560 + 0.8) + 24 * math.sin((x + 2 * y) / 370)
    north = 100 * math.sin(x / 610 + 2.2) + 22 * math.sin((2 * x - y) / 330 + 1)
    return complex(1.15 * x + east, 0.96 * y + north)


_ORIGIN = _bend(_out("East Road", CROSSING_M))


def warp(drafted: complex) -> complex:
    at = _bend(drafted) - _ORIGIN
    return complex(round(at.real, 1), round(at.imag, 1))


def beside(road: str, metres: float, aside_m: float) -> complex:
    return warp(_out(road, metres) + _out(road, aside_m) * 1j)


def _rail_east(north: float) -> float:
    return 0.12 * north - north**2 / 16_000


def _river_north(east: float) -> float:
    return -330 + 0.16 * (-east - 2000) + 130 * math.sin(east / 420) + 35 * math.sin(east / 170)


RAILWAY = [complex(_rail_east(north), north) for north in range(-2300, 2901, 100)]
RIVER = [complex(east, _river_north(east)) for east in range(-5000, 1101, 40)]
HALT = complex(_rail_east(600), 600)


class Green(NamedTuple):
    drafted: complex
    radius: float
    tags: dict[str, str]

    def reach(self, angle: float) -> float:
        waves = 0.16 * math.sin(2 * angle + self.radius) + 0.09 * math.sin(5 * angle)
        return self.radius * (1 + waves)

    def outline(self) -> list[complex]:
        angles = (step * math.tau / 48 for step in range(48))
        return [warp(self.drafted) + cmath.rect(self.reach(angle), angle) for angle in angles]


GREENS = [
    Green(260 + 720j, 190, {"leisure": "park", "name": "Castle Park"}),
    Green(290 + 700j, 60, {"natural": "water", "name": "Swan Pond"}),
    Green(-720 + 260j, 150, {"leisure": "park", "name": "Linden Gardens"}),
    Green(620 - 520j, 160, {"leisure": "park", "name": "Mill Green"}),
    Green(-220 - 1450j, 150, {"landuse": "cemetery", "name": "Abbey Cemetery"}),
    Green(-1050 + 1800j, 480, {"landuse": "forest", "name": "Quarry Wood"}),
    Green(2250 + 1150j, 430, {"landuse": "forest", "name": "Hart Wood"}),
    Green(-1900 - 1100j, 420, {"landuse": "forest", "name": "Monks' Wood"}),
    Green(1250 - 1450j, 190, {"natural": "water", "name": "Heron Lake"}),
    Green(700 + 1850j, 260, {"landuse": "meadow"}),
    Green(2550 + 80j, 170, {"landuse": "meadow"}),
]
_GREEN_CENTRES = [(warp(green.drafted), green) for green in GREENS]
_MARKET = warp(0j)


def is_bridge(a: complex, b: complex) -> bool:
    middle = (a + b) / 2
    over_rail = abs(middle.real - _rail_east(middle.imag)) < 20 and abs(middle) > 100
    return over_rail or abs(middle.imag - _river_north(middle.real)) < 40


def is_building_land(at: complex) -> bool:
    from_market = at - _MARKET
    angle = cmath.phase(from_market)
    edge_m = 1720 + 220 * math.cos(2 * angle) + 170 * math.sin(5 * angle + 1)
    return (
        (abs(from_market) < edge_m or abs(at - 250j) < 520)
        and abs(at.imag - _river_north(at.real)) > 55
        and abs(at.real - _rail_east(at.imag)) > 85
        and all(
            abs(at - centre) > green.reach(cmath.phase(at - centre)) + 10
            for centre, green in _GREEN_CENTRES
            if abs(at - centre) < 2 * green.radius
        )
    )


def streets(rng: Random) -> list[Street]:
    """Only main roads cross the river and the railway. The others have no names yet."""
    main = [
        Street(
            name,
            kind,
            [[_out(name, m) for m in (0, WALL_M, RING_M, CROSSING_M, COUNTRY_M, EDGE_M)]],
        )
        for name, (_, kind) in ROADS_OUT.items()
    ] + [Street(name, kind, [_ring(metres)]) for name, (metres, kind) in RINGS.items()]
    junctions: defaultdict[Segment, list[complex]] = defaultdict(list)
    borders = [segment for street in main for segment in pairwise(street.lines[0])]
    side_streets = []
    for lines in _quarters(rng, borders, junctions):
        for line in lines:
            blocks = [_curve(*block) for block in pairwise(line)]
            kept = [b for b in blocks if all(map(is_building_land, b)) and rng.random() > 0.1]
            side_streets.append(kept)
    main = [street._replace(lines=[_with_junctions(street.lines[0], junctions)]) for street in main]
    reached = _reached(main, [block for blocks in side_streets for block in blocks])
    joined = (_join([b for b in blocks if b[0] in reached]) for blocks in side_streets)
    return main + [Street("", "residential", lines) for lines in joined if lines]


def _ring(metres: float) -> list[complex]:
    bearings = sorted({*range(0, 360, 6), *(bearing % 360 for bearing, _ in ROADS_OUT.values())})
    corners = [cmath.rect(metres, math.radians(bearing)) for bearing in bearings]
    return [*corners, corners[0]]


def _quarters(
    rng: Random, borders: list[Segment], junctions: dict[Segment, list[complex]]
) -> Iterator[list[list[complex]]]:
    """The lines of each quarter's grid, from junction to junction. Adds to `junctions`."""
    bearings = [bearing for bearing, _ in ROADS_OUT.values()]
    for left, right in pairwise([*bearings, bearings[0] + 360]):
        for inner, outer, block in (
            (0, WALL_M, 120),
            (WALL_M, RING_M, 150),
            (RING_M, COUNTRY_M, 175),
        ):
            turn = cmath.rect(1, math.radians(rng.choice([left, right]) + rng.uniform(-6, 6)))
            xs, ys = (_spaced(rng, outer, block * stretch) for stretch in (1.3, 0.9))
            grid = [[complex(x, y) * turn for x in xs] for y in ys]
            in_quarter = partial(_is_in, left=left, right=right, inner=inner, outer=outer)
            lines = []
            for row in [*grid, *map(list, zip(*grid, strict=True))]:
                ends = {at: b for b in borders if (at := crossing(row[0], row[-1], *b)) is not None}
                stops = sorted([*row, *ends], key=lambda at: abs(at - row[0]))
                for inside, run in groupby(pairwise(stops), in_quarter):
                    if inside and (steps := list(run)):
                        lines.append(line := [steps[0][0], *(end for _, end in steps)])
                        for end in ends.keys() & line:
                            junctions[ends[end]].append(end)
            yield lines


def _spaced(rng: Random, reach: float, block: float) -> list[float]:
    places = [-reach - block]
    while places[-1] < reach + block:
        places.append(places[-1] + block * rng.uniform(0.75, 1.3))
    return places


def _is_in(step: Segment, left: float, right: float, inner: float, outer: float) -> bool:
    middle = (step[0] + step[1]) / 2
    bearing = (math.degrees(cmath.phase(middle)) - left) % 360
    return bearing < right - left and inner < abs(middle) < outer


def _curve(a: complex, b: complex) -> list[complex]:
    steps = math.ceil(abs(b - a) / STEP_M)
    return [warp(a), *(warp(a + (b - a) * step / steps) for step in range(1, steps)), warp(b)]


def _with_junctions(line: list[complex], junctions: dict[Segment, list[complex]]) -> list[complex]:
    stops = line[:1]
    for a, b in pairwise(line):
        stops += [*sorted(junctions[a, b], key=lambda at: abs(at - a)), b]
    return _join([_curve(*step) for step in pairwise(stops)])[0]


def _join(blocks: list[list[complex]]) -> list[list[complex]]:
    lines: list[list[complex]] = []
    for block in blocks:
        if lines and lines[-1][-1] == block[0]:
            lines[-1] += block[1:]
        else:
            lines.append(list(block))
    return [[at for at, _ in groupby(line)] for line in lines]


def _reached(main: list[Street], blocks: list[list[complex]]) -> set[complex]:
    """The river and the parks cut some blocks off from every main road."""
    reached = {at for street in main for at in street.lines[0]}
    while new := [b for b in blocks if (b[0] in reached) != (b[-1] in reached)]:
        reached.update(end for block in new for end in (block[0], block[-1]))
    return reached
