"""Writing OpenStreetMap XML from positions in metres."""

from collections.abc import Sequence
from pathlib import Path
from xml.sax.saxutils import quoteattr

from maps.geometry import Plane

Tags = dict[str, str]


class OsmFile:
    def __init__(self, plane: Plane) -> None:
        self.plane = plane
        self.ids: dict[complex, int] = {}
        self.node_tags: dict[int, Tags] = {}
        self.ways: list[str] = []

    def node(self, at: complex, tags: Tags | None = None) -> int:
        """Ways that pass through the same position share a node, and so are joined."""
        number = self.ids.setdefault(at, len(self.ids) + 1)
        if tags:
            self.node_tags[number] = tags
        return number

    def way(self, line: Sequence[complex], tags: Tags) -> None:
        nodes = "".join(f'<nd ref="{self.node(at)}"/>' for at in line)
        self.ways.append(f'<way id="{len(self.ways) + 1}">{nodes}{_xml(tags)}</way>')

    def area(self, outline: Sequence[complex], tags: Tags) -> None:
        self.way([*outline, outline[0]], tags)

    def save(self, file: Path) -> None:
        lines = ['<?xml version="1.0" encoding="UTF-8"?>', '<osm version="0.6">']
        for at, number in self.ids.items():
            lat, lon = self.plane.point(at)
            tags = _xml(self.node_tags.get(number, {}))
            lines.append(f'<node id="{number}" lat="{lat:.7f}" lon="{lon:.7f}">{tags}</node>')
        file.write_text("\n".join([*lines, *self.ways, "</osm>"]), "utf-8")


def _xml(tags: Tags) -> str:
    return "".join(f'<tag k="{key}" v={quoteattr(value)}/>' for key, value in tags.items())
