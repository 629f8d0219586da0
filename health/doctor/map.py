from collections.abc import Iterator
from contextlib import suppress

from django.db import Error as DatabaseFailure

from health.doctor import database
from health.doctor.findings import fault, note, ok, warning
from health.shapes import Diagnosis
from incidents.models import Incident
from maps import routing, store
from maps.engine import engine


def look() -> Iterator[Diagnosis]:
    held = store.current()
    if not (store.root() / store.POINTER).exists():
        yield note(
            "There is no map. Positions show on a blank ground, and routes are straight.",
            "Import one beforehand, under Map on the start page.",
        )
    elif held is None or not _is_whole(held):
        yield fault("The map is damaged.", "Import it again, under Map on the start page.")
    else:
        yield ok(
            "The map {name} was imported on {day}.",
            name=held.info.name,
            day=f"{held.info.imported_at:%Y-%m-%d}",
        )
        yield from _routing(held)
        if database.exists():
            with suppress(DatabaseFailure):  # That has a finding of its own.
                yield from _coverage(held)


def _is_whole(held: store.Map) -> bool:
    try:
        with (held.folder / store.TILES).open("rb") as tiles:
            has_tiles = tiles.read(7) == b"PMTiles"
    except OSError:
        return False
    return has_tiles and (not held.info.routing or (held.folder / store.GRAPH).exists())


def _routing(held: store.Map) -> Iterator[Diagnosis]:
    if not routing.can_use(held):
        yield note(
            "Travel times are straight lines.",
            "For roads, install `larrey[maps]` and import an OpenStreetMap extract.",
        )
    elif engine.is_resting:
        yield warning(
            "Routing has just failed, so travel times are straight lines.",
            "It starts again by itself. If it keeps failing, import the map again.",
        )


def _coverage(held: store.Map) -> Iterator[Diagnosis]:
    west, south, east, north = held.info.bounds
    open_ones = Incident.objects.filter(closed_at=None)
    if count := open_ones.exclude(lat__range=(south, north), lon__range=(west, east)).count():
        yield warning(
            "Open incidents that lie outside the map: {count}.",
            "Check their positions, or import a map of that area.",
            count=count,
        )
