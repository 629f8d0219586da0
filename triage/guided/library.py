"""The protocols of this server: those that come with it, and those that were added."""

from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

from django.db import IntegrityError, transaction
from django.db.models import QuerySet

from triage.guided.protocol import Protocol
from triage.guided.reading import protocol_in, text_of
from triage.models import ProtocolFile
from webapi.errors import Conflict, NotFound

BUILT_IN_FOLDER = Path(__file__).parent.parent / "protocols"
# Every tablet keeps them all.
MOST_ADDED = 30


class Held(NamedTuple):
    protocol: Protocol
    text: str
    added_by: str | None = None
    """None for one that is built in."""


_read = lru_cache(maxsize=2 * MOST_ADDED)(protocol_in)


@cache
def built_in() -> dict[str, Held]:
    texts = [text_of(path.read_bytes()) for path in sorted(BUILT_IN_FOLDER.glob("*.toml"))]
    return {held.protocol.name: held for held in (Held(protocol_in(t), t) for t in texts)}


def current() -> list[Held]:
    """The highest version of each."""
    offered = ProtocolFile.objects.filter(removed=False)
    versions = offered.order_by("name", "version").values_list("name", "id")
    added = ProtocolFile.objects.filter(id__in=dict(versions).values()).order_by("name")
    return [*built_in().values(), *map(_held, added)]


def named(name: str, version: int | None = None) -> Held:
    if (held := built_in().get(name)) and version in (None, held.protocol.version):
        return held
    files = _versions(name)
    if file := (files.filter(version=version) if version else files.filter(removed=False)).last():
        return _held(file)
    which = f"version {version} of the protocol" if version else "protocol"
    raise NotFound(f'There is no {which} "{name[:80]}".')


def check(content: bytes) -> Held:
    """Refuses all that `add` would refuse."""
    text = text_of(content)
    protocol = _read(text)
    name = protocol.name
    if name in built_in():
        raise Conflict(f'name: "{name}" is built in. Give yours another name, such as "{name}-2".')
    latest = dict(ProtocolFile.objects.order_by("version").values_list("name", "version"))
    if protocol.version <= latest.get(name, 0):
        raise Conflict(
            f'version: "{name}" is already here in version {latest[name]}, which triages may'
            f" refer to. Give a changed file version = {latest[name] + 1}."
        )
    others = [held.protocol for held in current() if held.protocol.name != name]
    if len(others) - len(built_in()) >= MOST_ADDED:
        raise Conflict(f"name: this server already has {MOST_ADDED} added protocols, its most.")
    # Responders and commanders tell protocols apart by title alone.
    for other in others:
        if _as_read(other.title) == _as_read(protocol.title):
            raise Conflict(f'title: "{other.title}" is the title of "{other.name}". Take another.')
    return Held(protocol, text)


def add(content: bytes, added_by: str) -> Held:
    protocol, text, _ = check(content)
    file = ProtocolFile(name=protocol.name, version=protocol.version, text=text, added_by=added_by)
    try:
        with transaction.atomic():
            file.save()
    except IntegrityError as error:
        raise Conflict(f"version: someone has just added {file}.") from error
    return _held(file)


def remove(name: str) -> Held:
    """No longer offer it. Its versions stay, since triages refer to them."""
    held = named(name)
    if held.added_by is None:
        raise Conflict(f'"{name}" is built in, and cannot be removed.')
    _versions(name).update(removed=True)
    return held


def _versions(name: str) -> QuerySet[ProtocolFile]:
    # PostgreSQL fails on a NUL character, where it should find nothing.
    return ProtocolFile.objects.filter(name=name.replace("\0", "?")).order_by("version")


def _as_read(title: str) -> list[str]:
    return title.casefold().split()


def _held(file: ProtocolFile) -> Held:
    return Held(_read(file.text), file.text, file.added_by)
