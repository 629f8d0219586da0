"""A device's batch of events: each checked alone, set to the server's clock, and stored."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Self
from uuid import UUID

from accounts.access import Caller
from incidents import bulk, clock, journal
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
        return store_all([self])[0]

    def receipt(self, outcomes: Iterator[journal.Outcome]) -> Receipt:
        results = []
        for sent_id, item in self.checked:
            if isinstance(item, Refusal):
                results.append(Result(id=sent_id, status="rejected", error=item.problem))
            elif (outcome := next(outcomes)) == "clash":
                results.append(Result(id=sent_id, status="rejected", error=CLASH.problem))
            else:
                results.append(Result(id=sent_id, status=outcome))
        return Receipt(results=results, now=self.now, clock_offset_s=self.offset.total_seconds())


def store_all(deliveries: Sequence[Delivery]) -> list[Receipt]:
    """Deliveries to one incident, within a write."""
    incident = journal.lock(deliveries[0].incident_id)
    outcomes = journal.append_all(incident, [(it.drafts, it.caller) for it in deliveries])
    _note_devices(deliveries)
    return [it.receipt(iter(own)) for it, own in zip(deliveries, outcomes, strict=True)]


def _note_devices(deliveries: Sequence[Delivery]) -> None:
    devices = {
        it.caller.token_id: {
            "incident_id": it.incident_id,
            "token_id": it.caller.token_id,
            "call_sign": it.caller.name,
            "joined_at": it.now,
            "synced_at": it.now,
            "clock_offset_s": it.offset.total_seconds(),
        }
        for it in deliveries
    }
    bulk.insert(
        Device,
        list(devices.values()),
        unique=["incident_id", "token_id"],
        update=["synced_at", "clock_offset_s"],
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
