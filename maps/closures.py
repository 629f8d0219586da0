"""Reading the road closures."""

import sqlite3
from contextlib import suppress
from functools import lru_cache
from pathlib import Path

from django.utils import timezone
from pydantic import TypeAdapter

from maps import store
from maps.barriers import Barrier, barriers
from maps.models import Closure
from maps.shapes import ClosureInfo, ClosurePart

# In force or planned, in each of the two worlds. Every one of them slows every route.
MOST_CLOSURES = 1000

PARTS = TypeAdapter(list[ClosurePart])


def listed(exercise: bool) -> list[ClosureInfo]:
    """Those that have not ended: the real ones, and in an exercise its own too."""
    held = store.current()
    return [info(closure, held) for closure in Closure.objects.standing(exercise)]


def info(closure: Closure, held: store.Map | None) -> ClosureInfo:
    roads = None
    if held and held.info.routing:
        with suppress(sqlite3.OperationalError):  # An import has just replaced the map.
            roads = sorted({barrier.road for barrier in barriers_of(closure.parts, held.folder)})
    in_force = closure.starts_at is None or closure.starts_at <= timezone.now()
    return ClosureInfo.of(closure, parts=_parts(closure.parts), roads=roads, in_force=in_force)


def in_force(exercise: bool, held: store.Map) -> list[Barrier]:
    drawn = Closure.objects.in_force(exercise).values_list("parts", flat=True)
    return [barrier for parts in drawn for barrier in barriers_of(parts, held.folder)]


@lru_cache(maxsize=4 * MOST_CLOSURES)
def barriers_of(parts: str, folder: Path) -> list[Barrier]:
    with store.gazetteer(folder) as gazetteer:
        return [barrier for part in _parts(parts) for barrier in barriers(gazetteer, part)]


@lru_cache(maxsize=2 * MOST_CLOSURES)
def _parts(parts: str) -> list[ClosurePart]:
    return PARTS.validate_json(parts)
