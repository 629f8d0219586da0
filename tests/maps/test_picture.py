from io import BytesIO

import pytest
from PIL import Image, ImageColor
from pmtiles.tile import Compression, TileType
from pmtiles.writer import write

from maps import addresses, picture, store
from maps.geometry import Point
from maps.importing.swap import import_map
from maps.picture import base, overlay, sheet
from tests.maps.trips import TRIPS


def drawn(*args):
    return Image.open(BytesIO(picture.draw(*args)))


def shows(image, x, y, colour):
    return image.getpixel((x, y)) == pytest.approx(ImageColor.getrgb(colour), abs=30)


@pytest.fixture
def texts(monkeypatch):
    """All that is written on the sheet."""
    written, text = [], sheet.ImageDraw.ImageDraw.text

    def note(pen, at, words, *more, **named):
        written.append(words)
        text(pen, at, words, *more, **named)

    monkeypatch.setattr(sheet.ImageDraw.ImageDraw, "text", note)
    return written


def test_the_point_lies_on_its_street_with_a_scale_and_the_credit(use_map, texts):
    use_map("town")
    [street, *_] = addresses.search("Castle Street")
    paper = sheet.Sheet(at := Point(street.lat, street.lon), 100)

    assert base.draw(paper, store.current())
    image = drawn(at, 100, store.current())

    assert paper.image.getpixel((800, 600)) == (255, 255, 255)
    # 400 m from top to bottom, so 100 m are 150 pixels.
    assert shows(image, 400, 300, overlay.MARK)
    assert shows(image, 400, 151, overlay.MARK) or shows(image, 400, 150, overlay.MARK)
    assert {"Castle Street", "100 m", store.current().info.attribution} <= set(texts)


@pytest.mark.parametrize(
    ("lat", "lon", "radius_m"), [(0, 0, 0), (90, 180, 5), (-90, -180, 4e7), (-17, 180, 3000)]
)
def test_off_the_map_there_is_a_grid_anywhere_on_earth(use_map, texts, lat, lon, radius_m):
    use_map("town")

    assert shows(drawn(Point(lat, lon), radius_m, store.current()), 400, 300, overlay.MARK)
    assert "No map of this place" in texts
    assert sum(text.endswith("°") for text in texts) >= 4


@pytest.mark.parametrize(
    ("tile_type", "is_sound"), [(TileType.PNG, True), (TileType.PNG, False), (TileType.MVT, False)]
)
def test_a_ready_map_of_pictures_is_drawn_and_a_damaged_tile_left_out(
    tmp_path, texts, tile_type, is_sound
):
    Image.new("RGB", (256, 256), "teal").save(png := BytesIO(), "PNG")
    with write(tmp_path / "aerial.pmtiles") as writer:
        writer.write_tile(0, png.getvalue() if is_sound else b"\x1a\xff\xff")
        header = {"tile_type": tile_type, "tile_compression": Compression.NONE}
        writer.finalize(header, {"attribution": "© Survey"})
    import_map(tmp_path / "aerial.pmtiles", into=tmp_path / "map")

    image = drawn(TRIPS["town"][0], 10, store.current(tmp_path / "map"))

    assert shows(image, 600, 400, "teal") == ("© Survey" in texts) == is_sound
