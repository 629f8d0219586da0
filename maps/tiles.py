"""Reading a PMTiles file. The package's own reader parses the directories anew for each tile."""

from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from pmtiles.tile import (
    Compression,
    deserialize_directory,
    deserialize_header,
    find_tile,
    zxy_to_tileid,
)

HEADER_BYTES = 127
DEEPEST_DIRECTORY = 4


class Tile(NamedTuple):
    content: bytes
    gzipped: bool


def read(file: Path, z: int, x: int, y: int) -> Tile | None:
    header = _header(file)
    if not (header["min_zoom"] <= z <= min(header["max_zoom"], 31) and max(x, y) < 2**z):
        return None
    tile_id = zxy_to_tileid(z, x, y)
    offset, length = header["root_offset"], header["root_length"]
    for _ in range(DEEPEST_DIRECTORY):
        if (entry := find_tile(_directory(file, offset, length), tile_id)) is None:
            break
        if entry.run_length:
            content = _bytes(file, header["tile_data_offset"] + entry.offset, entry.length)
            return Tile(content, header["tile_compression"] == Compression.GZIP)
        offset, length = header["leaf_directory_offset"] + entry.offset, entry.length
    return None


@lru_cache(maxsize=2)
def _header(file: Path) -> Any:
    return deserialize_header(_bytes(file, 0, HEADER_BYTES))


@lru_cache(maxsize=32)
def _directory(file: Path, offset: int, length: int) -> Any:
    return deserialize_directory(_bytes(file, offset, length))


def _bytes(file: Path, offset: int, length: int) -> bytes:
    with file.open("rb") as opened:
        opened.seek(offset)
        return opened.read(length)
