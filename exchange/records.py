"""What every format writes from: a victim, with the incident and the events behind its values."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any, NamedTuple
from uuid import UUID

from django.db.models import QuerySet

from exchange.stations import Station, Stations
from incidents.kinds import KINDS, anonymous
from incidents.models import Incident
from triage import ages
from triage.fold import Fact, families, fold
from triage.models import VictimRow
from triage.victim import Victim
from webapi.errors import NotFound

FAMILIES_AT_ONCE = 250


class Scene(NamedTuple):
    """An incident, as others are told of it."""

    id: UUID
    name: str
    lat: float
    lon: float
    exercise: bool
    opened_at: datetime
    isans: list[str]

    @classmethod
    def of(cls, incident: Incident) -> "Scene":
        isans = list(incident.isans.values_list("text", flat=True))
        where = (incident.lat, incident.lon)
        return cls(incident.id, incident.name, *where, incident.exercise, incident.opened_at, isans)


@dataclass(frozen=True)
class Record:
    victim: Victim
    incident: Scene
    vehicle: Station | None
    hospital: Station | None
    age_band: str | None
    """Such as "30–39", where the exact age is withheld or erased. `victim.age` is then null."""
    events: Sequence[Fact]
    """Of all its tags, in time order, with those that were retracted."""
    retracted: Collection[str]

    def standing(self, kind: str) -> list[Fact]:
        return [e for e in self.events if e.kind == kind and e.id not in self.retracted]

    def source(self, kind: str, field: str) -> Fact | None:
        """The event that gave a field its value, as in `source("measured", "spo2")`."""
        return next((e for e in reversed(self.standing(kind)) if field in e.data), None)

    @property
    def notes(self) -> list[str]:
        return [event.data["text"] for event in self.standing("noted")]

    @property
    def updated_at(self) -> datetime:
        return self.events[-1].at


def of_incident(
    incident: Incident, *, identities: bool = True, withdrawn: bool = False
) -> Iterator[Record]:
    """Its victims as they were at `incident.seq`, whatever is written while they are read.

    They come by tag, linked ones at their first. Memory holds the tags, and one chunk of events.
    """
    found = _read(incident, incident.victims.all(), identities)
    return (record for record in found if withdrawn or not record.victim.withdrawn)


def of_tags(incident: Incident, tags: Collection[str], *, identities: bool = True) -> list[Record]:
    """The victims that events on `tags` may have changed: also the parted and the withdrawn."""
    their_families = incident.victims.filter(tag__in=tags).values("family")
    return list(_read(incident, incident.victims.filter(family__in=their_families), identities))


def of_victim(incident: Incident, tag: str, *, identities: bool = True) -> Record | None:
    relatives = of_tags(incident, [tag], identities=identities)
    return next((record for record in relatives if tag in record.victim.tags), None)


def one(
    incident: Incident, tag: str, *, identities: bool = True, withdrawn: bool = False
) -> Record:
    """The victim that a route names, or a 404."""
    record = of_victim(incident, tag, identities=identities)
    if record is None or (record.victim.withdrawn and not withdrawn):
        raise NotFound(f"This incident has no victim with the tag {tag}.")
    return record


def _read(incident: Incident, rows: QuerySet[VictimRow], identities: bool) -> Iterator[Record]:
    # Folded anew and not taken from the rows, which may be ahead of the events read beside them.
    scene, stations = Scene.of(incident), Stations(incident.id)
    exact_ages = identities and not incident.anonymised_at
    for tags in _chunks(rows):
        events = incident.events.filter(victim__in=tags, seq__lte=incident.seq)
        facts = sorted(
            Fact(at, str(id), kind, tag, data)
            for at, id, kind, tag, data in events.values_list("at", "id", "kind", "victim", "data")
        )
        if not identities:
            facts = [_without_identity(fact, stations) for fact in facts]
        chunk = [
            record
            for family in families(facts)
            for record in _records(family, scene, stations, exact_ages)
        ]
        yield from sorted(chunk, key=lambda record: min(record.victim.tags))


def _chunks(rows: QuerySet[VictimRow]) -> Iterator[list[str]]:
    tags_of: defaultdict[str, list[str]] = defaultdict(list)
    for family, tag in rows.values_list("family", "tag"):
        tags_of[family].append(tag)
    names = sorted(tags_of)
    for start in range(0, len(names), FAMILIES_AT_ONCE):
        yield [tag for name in names[start : start + FAMILIES_AT_ONCE] for tag in tags_of[name]]


def _records(
    family: Sequence[Fact], scene: Scene, stations: Stations, exact_ages: bool
) -> Iterable[Record]:
    retracted = {fact.data["event"] for fact in family if fact.kind == "retracted"}
    for victim in fold(family):
        band = None
        if victim.age is not None and not exact_ages:
            band, victim.age = ages.band_name(victim.age), None
        yield Record(
            victim,
            scene,
            stations.vehicle(victim.vehicle_id),
            stations.hospital(victim.hospital_id),
            band,
            [fact for fact in family if fact.victim in victim.tags],
            retracted,
        )


def _without_identity(fact: Fact, stations: Stations) -> Fact:
    """What anonymising would leave, and of a move also what nobody typed."""
    kind, data = anonymous(KINDS.get(fact.kind), fact.data)
    if kind == "moved":
        data |= _untyped(fact.data, stations)
    return fact._replace(kind=kind, data=data)


def _untyped(moved: Mapping[str, Any], stations: Stations) -> dict[str, Any]:
    kept = {name: moved[name] for name in ("lat", "lon") if name in moved}
    for name, find in (("vehicle_id", stations.vehicle), ("hospital_id", stations.hospital)):
        if name in moved:
            station = find(moved[name])
            kept[name] = moved[name] if station and station.registered else None
    return kept
