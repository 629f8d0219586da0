"""What a backup takes from the data folder, beside the database."""

import os
import re
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path

from django.conf import settings

from backups.archive import CHUNK_BYTES, BackupError, Damaged, Reader, Writer
from maps import store

PREFIX = "files/"
SECRET_KEY = "secret-key"
# Not the server's own certificate, which is made anew, or a gateway's queue, which goes stale.
WHOLE = ("stable-name", "tls/authority.pem", "tls/larrey-ca.crt", "isan-keys")
_PLACES = (SECRET_KEY, *WHOLE, "map")
# No separator of any system, no drive, and nothing that begins with a dot.
_PART = re.compile(r"\w[\w.+-]{0,120}", re.ASCII)


def add(archive: Writer, folder: Path) -> None:
    archive.add(PREFIX + SECRET_KEY, [settings.SECRET_KEY.encode()])  # It may be in no file.
    for place in WHOLE:
        _add_all(archive, folder, folder / place)
    if present := store.current(folder / "map"):
        _add_all(archive, folder, present.folder)
        if store.current(folder / "map") != present:
            raise BackupError("A map was imported during the backup. Take it again.")
        archive.add(f"{PREFIX}map/{store.POINTER}", [present.folder.name.encode()])


def names_in(archive: Reader) -> list[str]:
    """Relative to the data folder, within which each is known to stay."""
    names = [n.removeprefix(PREFIX) for n in archive.manifest.members if n.startswith(PREFIX)]
    for name in names:
        if not _is_ours(name):
            raise Damaged(f"it names the file {name!r:.200}, which has no place in a data folder")
    if SECRET_KEY not in names:
        raise Damaged("it has no secret key")
    return names


def unpack(archive: Reader, into: Path) -> None:
    for name in names_in(archive):
        _make_folders(into / name)
        with open(into / name, "xb", opener=partial(os.open, mode=0o600)) as file:
            file.writelines(archive.chunks(PREFIX + name))
            file.flush()
            os.fsync(file.fileno())


@contextmanager
def moved(names: Iterable[str], source: Path, folder: Path, aside: Path) -> Iterator[None]:
    """Put the files in place. After a failure within, those that were there before are back."""
    with ExitStack() as undoing:
        changed = {folder}
        for name in names:
            target = folder / name
            if target.exists():
                _make_folders(aside / name)
                target.replace(aside / name)
                undoing.callback((aside / name).replace, target)
            for made in _make_folders(target):
                undoing.callback(made.rmdir)
                changed.add(made.parent)
            (source / name).replace(target)
            undoing.callback(target.unlink)
            changed.add(target.parent)
        for one in changed:
            sync(one)
        yield
        undoing.pop_all()


def sync(folder: Path) -> None:
    """Or a power cut could undo a renaming."""
    if os.name == "posix":
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def _add_all(archive: Writer, folder: Path, place: Path) -> None:
    for path in [place, *sorted(place.rglob("*"))]:
        name = path.relative_to(folder).as_posix()
        if path.is_file() and _is_ours(name):
            with path.open("rb") as file:
                archive.add(PREFIX + name, iter(partial(file.read, CHUNK_BYTES), b""))


def _is_ours(name: str) -> bool:
    is_placed = any(f"{name}/".startswith(f"{place}/") for place in _PLACES)
    return is_placed and len(name) < 250 and all(map(_PART.fullmatch, name.split("/")))


def _make_folders(file: Path) -> list[Path]:
    missing = [parent for parent in reversed(file.parents) if not parent.exists()]
    for parent in missing:
        parent.mkdir(mode=0o700)
    return missing
