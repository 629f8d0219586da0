"""The schema of the base map's tiles: what an OpenStreetMap object becomes, and from which zoom.

    roads         lines            class (a value of ROADS), name, oneway (true, along the line)
    rail          lines            class (rail, tram)
    water         lines and areas  class (a key of WATERWAYS, or lake for every area), name
    green         areas            class (a value of GREEN), name
    buildings     areas            name
    places        points           class (a key of PLACES), name
    housenumbers  points           number

A property that has no value is left out. Beyond MAX_ZOOM a client enlarges the last tiles.
"""

from collections.abc import Mapping
from typing import NamedTuple

MIN_ZOOM, MAX_ZOOM = 6, 15
LAYERS = ["roads", "rail", "water", "green", "buildings", "places", "housenumbers"]

Tags = Mapping[str, str]

ROADS = {
    "motorway": ("motorway", 6),
    "trunk": ("trunk", 6),
    "primary": ("primary", 8),
    "secondary": ("secondary", 9),
    "tertiary": ("tertiary", 10),
    **dict.fromkeys(["residential", "unclassified", "living_street", "road"], ("minor", 12)),
    "service": ("service", 14),
    "track": ("track", 13),
    **dict.fromkeys(["pedestrian", "footway", "cycleway", "path", "steps"], ("path", 14)),
}
RAIL = {
    **dict.fromkeys(["rail", "narrow_gauge"], ("rail", 9)),
    **dict.fromkeys(["tram", "light_rail"], ("tram", 13)),
}
WATERWAYS = {"river": 8, "canal": 10, "stream": 13}
GREEN = {
    **dict.fromkeys(["forest", "wood", "scrub"], ("wood", 9)),
    **dict.fromkeys(["park", "garden", "cemetery", "village_green", "allotments"], ("park", 11)),
    **dict.fromkeys(["grass", "meadow", "grassland", "recreation_ground", "pitch"], ("grass", 12)),
}
PLACES = {
    "city": 6,
    "town": 7,
    "village": 10,
    "suburb": 11,
    "hamlet": 12,
    "neighbourhood": 13,
    "hospital": 12,
    "station": 13,
}


class Drawn(NamedTuple):
    layer: str
    min_zoom: int
    properties: dict[str, str | bool | None]


def line(tags: Tags) -> Drawn | None:
    if road := ROADS.get(tags.get("highway", "").removesuffix("_link")):
        implied = road[0] == "motorway" or tags.get("junction") == "roundabout"
        oneway = tags.get("oneway", "yes" if implied else "no") in ("yes", "true", "1", "-1")
        name = tags.get("name") or tags.get("ref")
        return Drawn("roads", road[1], {"class": road[0], "name": name, "oneway": oneway})
    if tags.get("tunnel", "no") != "no":
        return None
    if rail := RAIL.get(tags.get("railway", "")):
        return Drawn("rail", 14 if "service" in tags else rail[1], {"class": rail[0]})
    if zoom := WATERWAYS.get(tags.get("waterway", "")):
        return Drawn("water", zoom, {"class": tags["waterway"], "name": tags.get("name")})
    return None


def area(tags: Tags) -> Drawn | None:
    name = tags.get("name")
    if tags.get("building", "no") != "no":
        return Drawn("buildings", 14, {"name": name})
    uses = [tags.get(key) for key in ("natural", "leisure", "landuse", "waterway")]
    if {"water", "reservoir", "riverbank"}.intersection(uses):
        return Drawn("water", 8, {"class": "lake", "name": name})
    for use in uses:
        if green := GREEN.get(use or ""):
            return Drawn("green", green[1], {"class": green[0], "name": name})
    return None


def labels(tags: Tags) -> list[Drawn]:
    """For a point, or the middle of an area."""
    drawn = []
    if number := tags.get("addr:housenumber"):
        drawn.append(Drawn("housenumbers", MAX_ZOOM, {"number": number}))
    kind = tags.get("place") or tags.get("amenity") or tags.get("railway", "")
    if kind in PLACES and "name" in tags:
        drawn.append(Drawn("places", PLACES[kind], {"class": kind, "name": tags["name"]}))
    return drawn
