"""A ready PMTiles file as the base map."""

import html
import re
import shutil
import zlib
from pathlib import Path
from typing import Any

from pmtiles.reader import Reader
from pmtiles.tile import Compression, deserialize_directory

from maps import store
from maps.importing.errors import Unusable

MAX_BYTES = 8 * 2**30
TILE_TYPES = ("mvt", "png", "jpeg", "webp", "avif")


def adopt(source: Path, folder: Path, old: store.Map | None) -> dict[str, Any]:
    """Fills `folder`, and gives what `MapInfo` says of it. The old addresses and roads stay."""
    if source.stat().st_size > MAX_BYTES:
        raise Unusable(
            f"It is larger than {MAX_BYTES // 2**30} GiB. Cut your region out with "
            "`pmtiles extract`."
        )
    try:
        content = _describe(source)
    except (ValueError, LookupError, TypeError, AttributeError, EOFError, zlib.error) as error:
        raise Unusable(f"It is cut short or damaged ({error}). Download it again.") from error
    shutil.copyfile(source, folder / store.TILES)
    has_roads = old is not None and old.info.routing
    if old and has_roads:
        shutil.copyfile(old.folder / store.GAZETTEER, folder / store.GAZETTEER)
        shutil.copytree(old.folder / store.GRAPH, folder / store.GRAPH)
    return content | {"routing": has_roads, "addresses": has_roads}


def _describe(source: Path) -> dict[str, Any]:
    with source.open("rb") as file:

        def read(offset: int, length: int) -> bytes:
            if offset + length > source.stat().st_size:
                raise EOFError("it ends too soon")
            file.seek(offset)
            return file.read(length)

        if read(7, 1) != b"\x03":
            raise Unusable("It is not PMTiles version 3. Run `pmtiles convert` on it.")
        reader = Reader(read)
        header = reader.header()
        if header["internal_compression"] != Compression.GZIP or header["tile_compression"] not in (
            Compression.NONE,
            Compression.GZIP,
        ):
            raise Unusable("It uses a compression other than gzip.")
        read(header["tile_data_offset"] + header["tile_data_length"] - 1, 1)
        deserialize_directory(read(header["root_offset"], header["root_length"]))
        metadata = reader.metadata()
    if (tile_type := header["tile_type"].name.lower()) not in TILE_TYPES:
        raise Unusable(f"Its tiles are none of {', '.join(TILE_TYPES)}.")
    credit = html.unescape(re.sub(r"<[^>]*>", "", metadata.get("attribution", "")))
    return {
        "bounds": [header[f"{e}_e7"] / 1e7 for e in ("min_lon", "min_lat", "max_lon", "max_lat")],
        "min_zoom": header["min_zoom"],
        "max_zoom": header["max_zoom"],
        "attribution": " ".join(credit.split())[:300],
        "tile_type": tile_type,
        "tile_schema": "larrey" if metadata.get("name") == "larrey" else "other",
        "layers": [str(layer["id"]) for layer in metadata.get("vector_layers", [])],
    }
