"""Victims as GeoJSON (RFC 7946). One with no position is a feature with no geometry."""

from collections.abc import Iterable, Iterator

from pydantic_core import to_json

from exchange.records import Record, Scene
from exchange.sheets.columns import Layout


def write(scene: Scene, records: Iterable[Record], layout: Layout) -> Iterator[bytes]:
    incident = {name: getattr(scene, name) for name in ("id", "name", "exercise", "isans")}
    yield b'{"type":"FeatureCollection","incident":' + to_json(incident) + b',"features":['
    for number, record in enumerate(records):
        yield (b",\n" if number else b"\n") + to_json(_feature(record, layout))
    yield b"\n]}\n"


def _feature(record: Record, layout: Layout) -> dict[str, object]:
    properties = {column.key: column.value(record, layout.zone) for column in layout.columns}
    lon, lat = properties.pop("lon"), properties.pop("lat")
    return {
        "type": "Feature",
        "id": record.victim.id,
        "geometry": None if lat is None else {"type": "Point", "coordinates": [lon, lat]},
        "properties": properties,
    }
