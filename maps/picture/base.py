"""The imported map's tiles, on a sheet."""

import math
import zlib
from collections.abc import Iterator
from contextlib import suppress
from io import BytesIO
from itertools import pairwise, product

from PIL import Image, ImageDraw

from maps import store, tiles
from maps.geometry import METRES_PER_DEGREE, Point
from maps.picture import vector_tile
from maps.picture.sheet import HEIGHT, INK, MIDDLE, MUTED, WHITE, WIDTH, Sheet, xy
from maps.picture.vector_tile import AREAS, LINES, POINTS, Feature

MOST_TILES = 42
MOST_TILE_BYTES = 16 * 2**20
MOST_LABELS = 300
VECTOR_PIXELS, RASTER_PIXELS = 1024, 512
LAST_LATITUDE = 85.05

# Ours first. The rest are what OpenMapTiles, Protomaps and Shortbread call the same.
LAYERS = {
    "green": ["green", "park"],
    "water": ["water", "water_polygons", "ocean", "waterway", "water_lines"],
    "buildings": ["buildings", "building"],
    "roads": ["roads", "transportation", "streets"],
    "street_names": ["transportation_name", "street_labels"],
    "rail": ["rail"],
    "places": ["places", "place", "place_labels"],
    "numbers": ["housenumbers"],
}
ROLE_OF = {layer: role for role, layers in LAYERS.items() for layer in layers}
FILLS = {"green": "#d9e6d6", "water": "#bdd7e5", "buildings": "#d3d9dc"}
KERB = "#aebbc0"
ROAD_WIDTH_M = {
    **dict.fromkeys(["motorway", "trunk", "highway"], 16),
    **dict.fromkeys(["primary", "secondary", "tertiary", "major_road"], 12),
    **dict.fromkeys(["minor", "minor_road", "residential", "unclassified"], 8),
    "service": 4,
}

Features = dict[str, list[Feature]]


def draw(sheet: Sheet, held: store.Map) -> bool:
    """Whether the map has anything to show there."""
    features: Features = {role: [] for role in LAYERS}
    has_pictures = False
    for z, x, y in _in_sight(sheet, held):
        corner = sheet.pixel(_corner(z, x, y))
        size = sheet.pixel(_corner(z, x + 1, y + 1)) - corner
        # A tile that is damaged, or that an import has just replaced, stays blank.
        with suppress(OSError, ValueError, LookupError, zlib.error, Image.DecompressionBombError):
            if (tile := tiles.read(held.folder / store.TILES, z, x % 2**z, y)) is None:
                continue
            content = tile.content
            if tile.gzipped:
                content = zlib.decompressobj(31).decompress(content, MOST_TILE_BYTES)
            if held.info.tile_type == "mvt":
                for layer, feature in vector_tile.read(content, ROLE_OF, corner, size):
                    if _is_in_sight(feature):
                        features[ROLE_OF[layer]].append(feature)
            else:
                _paste(sheet, content, corner, size)
                has_pictures = True
    _paint(sheet, features)
    _name(sheet, features)
    return has_pictures or any(features.values())


def _in_sight(sheet: Sheet, held: store.Map) -> list[tuple[int, int, int]]:
    if abs(sheet.centre.lat) > LAST_LATITUDE:
        return []
    around_m = 360 * METRES_PER_DEGREE * math.cos(math.radians(sheet.centre.lat))
    pixels = VECTOR_PIXELS if held.info.tile_type == "mvt" else RASTER_PIXELS
    fitting = round(math.log2(around_m / (pixels * sheet.metres_per_pixel)))
    z = min(max(fitting, held.info.min_zoom), held.info.max_zoom)
    (west, north), (east, south) = (_tile_at(z, sheet.point(at)) for at in (0, 2 * MIDDLE))
    columns, rows = range(west, east + 1), range(north, south + 1)
    if len(columns) * len(rows) > MOST_TILES:
        return []
    return [(z, x, y) for x, y in product(columns, rows)]


def _tile_at(z: int, point: Point) -> tuple[int, int]:
    lat = math.radians(min(max(point.lat, -LAST_LATITUDE), LAST_LATITUDE))
    x, y = (point.lon + 180) / 360, (1 - math.asinh(math.tan(lat)) / math.pi) / 2
    return math.floor(x * 2**z), math.floor(y * 2**z)


def _corner(z: int, x: int, y: int) -> Point:
    lat = math.atan(math.sinh(math.pi * (1 - 2 * y / 2**z)))
    return Point(math.degrees(lat), 360 * x / 2**z - 180)


def _is_in_sight(feature: Feature) -> bool:
    points = [at for path in feature.paths for at in path]
    xs, ys = [at.real for at in points], [at.imag for at in points]
    return bool(points) and max(xs) > 0 and min(xs) < WIDTH and max(ys) > 0 and min(ys) < HEIGHT


def _paste(sheet: Sheet, content: bytes, corner: complex, size: complex) -> None:
    """By a transform, since an enlarged tile can be far larger than the sheet."""
    picture = Image.open(BytesIO(content), formats=["PNG", "JPEG", "WEBP", "AVIF"]).convert("RGBA")
    across, down = picture.width / size.real, picture.height / size.imag
    matrix = (across, 0, -corner.real * across, 0, down, -corner.imag * down)
    fitted = picture.transform(
        sheet.image.size, Image.Transform.AFFINE, matrix, Image.Resampling.BILINEAR
    )
    sheet.image.paste(fitted, mask=fitted)


def _paths(features: list[Feature], shape: int) -> Iterator[tuple[dict[str, str], list[complex]]]:
    for feature in features:
        for path in feature.paths if feature.shape == shape else ():
            if len(path) >= shape:  # One point, two for a line, three for a ring.
                yield feature.properties, path


def _paint(sheet: Sheet, features: Features) -> None:
    def line(path: list[complex], colour: str, width: float) -> None:
        sheet.pen.line([xy(at) for at in path], colour, round(width), joint="curve")
        for end in (path[0], path[-1]) if width > 4 else ():
            sheet.pen.circle(xy(end), width / 2 - 1, colour)

    for role, colour in FILLS.items():
        mask = Image.new("1", sheet.image.size)
        pen = ImageDraw.Draw(mask)
        for _, ring in _paths(features[role], AREAS):
            # A hole runs the other way round.
            turn = sum((a.conjugate() * b).imag for a, b in pairwise([*ring, ring[0]]))
            pen.polygon([xy(at) for at in ring], int(turn > 0))
        sheet.image.paste(colour, mask=mask)
    for _, path in _paths(features["water"], LINES):
        line(path, FILLS["water"], max(5 / sheet.metres_per_pixel, 3))
    roads = []
    for properties, path in _paths(features["roads"], LINES):
        if width_m := ROAD_WIDTH_M.get(properties.get("class") or properties.get("kind", "")):
            roads.append((path, max(width_m / sheet.metres_per_pixel, width_m / 3)))
        else:
            line(path, KERB, 2)
    for colour, edge in ((KERB, 4), (WHITE, 0)):
        for path, width in roads:
            line(path, colour, width + edge)
    for _, path in _paths(features["rail"], LINES):
        line(path, "#8a9aa0", 2)


def _name(sheet: Sheet, features: Features) -> None:
    """Where there is no room for all, those nearest the point win."""

    def spots(role: str, key: str) -> list[tuple[str, complex, complex]]:
        return [(p.get(key, ""), path[0], 1) for p, path in _paths(features[role], POINTS)]

    streets = [
        (properties.get("name", ""), a + (b - a) * share, b - a)
        for properties, path in _paths(features["roads"] + features["street_names"], LINES)
        for a, b in pairwise(path)
        for share in (0.2, 0.5, 0.8)
        if abs(b - a) > 50
    ]
    numbers = spots("numbers", "number") if sheet.metres_per_pixel < 0.5 else []
    for candidates, size, colour in (
        (spots("places", "name"), 30, INK),
        (streets, 24, INK),
        (numbers, 18, MUTED),
    ):
        written: set[str] = set()
        named = sorted((c for c in candidates if c[0]), key=lambda c: abs(c[1] - MIDDLE))
        for text, at, along in named[:MOST_LABELS]:
            is_new = text not in written or candidates is numbers
            if is_new and sheet.label(text, at, size, colour, along):
                written.add(text)
