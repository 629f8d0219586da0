"""Builds a map beside the old one, and swaps it in whole."""

import os
import secrets
import shutil
import sqlite3
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path

from filelock import BaseFileLock, FileLock, Timeout

from maps import store
from maps.importing import osm, ready
from maps.importing.errors import Unusable
from maps.importing.progress import Progress, Step
from maps.shapes import MapInfo

# By how a file begins. Apart from the first, they are osmium's names.
FORMATS = {
    b"PMTiles": "pmtiles",
    b"\x1f\x8b": "osm.gz",
    b"BZh": "osm.bz2",
}
START_BYTES = 1024


def import_map(
    source: Path,
    say: Progress = lambda line: None,
    *,
    into: Path | None = None,
    attribution: str | None = None,
    name: str | None = None,
) -> MapInfo:
    """Raises `Unusable`, and then the old map stands. `into` is the data folder's `map`."""
    root = (into or store.root()).absolute()
    name = (name or source.name).encode(errors="replace").decode()
    try:
        with source.open("rb") as file:
            file_format = format_of(file.read(START_BYTES))
        root.mkdir(parents=True, exist_ok=True)
        with _lock(root):
            try:
                return _replace(source, file_format, root, say, attribution, name)
            finally:
                _sweep(root)
    except Timeout as error:
        raise Unusable("Another import is running. Wait for it to end.") from error
    except (OSError, sqlite3.OperationalError) as error:
        raise Unusable(f"{getattr(error, 'strerror', None) or error}.") from error


def sweep_if_idle(root: Path) -> None:
    """A killed import leaves its half-built map, which may be gigabytes."""
    with suppress(Timeout), _lock(root):
        _sweep(root)


def format_of(content: bytes) -> str:
    """By its start. Raises `Unusable` unless this installation can import such a file."""
    if (file_format := _recognise(content[:START_BYTES])) != "pmtiles":
        osm.require_packages()
    return file_format


def _lock(root: Path) -> BaseFileLock:
    return FileLock(root / "import.lock", timeout=0)


def _recognise(start: bytes) -> str:
    if not start:
        raise Unusable("It is empty. Download it again.")
    if b"OSMHeader" in start[:20]:
        return "pbf"
    for mark, name in FORMATS.items():
        if start.startswith(mark):
            return name
    if b"<osm" in start.replace(b"\0", b""):
        return "osm"
    if start.startswith(b"PK"):
        raise Unusable("It is a ZIP archive. Unpack it, and import the .osm.pbf file.")
    if b"<html" in start.lower():
        raise Unusable("It is a web page, which a failed download may leave. Download it again.")
    raise Unusable("It is neither an OpenStreetMap extract (.osm.pbf, .osm) nor a .pmtiles file.")


def _replace(
    source: Path, file_format: str, root: Path, say: Progress, attribution: str | None, name: str
) -> MapInfo:
    version = secrets.token_hex(6)
    folder = root / version
    folder.mkdir()
    if file_format == "pmtiles":
        say(Step.COPYING)
        content = ready.adopt(source, folder, store.current(root))
    else:
        content = osm.build(source, file_format, folder, say)
    content["attribution"] = attribution or content["attribution"]
    info = MapInfo(version=version, name=name, imported_at=datetime.now(UTC), **content)
    (folder / store.INFO).write_text(info.model_dump_json(), "utf-8")
    pointer = folder / store.POINTER
    pointer.write_text(version, "ascii")
    # Or a power cut could leave the pointer on a map that is not all there.
    for path in folder.rglob("*"):
        if path.is_file():
            with path.open("r+b") as file:
                os.fsync(file.fileno())
    pointer.replace(root / store.POINTER)
    return info


def _sweep(root: Path) -> None:
    """Removes the old map, and whatever a failed or killed import has left."""
    held = store.current(root)
    for folder in root.iterdir():
        if folder.is_dir() and not (held and folder == held.folder):
            shutil.rmtree(folder, ignore_errors=True)
