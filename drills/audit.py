"""Holds what tablets were told and what screens show against what the servers have. It is pure."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from datetime import datetime
from itertools import pairwise
from typing import Any, NamedTuple

from triage.fold import Fact, fold

Json = Mapping[str, Any]


class Holdings(NamedTuple):
    """What one site serves at the end."""

    journal: Sequence[Json]
    victims: Sequence[Json]
    photos: Collection[str]
    """The ids of those that could be fetched."""
    screens: Sequence[Sequence[Json]]
    """Each of its screens' copy of the journal."""


class Findings(NamedTuple):
    lost: int
    duplicates: int
    wrong_screens: int
    undelivered: int


def audit(
    recorded: Iterable[Json], acknowledged: Collection[str], sites: Sequence[Holdings]
) -> Findings:
    events = {event["id"]: event for event in recorded}
    promised = [events[id] for id in acknowledged]
    return Findings(
        lost=len({id for site in sites for id in _lost(promised, site)}),
        duplicates=sum(_duplicates(events, site.journal) for site in sites),
        wrong_screens=sum(
            not _is_right(screen, site, sites) for site in sites for screen in site.screens
        ),
        undelivered=len(events) - len(promised),
    )


def longest_gap(moments: Iterable[float], start: float, end: float) -> float:
    """The longest stretch between `start` and `end` with none of `moments` in it."""
    within = sorted(moment for moment in moments if start < moment < end)
    return max(later - earlier for earlier, later in pairwise([start, *within, end]))


def longest_wait(since: Mapping[str, float], until: Mapping[str, float], end: float) -> float:
    """Over all events in `since`. One that `until` lacks has waited to the `end`."""
    return max([0, *(until.get(id, end) - moment for id, moment in since.items())])


def _lost(promised: Iterable[Json], site: Holdings) -> Iterable[str]:
    entries = {entry["id"]: entry for entry in site.journal}
    for event in promised:
        entry = entries.get(event["id"])
        lacks_photo = event["kind"] == "photographed" and event["id"] not in site.photos
        if entry is None or lacks_photo or not _says(entry, event):
            yield event["id"]


def _says(entry: Json, event: Json) -> bool:
    """The server may fill in defaults."""
    same_data = all(entry["data"].get(name) == value for name, value in event["data"].items())
    return same_data and (entry["kind"], entry["victim"]) == (event["kind"], event["victim"])


def _duplicates(recorded: Collection[str], journal: Sequence[Json]) -> int:
    """Only tablets write of victims here, so an id that none of them made is a copy too."""
    counts = Counter(entry["id"] for entry in journal if entry["victim"] is not None)
    return sum(count - (id in recorded) for id, count in counts.items())


def _is_right(screen: Sequence[Json], own: Holdings, sites: Sequence[Holdings]) -> bool:
    """It has its own site's journal, and works out the victims that every site lists."""
    numbers = [entry["seq"] for entry in screen]
    if list(screen) != list(own.journal) or numbers != list(range(1, len(screen) + 1)):
        return False
    facts = [
        Fact(datetime.fromisoformat(e["at"]), e["id"], e["kind"], e["victim"], e["data"])
        for e in screen
        if e["victim"] is not None
    ]
    shown = _by_id(victim.model_dump(mode="json") for victim in fold(facts))
    return all(shown == _by_id(site.victims) for site in sites)


def _by_id(victims: Iterable[Json]) -> list[Json]:
    return sorted(victims, key=lambda victim: victim["id"])
