"""An incident's append-only journal: the one way in which anything about it is written."""

import uuid
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, Literal, NamedTuple
from uuid import UUID

from django.db import transaction
from django.dispatch import Signal
from django.utils import timezone

from accounts.access import Caller
from incidents import bulk
from incidents.kinds import Kind, Projection, anonymous
from incidents.models import Event, Incident
from incidents.shapes import Entry, Origin
from webapi.lookup import one

# Sent with `incident_id` after a commit. Only a hint to read the journal: it carries nothing.
committed = Signal()

Outcome = Literal["stored", "duplicate", "clash"]
ToProject = dict[Projection, list[Event]]


class Author(NamedTuple):
    """Who writes where no caller does: the server, or a tag whose frame it has verified."""

    name: str
    token_id: None = None


Writer = Caller | Author

SERVER = Author("Larrey")


@dataclass
class Draft:
    """A checked event that is not stored yet."""

    kind: Kind
    data: dict[str, Any]
    victim: str = ""
    id: UUID = field(default_factory=uuid.uuid4)
    at: datetime = field(default_factory=timezone.now)
    device_at: datetime | None = None
    origin: Origin | None = None


def lock(incident_id: UUID) -> Incident:
    """The incident, held until the transaction ends so that its events are numbered in turn."""
    return one(Incident.objects.select_for_update(), id=incident_id)


def append(incident: Incident, drafts: Sequence[Draft], caller: Writer) -> list[Outcome]:
    """Store the drafts that are new, and update the rows that derive from them.

    Call it within `writer.write`, with an incident from `lock`.
    """
    return append_all(incident, [(drafts, caller)])[0]


def append_all(
    incident: Incident, writes: Sequence[tuple[Sequence[Draft], Writer]]
) -> list[list[Outcome]]:
    """As `append` for each write in turn, at about the cost of one."""
    ids = [draft.id for drafts, _ in writes for draft in drafts]
    stored = bulk.select(Event, ["id", "kind", "victim", "data"], incident.id, id=ids)
    known = {id: content for id, *content in stored}
    outcomes: list[list[Outcome]] = []
    events: list[Event] = []
    to_project: ToProject = defaultdict(list)
    for drafts, caller in writes:
        now = timezone.now()
        outcomes.append([])
        for draft in drafts:
            content = [draft.kind.name, draft.victim, draft.data]
            if draft.id in known:
                # Anonymising has left nothing to compare with, and a refusal would strand it.
                same = known[draft.id] == content or incident.anonymised_at
                outcomes[-1].append("duplicate" if same else "clash")
                continue
            known[draft.id] = content
            outcomes[-1].append("stored")
            incident.seq += 1
            events.append(_stamp(draft, incident, caller, now))
            if draft.kind.project:
                to_project[draft.kind.project].append(events[-1])
    if events:
        bulk.insert(Event, [vars(event) for event in events])
        bulk.update(incident, "seq")
        for project, its_events in to_project.items():
            project(incident, its_events)
        transaction.on_commit(lambda: committed.send(None, incident_id=incident.id), robust=True)
    return outcomes


def read(incident_id: UUID, *, after: int, up_to: int, limit: int) -> list[Entry]:
    events = Event.objects.filter(incident=incident_id, seq__gt=after, seq__lte=up_to)
    return [
        Entry(**row | {"victim": row["victim"] or None, "relayed_by": row["relayed_by"] or None})
        for row in events.order_by("seq").values(*Entry.model_fields)[:limit]
    ]


def _stamp(draft: Draft, incident: Incident, caller: Writer, now: datetime) -> Event:
    kind, data = draft.kind.name, draft.data
    if incident.anonymised_at:
        kind, data = anonymous(draft.kind, data)
    return Event(
        incident_id=incident.id,
        seq=incident.seq,
        id=draft.id,
        kind=kind,
        victim=draft.victim,
        data=data,
        at=draft.at,
        device_at=draft.device_at or draft.at,
        received_at=now,
        author=draft.origin.author if draft.origin else caller.name,
        device=draft.origin.device if draft.origin else caller.token_id,
        relayed_by=caller.name if draft.origin else "",
        late=incident.closed_at is not None,
    )
