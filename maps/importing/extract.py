"""One pass over an OpenStreetMap extract, which feeds the base map and the gazetteer."""

import json
from collections.abc import Callable, Iterable
from pathlib import Path
from statistics import fmean
from typing import IO, Any

import osmium
from osmium.osm import Area, Node, NodeRef, Way

from maps.geometry import Point
from maps.importing import layers
from maps.importing.gazetteer import LANDMARKS, Gazetteer

KEYS = [*LANDMARKS, "addr:housenumber", "healthcare", "highway", "waterway"]
REPORT_EVERY = 50_000


def as_pbf(source: Path, file_format: str, target: Path) -> None:
    with osmium.SimpleWriter(target) as writer:
        osmium.apply(osmium.io.Reader(osmium.io.File(str(source), file_format)), writer)


def declared_bounds(pbf: Path) -> list[float] | None:
    with osmium.io.Reader(pbf, osmium.osm.NOTHING) as reader:
        box = reader.header().box()
    if not box.valid():
        return None
    return [box.bottom_left.lon, box.bottom_left.lat, box.top_right.lon, box.top_right.lat]


def read(pbf: Path, features: IO[str], gazetteer: Gazetteer, count: Callable[[int], None]) -> None:
    """Writes GeoJSON lines for tippecanoe to `features`."""

    def draw(drawn: layers.Drawn, kind: str, coordinates: Any) -> None:
        feature = {
            "type": "Feature",
            "tippecanoe": {"layer": drawn.layer, "minzoom": drawn.min_zoom},
            "properties": {name: value for name, value in drawn.properties.items() if value},
            "geometry": {"type": kind, "coordinates": coordinates},
        }
        features.write(json.dumps(feature, ensure_ascii=False) + "\n")

    def spot(tags: layers.Tags, at: Point) -> None:
        gazetteer.add_spot(tags, at)
        for label in layers.labels(tags):
            draw(label, "Point", (at.lon, at.lat))

    objects = osmium.FileProcessor(pbf).with_areas(osmium.filter.KeyFilter(*KEYS))
    for number, item in enumerate(objects.with_filter(osmium.filter.KeyFilter(*KEYS)), 1):
        if number % REPORT_EVERY == 0:
            count(number)
        # A closed way comes twice: lines are taken from the way, and all else from its area.
        if isinstance(item, Way):
            if not any(key in item.tags for key in ("highway", "railway", "waterway")):
                continue
            tags, line = dict(item.tags), _positions(item.nodes)
            if len(line) > 1 and (drawn := layers.line(tags)):
                draw(drawn, "LineString", line[::-1] if tags.get("oneway") == "-1" else line)
                if drawn.layer == "roads":
                    points = [Point(lat, lon) for lon, lat in line]
                    for_cars = drawn.properties["class"] != "path"
                    gazetteer.add_way(item.id, tags, points, for_cars=for_cars)
        elif isinstance(item, Area):
            tags = dict(item.tags)
            polygons = [
                [_positions(ring) for ring in (outer, *item.inner_rings(outer))]
                for outer in item.outer_rings()
            ]
            if not polygons:  # Its outline crosses itself, or leaves the extract.
                continue
            if drawn := layers.area(tags):
                draw(drawn, "MultiPolygon", polygons)
            lons, lats = zip(*max((rings[0] for rings in polygons), key=len)[1:], strict=True)
            spot(tags, Point(round(fmean(lats), 7), round(fmean(lons), 7)))
        elif isinstance(item, Node) and item.location.valid():
            spot(dict(item.tags), Point(item.lat, item.lon))


def _positions(nodes: Iterable[NodeRef]) -> list[tuple[float, float]]:
    """A way that leaves the extract names nodes that are not in it."""
    locations = (node.location for node in nodes)
    return [(at.lon, at.lat) for at in locations if at.valid()]
