"""From a set of events to victims, whatever their order and however often they repeat.

frontend/src/domain/fold.ts is the same fold, and tests/vectors/fold.json holds the two equal.
What it reads of a kind of event, triage/gist.py must keep.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import datetime, timedelta
from operator import attrgetter
from typing import Any, NamedTuple

from triage.care import Injury, Treatment, tourniquet_since
from triage.heads import heads_of, shown
from triage.victim import Victim

_UNKNOWN = dict.fromkeys(Victim.model_fields)


class Fact(NamedTuple):
    """The part of an event that the fold reads."""

    at: datetime
    id: str
    kind: str
    victim: str
    data: Mapping[str, Any]


def fold(events: Iterable[Fact]) -> list[Victim]:
    return [victim for family in families(in_order(events)) for victim in fold_family(family)]


def in_order(events: Iterable[Fact]) -> list[Fact]:
    """Each once, by time and then by id."""
    return sorted({event.id: event for event in events}.values(), key=attrgetter("at", "id"))


def families(events: Sequence[Fact]) -> Iterable[list[Fact]]:
    """The events, grouped by tags that are linked or ever were. No family affects another.

    Within a family an event may name any other, so that a correction made while two tags were
    one victim still holds after they are parted.
    """
    return [its_events for _, its_events in _group(events, links=events)]


def tags_of(event: Fact) -> list[str]:
    return [event.victim, event.data["tag"]] if event.kind == "linked" else [event.victim]


def fold_family(events: Sequence[Fact]) -> Iterator[Victim]:
    """The victims of one family, whose events are in order."""
    retracted = {event.data["event"] for event in events if event.kind == "retracted"}
    standing = [e for e in events if e.kind != "retracted" and e.id not in retracted]
    standing_ids = {event.id for event in standing}
    replaces = {e.id: e.data.get("replaces", ()) for e in events if e.kind == "triaged"}
    for tags, own in _group(events, links=standing):
        yield _fold_victim(tags, own, [e for e in own if e.id in standing_ids], replaces)


def _fold_victim(
    tags: set[str],
    events: Sequence[Fact],
    standing: Sequence[Fact],
    replaces: Mapping[str, Sequence[str]],
) -> Victim:
    of_kind: defaultdict[str, list[Fact]] = defaultdict(list)
    for event in standing:
        of_kind[event.kind].append(event)

    def latest(*kinds: str) -> dict[str, Any]:
        return {k: v for kind in kinds for event in of_kind[kind] for k, v in event.data.items()}

    head_ids = heads_of([event.id for event in of_kind["triaged"]], replaces)
    heads = [event for event in of_kind["triaged"] if event.id in head_ids]
    categories = {head.data["category"] for head in heads}
    id = of_kind["linked"][0].victim if of_kind["linked"] else events[0].victim
    treatments = sorted(map(_treatment, of_kind["treated"]), key=lambda done: done.at)
    return Victim.model_validate(
        _UNKNOWN
        | latest("described", "moved")
        | {
            "id": id,
            "tags": [id, *sorted(tags - {id})],
            "category": shown(categories),
            "conflict": len(categories) > 1,
            "heads": [head.id for head in heads],
            "triaged_at": heads[-1].at if heads else None,
            "found_at": events[0].at,
            "withdrawn": all(map(_is_plan, standing))
            and any(event.kind == "registered" for event in events),
            "identity_confirmed": _is_confirmed(of_kind["described"]),
            "vitals": latest("measured"),
            "injuries": [Injury(id=event.id, **event.data) for event in of_kind["injured"]],
            "treatments": treatments,
            "tourniquet_since": tourniquet_since(treatments),
            "images": [event.id for event in of_kind["photographed"]],
        }
    )


def _is_plan(event: Fact) -> bool:
    """Who is to take a victim where. It is no sign that there is one."""
    return event.kind == "moved" and event.data.keys() <= {"vehicle_id", "hospital_id"}


def _is_confirmed(described: Sequence[Fact]) -> bool | None:
    """A confirmation is of the name as it then was, and must not pass to another."""
    for event in reversed(described):
        if event.data.keys() & {"identity_confirmed", "name", "surname"}:
            confirmed: bool | None = event.data.get("identity_confirmed")
            return confirmed
    return None


def _treatment(event: Fact) -> Treatment:
    return Treatment(
        id=event.id,
        at=event.at - timedelta(minutes=event.data.get("minutes_ago", 0)),
        measure=event.data["measure"],
        region=event.data.get("region"),
        detail=event.data.get("detail"),
    )


def _group(events: Sequence[Fact], links: Sequence[Fact]) -> list[tuple[set[str], list[Fact]]]:
    """`events` by the sets of tags that the `linked` events among `links` join."""
    joined: dict[str, set[str]] = {}
    for link in links:
        if link.kind == "linked":
            small, large = sorted((joined.setdefault(t, {t}) for t in tags_of(link)), key=len)
            if small is not large:
                large |= small
                joined.update(dict.fromkeys(small, large))
    groups: dict[int, tuple[set[str], list[Fact]]] = {}
    for event in events:
        tags = joined.setdefault(event.victim, {event.victim})
        groups.setdefault(id(tags), (tags, []))[1].append(event)
    return list(groups.values())
