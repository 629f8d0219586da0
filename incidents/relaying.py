"""Entries of another server's journal, taken into ours with their authors and both their times."""

import uuid
from collections.abc import Callable, Iterator, Sequence
from datetime import datetime
from typing import Any
from uuid import UUID

from pydantic import ConfigDict

from accounts.access import Caller
from incidents import clock, journal
from incidents.batches import CLASH, id_of
from incidents.kinds import KINDS, EventData, Kind, register, unchanged
from incidents.models import Event, Incident
from incidents.shapes import Batch, Origin, Receipt, Result
from webapi.bodies import parse
from webapi.errors import Forbidden, Invalid, Refusal
from webapi.shapes import Instant, Line, Name, Shape

Checked = journal.Draft | Refusal


class Carried(Shape):
    """What travels of an entry. The rest of it is the other server's own stamp."""

    model_config = ConfigDict(extra="ignore")

    id: UUID
    kind: Name
    victim: Line | None = None
    data: dict[str, Any]
    at: Instant
    device_at: Instant
    author: Name
    device: UUID | None = None


class RetimedData(EventData):
    """Written by a server that learns from another that it has an event too late."""

    event: UUID
    tag: Name | None
    """That event's `victim`. A retiming has none of its own, since no fold reads it."""
    was: Instant
    at: Instant


def _retime(incident: Incident, retimings: Sequence[Event]) -> None:
    to_project: journal.ToProject = {}
    for retiming in retimings:
        at = datetime.fromisoformat(retiming.data["at"])
        for event in incident.events.filter(id=retiming.data["event"], at__gt=at):
            event.at = at
            event.save(update_fields=["at"])
            if (kind := KINDS.get(event.kind)) and kind.project and kind is not RETIMED:
                to_project.setdefault(kind.project, []).append(event)
    for project, events in to_project.items():
        project(incident, events)


RETIMED = register(
    Kind("retimed", RetimedData, project=_retime, survives=unchanged(*RetimedData.model_fields))
)


def prepare(
    caller: Caller, incident_id: UUID, body: object, now: datetime
) -> Callable[[], Receipt]:
    """Headquarters' side of `POST /incidents/{id}/events`: check, and give the writer its job."""
    entries = parse(Batch, body).events
    checked = [check(entry) for entry in entries]
    drafts = [item for item in checked if isinstance(item, journal.Draft)]
    # A scene's fast clock must not outlast every correction made here. Two clocks never agree to
    # the second, and without the leeway each event would be retimed.
    times = clock.never_future([draft.at for draft in drafts], now + clock.MOST_DELAY)
    for draft, at in zip(drafts, times, strict=True):
        draft.at = at

    def job() -> Receipt:
        results = store(journal.lock(incident_id), entries, checked, caller)
        return Receipt(results=results, now=now, clock_offset_s=0)

    return job


def check(entry: object) -> Checked:
    try:
        return _draft(parse(Carried, entry))
    except Refusal as refusal:
        return refusal


def store(
    incident: Incident, entries: Sequence[object], checked: Sequence[Checked], by: journal.Writer
) -> list[Result]:
    """Within a write, with an incident from `journal.lock`."""
    drafts = [item for item in checked if isinstance(item, journal.Draft)]
    # A retiming folds a history anew, and must not meet a link there that no row knows of yet.
    drafts.sort(key=lambda draft: draft.kind is RETIMED)
    outcomes = journal.append(incident, drafts, by)
    known = [d for d, outcome in zip(drafts, outcomes, strict=True) if outcome == "duplicate"]
    if known and not incident.anonymised_at:
        journal.append(incident, list(_retimings(incident, known)), by)
    outcome_of = dict(zip(map(id, drafts), outcomes, strict=True))
    results = []
    for entry, item in zip(entries, checked, strict=True):
        outcome = item if isinstance(item, Refusal) else outcome_of[id(item)]
        if isinstance(outcome, Refusal) or outcome == "clash":
            refusal = outcome if isinstance(outcome, Refusal) else CLASH
            results.append(Result(id=id_of(entry), status="rejected", error=refusal.problem))
        else:
            results.append(Result(id=id_of(entry), status=outcome))
    return results


def _draft(entry: Carried) -> journal.Draft:
    if (kind := KINDS.get(entry.kind)) is None:
        raise Invalid(f"kind: this version of Larrey does not know {entry.kind}")
    if not kind.travels:
        raise Forbidden(f"kind: {kind.name} stays with the server that wrote it")
    if kind.subject is None and entry.victim:
        raise Invalid(f"victim: {kind.name} is not about a victim")
    try:
        victim = kind.subject(entry.victim or "") if kind.subject else ""
    except ValueError as error:
        raise Invalid(f"victim: {error}") from error
    data = parse(kind.shape, entry.data, under="data").stored()
    origin = Origin(author=entry.author, device=entry.device)
    return journal.Draft(kind, data, victim, entry.id, entry.at, entry.device_at, origin)


def _retimings(incident: Incident, known: Sequence[journal.Draft]) -> Iterator[journal.Draft]:
    """A tablet that delivers to both servers is corrected by each. The earlier time stands."""
    ours = dict(incident.events.filter(id__in=[d.id for d in known]).values_list("id", "at"))
    for draft in known:
        if draft.at < (was := ours[draft.id]) and draft.kind is not RETIMED:
            data = RetimedData(event=draft.id, tag=draft.victim or None, was=was, at=draft.at)
            # The same on every server that comes to this conclusion.
            id = uuid.uuid5(draft.id, f"{was.timestamp()}/{draft.at.timestamp()}")
            yield journal.Draft(RETIMED, data.stored(), id=id)
