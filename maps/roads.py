"""Our questions to Valhalla. Each may raise `engine.Down`."""

from collections.abc import Sequence
from itertools import accumulate, chain, product
from pathlib import Path
from typing import Any, NamedTuple

from maps.barriers import Barrier
from maps.engine import engine
from maps.geometry import Point, decode

# Farther from any road, a point is off the map. Unless told, Valhalla moves it onto the map's
# edge from 35 km away, and a distant ambulance seems near.
CUTOFF_M = 400


class Foothold(NamedTuple):
    """Where a point meets the road."""

    at: Point
    way_ids: frozenset[int]


class Roads:
    def __init__(self, graph: Path, barriers: Sequence[Barrier] = ()) -> None:
        self.graph = graph
        self.closed_ways = {barrier.way_id for barrier in barriers}
        # Just the road under the barrier: no junction near it, and no neighbour if that road
        # is barred to cars anyway.
        exactly = {"node_snap_tolerance": 0, "minimum_reachability": 0, "search_cutoff": 1}
        self._avoided = [barrier.at._asdict() | exactly for barrier in barriers]

    def footholds(self, points: Sequence[Point]) -> list[Foothold | None]:
        found = engine.ask(self.graph, "locate", {"costing": "auto", "locations": _places(points)})
        return [_foothold(place["edges"]) for place in found or [{"edges": None}] * len(points)]

    def matrix(
        self, origins: Sequence[Point], targets: Sequence[Point]
    ) -> dict[tuple[Point, Point], float | None]:
        """Valhalla searches outwards from each point of the shorter list; if equal, the origins."""
        answer = self._ask("matrix", sources=_places(origins), targets=_places(targets))
        if answer is None:
            return dict.fromkeys(product(origins, targets))
        durations = chain.from_iterable(answer["sources_to_targets"]["durations"])
        return dict(zip(product(origins, targets), durations, strict=True))

    def path(self, origin: Point, target: Point) -> tuple[list[Point], list[float]] | None:
        """Its points, and the seconds from the first to each."""
        answer = self._ask(
            "route",
            locations=_places([origin, target]),
            format="osrm",  # The one format that has times for each point.
            directions_type="none",
            filters={"attributes": ["shape_attributes.time"], "action": "include"},
        )
        if answer is None:
            return None
        found = answer["routes"][0]
        points, steps = decode(found["geometry"]), found["legs"][0]["annotation"]["duration"]
        # The steps leave out the waiting at junctions, which the total has.
        stretch = found["duration"] / sum(steps) if any(steps) else 0.0
        seconds = [0.0, *(total * stretch for total in accumulate(steps))]
        return points, (seconds + seconds[-1:] * len(points))[: len(points)]

    def _ask(self, action: str, **request: Any) -> Any:
        request |= {"costing": "auto", "verbose": False}
        if self._avoided:
            request["exclude_locations"] = self._avoided
        return engine.ask(self.graph, action, request)


def _places(points: Sequence[Point]) -> list[dict[str, float]]:
    return [point._asdict() | {"search_cutoff": CUTOFF_M} for point in points]


def _foothold(edges: list[dict[str, Any]] | None) -> Foothold | None:
    if not edges:
        return None
    at = Point(edges[0]["correlated_lat"], edges[0]["correlated_lon"])
    return Foothold(at, frozenset(edge["way_id"] for edge in edges))
