"""Where the map lies. An import makes a folder that never changes, and `current` names it.

The folder holds no absolute paths, so a copy of it works in another data folder.
"""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from django.conf import settings

from maps.shapes import MapInfo

POINTER = "current"
INFO = "map.json"
TILES = "base.pmtiles"
GAZETTEER = "gazetteer.sqlite3"
GRAPH = "graph"


@dataclass(frozen=True)
class Map:
    folder: Path
    info: MapInfo


@contextmanager
def gazetteer(folder: Path) -> Iterator[sqlite3.Connection]:
    address = f"{(folder / GAZETTEER).absolute().as_uri()}?immutable=1&mode=ro"
    with closing(sqlite3.connect(address, uri=True)) as database:
        yield database


def root() -> Path:
    return Path(settings.DATA_FOLDER) / "map"


def current(within: Path | None = None) -> Map | None:
    """Looked up at each call, which is how a running server finds a new map."""
    within = within or root()
    try:
        return _open(within / (within / POINTER).read_text("ascii").strip())
    except (OSError, ValueError):
        return None


@lru_cache(maxsize=2)
def _open(folder: Path) -> Map:
    return Map(folder, MapInfo.model_validate_json((folder / INFO).read_bytes()))
