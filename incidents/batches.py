"""A device's batch of events: each checked alone, set to the server's clock, and stored."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Self
from uuid import UUID

from accounts.access import Caller
from incidents import clock, journal
from incidents.kinds import KINDS
from incidents.models import Device
from incidents.shapes import Batch, NewEvent, Receipt, Result
from webapi.bodies import parse
from webapi.errors import Conflict, Forbidden, Invalid, Refusal

CLASH = Conflict("id: an event with this id and other content is already stored.")


@dataclass
class Delivery:
    """A batch that has been checked. `store` is all that is left for the writer's thread."""

    caller: Caller
    incident_id: UUID
    now: datetime
    offset: timedelta
    checked: list[tuple[str | None, journal.Draft | Refusal]]

    @classmethod
    def check(cls, caller: Caller, incident_id: UUID, body: object, now: datetime) -> Self:
        batch = parse(Batch, body)
        offset = clock.offset_of(batch.sent_at, now)
        checked: list[tuple[str | None, journal.Draft | Refusal]] = []
        for raw in batch.events:
            try:
                checked.append((id_of(raw), _draft(raw, caller, offset)))
            except Refusal as refusal:
                checked.append((id_of(raw), refusal))
        delivery = cls(caller, incident_id, now, offset, checked)
        drafts = delivery.drafts
        for draft, at in zip(drafts, clock.never_future([d.at for d in drafts], now), strict=True):
            draft.at = at
        return delivery

    @property
    def drafts(self) -> list[journal.Draft]:
        return [item for _, item in self.checked if isinstance(item, journal.Draft)]

    def store(self) -> Receipt:
        incident = journal.lock(self.incident_id)
        outcomes = iter(journal.append(incident, self.drafts, self.caller))
        self._note_device()
        results = []
        for sent_id, item in self.checked:
            if isinstance(item, Refusal):
                results.append(Result(id=sent_id, status="rejected", error=item.problem))
            elif (outcome := next(outcomes)) == "clash":
                results.append(Result(id=sent_id, status="rejected", error=CLASH.problem))
            else:
                results.append(Result(id=sent_id, status=outcome))
        return Receipt(results=results, now=self.now, clock_offset_s=self.offset.total_seconds())

    def _note_device(self) -> None:
        device = Device(
            incident_id=self.incident_id,
            token_id=self.caller.token_id,
            call_sign=self.caller.name,
            synced_at=self.now,
            clock_offset_s=self.offset.total_seconds(),
        )
        Device.objects.bulk_create(
            [device],
            update_conflicts=True,
            unique_fields=["incident", "token"],
            update_fields=["synced_at", "clock_offset_s"],
        )


def id_of(raw: object) -> str | None:
    """The id as it was sent, by which the sender finds the event even if the id is the fault."""
    sent = raw.get("id") if isinstance(raw, dict) else None
    return sent if isinstance(sent, str) and sent.isascii() and len(sent) <= 64 else None


def _draft(raw: object, caller: Caller, batch_offset: timedelta) -> journal.Draft:
    if not isinstance(raw, dict):
        raise Invalid("event: must be an object")
    event = parse(NewEvent, raw)
    if (kind := KINDS.get(event.kind)) is None:
        raise Invalid(f"kind: {event.kind} is not a kind of event")
    if caller.role not in kind.senders:
        raise Forbidden(f"kind: the role {caller.role} may not send {kind.name}")
    if kind.subject is None and event.victim:
        raise Invalid(f"victim: {kind.name} is not about a victim")
    try:
        victim = kind.subject(event.victim or "") if kind.subject else ""
    except ValueError as error:
        raise Invalid(f"victim: {error}") from error
    offset = batch_offset if event.offset_s is None else timedelta(seconds=event.offset_s)
    return journal.Draft(
        kind=kind,
        data=parse(kind.shape, event.data, under="data").stored(),
        victim=victim,
        id=event.id,
        at=event.at + offset,
        device_at=event.at,
        origin=event.origin,
    )
