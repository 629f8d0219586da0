"""Writes the database that address search and closures read."""

import sqlite3
from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path

from maps import spelling
from maps.geometry import Point, encode
from maps.importing.layers import Tags

TABLES = """
    PRAGMA journal_mode = OFF;
    CREATE TABLE entries (key, kind, name, number, numbers, postcode, city, lat, lon);
    CREATE TABLE towns (name, lat, lon, reach_m);
    CREATE TABLE hospitals (name, lat, lon, emergency);
    CREATE TABLE roads (id INTEGER PRIMARY KEY, name, polyline);
    CREATE VIRTUAL TABLE road_boxes USING rtree (id, south, north, west, east);
"""
INDEXES = """
    CREATE INDEX entries_by_key ON entries (key);
    CREATE INDEX towns_by_lat ON towns (lat);
    CREATE TABLE names (key PRIMARY KEY) WITHOUT ROWID;
    INSERT INTO names SELECT DISTINCT key FROM entries WHERE key != '';
"""
# How far from its centre an address with no town of its own is taken to belong to a settlement.
REACH_M = {"city": 10_000, "town": 4000, "village": 1500, "hamlet": 500}
# What makes a named object a place that someone may search for.
LANDMARKS = (
    "aeroway",
    "amenity",
    "building",
    "historic",
    "landuse",
    "leisure",
    "natural",
    "place",
    "railway",
    "shop",
    "tourism",
)

_key = lru_cache(maxsize=4096)(spelling.key)


class Gazetteer:
    def __init__(self, file: Path) -> None:
        self.database = sqlite3.connect(file)
        self.database.executescript(TABLES)
        self.addresses = self.roads = 0

    def add_spot(self, tags: Tags, at: Point) -> None:
        street = tags.get("addr:street") or tags.get("addr:place")
        if street and (number := tags.get("addr:housenumber")):
            self._add_entry("address", street, tags, at, number)
            self.addresses += 1
        if not (name := tags.get("name")) or not any(key in tags for key in LANDMARKS):
            return
        self._add_entry("place", name, tags, at)
        if reach_m := REACH_M.get(tags.get("place", "")):
            self._insert("towns", name, *at, reach_m)
        if "hospital" in (tags.get("amenity"), tags.get("healthcare")):
            emergency = {"yes": True, "no": False}.get(tags.get("emergency", ""))
            self._insert("hospitals", name, *at, emergency)

    def add_way(self, way_id: int, tags: Tags, points: Sequence[Point], *, for_cars: bool) -> None:
        names = [tags[key] for key in ("name", "ref") if key in tags]
        for name in names:
            self._add_entry("street", name, tags, points[len(points) // 2])
        if for_cars:
            lats, lons = zip(*points, strict=True)
            self._insert("roads", way_id, names[0] if names else "", encode(points))
            self._insert("road_boxes", way_id, min(lats), max(lats), min(lons), max(lons))
            self.roads += 1

    def finish(self) -> list[float]:
        """Gives the bounds of the roads: west, south, east, north."""
        self.database.executescript(INDEXES)
        query = "SELECT min(west), min(south), max(east), max(north) FROM road_boxes"
        return list(self.database.execute(query).fetchone())

    def close(self) -> None:
        self.database.close()

    def _add_entry(self, kind: str, name: str, tags: Tags, at: Point, number: str = "") -> None:
        numbers = f" {' '.join(spelling.house_numbers(number))} " if number else ""
        postcode = tags.get("addr:postcode") or tags.get("postal_code", "")
        city = tags.get("addr:city", "")
        self._insert("entries", _key(name), kind, name, number, numbers, postcode, city, *at)

    def _insert(self, table: str, *values: object) -> None:
        marks = ", ".join("?" * len(values))
        self.database.execute(f"INSERT OR REPLACE INTO {table} VALUES ({marks})", values)
