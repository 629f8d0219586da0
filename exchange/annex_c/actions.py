from collections.abc import Iterable, Iterator, Mapping
from copy import copy
from typing import Any

from accounts.access import Caller
from exchange import records
from exchange.annex_c import attributes
from exchange.annex_c.shapes import CwaUpdate
from exchange.records import Record
from incidents import journal, writer
from incidents.models import Incident
from transport.models import Hospital, Vehicle
from triage import kinds
from triage.actions import drafts_of
from triage.shapes import Description, VictimChange
from triage.victim import Vitals
from webapi.bodies import parse
from webapi.errors import Invalid

_ATTRIBUTE_OF = {"category": "status", "vehicle_id": "vector", "hospital_id": "transport"}


def update(sent: CwaUpdate, caller: Caller) -> None:
    """Store what differs from the present record, so that a client can send back all it got."""

    def job() -> None:
        incident = journal.lock(sent.incident_id)
        record = records.one(incident, sent.victim_id)
        if sent.id and sent.id not in record.victim.tags:
            raise Invalid(f"ID: {sent.id} is not a tag of {sent.victim_id}, and cannot be changed")
        present = attributes.values(record)
        given = sent.model_dump(mode="json", exclude_unset=True)
        read = _as_last_known(incident, sent, caller) or present
        changed = {k: v for k, v in given.items() if v not in (present.get(k), read.get(k))}
        if sent.seq is None and "images" in given:  # No client makes that key up: it was read.
            changed = {k: v for k, v in changed.items() if not _may_be_stale(record, k, v)}
        journal.append(incident, list(_drafts(incident, sent.victim_id, changed, present)), caller)

    writer.write(job)


def _as_last_known(incident: Incident, sent: CwaUpdate, caller: Caller) -> dict[str, Any] | None:
    """What the client read, and over it what it has written since without reading again."""
    if sent.seq is None or sent.seq >= incident.seq:
        return None
    as_it_was = copy(incident)
    as_it_was.seq = sent.seq
    if (record := records.of_victim(as_it_was, sent.victim_id)) is None:
        return None
    known = attributes.values(record)
    since = incident.events.filter(victim__in=record.victim.tags, seq__gt=sent.seq)
    for own in since.filter(device=caller.token_id).order_by("seq"):
        known |= {_ATTRIBUTE_OF.get(field, field): value for field, value in own.data.items()}
    return known


def _may_be_stale(record: Record, name: str, value: object) -> bool:
    """A pulse, a place or a category can come again, so of those only a blank is doubted."""
    return value is None or any(
        (event.kind, event.data.get(name)) == (kinds.DESCRIBED.name, value)
        for event in record.events
    )


def _drafts(
    incident: Incident, tag: str, changed: Mapping[str, Any], present: Mapping[str, Any]
) -> Iterator[journal.Draft]:
    change = {name: changed[name] for name in Description.model_fields if name in changed}
    # White is what a client sends back that read the victim before the first triage.
    if changed.get("status") != "white":
        change["category"] = changed.get("status")
    yield from drafts_of(VictimChange(**change), incident, tag)
    readings = {name: changed.get(name) for name in Vitals.model_fields}
    if measured := {name: value for name, value in readings.items() if value is not None}:
        yield journal.Draft(kinds.MEASURED, measured, tag)
    if moved := _moved(incident, changed, present):
        yield journal.Draft(kinds.MOVED, parse(kinds.MovedData, moved).stored(), tag)


def _moved(
    incident: Incident, changed: Mapping[str, Any], present: Mapping[str, Any]
) -> dict[str, Any]:
    moved = {name: changed[name] for name in ("stage", "zone") if name in changed}
    if changed.keys() & {"lat", "lon"}:
        moved |= {name: changed.get(name, present[name]) for name in ("lat", "lon")}
    ours = {"exercise": incident.exercise, "retired": False}
    for key, field, register in (
        ("vector", "vehicle_id", Vehicle.objects.filter(**ours)),
        ("transport", "hospital_id", Hospital.objects.filter(**ours)),
    ):
        if key in changed and (id := _id(key, changed[key], register)) != present[field]:
            moved[field] = id
    return moved


def _id(key: str, said: str | None, register: Iterable[Hospital | Vehicle]) -> str | None:
    """Another agency's vehicle or hospital has no id here, and goes by its name."""
    if said is None:
        return None
    ids = [str(s.id) for s in register if said.casefold() in (str(s.id), str(s).casefold())]
    if len(ids) > 1:
        raise Invalid(f"{key.title()}: several are called {said}. Give an id: {', '.join(ids[:5])}")
    return ids[0] if ids else said
