"""What transport needs of a victim's record and the fold does not keep: when things were so."""

from collections.abc import Collection, Sequence
from datetime import datetime
from typing import NamedTuple
from uuid import UUID

from django.db.models import QuerySet

from incidents.kinds import Kind
from incidents.models import Event
from triage import victims
from triage.fold import Fact
from triage.kinds import MEASURED, MOVED, RETRACTED
from triage.models import VictimRow


class Sighting(NamedTuple):
    """Someone's word on where a victim was. A plan is none."""

    id: str
    at: datetime
    stage: str | None
    vehicle_id: str | None
    """For a loading."""
    names_hospital: bool
    hospital_id: str | None


def sightings(incident_id: UUID, tag: str) -> list[Sighting]:
    """The oldest first."""
    victim = victims.by_tag(incident_id, tag)
    return [
        Sighting(
            id,
            at,
            data["stage"],
            data.get("vehicle_id") if data["stage"] == "transport" else None,
            "hospital_id" in data,
            data.get("hospital_id"),
        )
        for at, id, _, _, data in _standing(incident_id, victim["tags"] if victim else [], MOVED)
        if "stage" in data
    ]


def ride(seen: Sequence[Sighting]) -> Sighting | None:
    """The loading into the vehicle that they are still in."""
    for sighting in reversed(seen):
        if sighting.stage != "transport":
            break
        if sighting.vehicle_id:
            return sighting
    return None


def measured_at(
    incident_id: UUID, states: Collection[victims.State]
) -> dict[str, dict[str, datetime]]:
    """By victim and vital, when the value that stands was taken."""
    victim_of = {tag: state["id"] for state in states for tag in state["tags"]}
    times: dict[str, dict[str, datetime]] = {state["id"]: {} for state in states}
    for fact in _standing(incident_id, victim_of, MEASURED):
        times[victim_of[fact.victim]].update(dict.fromkeys(fact.data, fact.at))
    return times


def retractions(incident_id: UUID, tags: Collection[str]) -> set[str]:
    """The ids of these victims' events that were entered in error."""
    events = _of_families(incident_id, tags).filter(kind=RETRACTED.name)
    return {data["event"] for data in events.values_list("data", flat=True)}


def _of_families(incident_id: UUID, tags: Collection[str]) -> QuerySet[Event]:
    rows = VictimRow.objects.filter(incident=incident_id)
    # A retraction may be on a tag that has been parted from the victim since.
    relatives = rows.filter(family__in=rows.filter(tag__in=list(tags)).values("family"))
    return Event.objects.filter(incident=incident_id, victim__in=relatives.values("tag"))


def _standing(incident_id: UUID, tags: Collection[str], kind: Kind) -> list[Fact]:
    events = _of_families(incident_id, tags).filter(kind__in=(kind.name, RETRACTED.name))
    fields = events.values_list("at", "id", "kind", "victim", "data")
    facts = [Fact(at, str(id), name, tag, data) for at, id, name, tag, data in fields]
    retracted = {fact.data["event"] for fact in facts if fact.kind == RETRACTED.name}
    own = (f for f in facts if f.kind == kind.name and f.victim in tags and f.id not in retracted)
    return sorted(own, key=lambda fact: (fact.at, fact.id))
