"""What is sent for a span: the victims that it touched, as they were at its end."""

from collections.abc import Iterator
from copy import copy
from typing import NamedTuple
from uuid import uuid5

from pydantic_core import to_json

from exchange import records
from exchange.fhir import bundle
from exchange.records import Record, Scene
from exchange.tep import writing
from exchange.webhooks.cursors import Span
from incidents.relaying import RETIMED


class Message(NamedTuple):
    id: str
    part: str
    """The victim, where a span takes a message for each."""
    media_type: str
    body: bytes


def of(span: Span) -> Iterator[Message]:
    """Those that are not delivered yet."""
    cursor, webhook = span.cursor, span.cursor.subscription
    touched = _touched(span, webhook.identities)

    def message(media_type: str, body: bytes, part: str = "") -> Message:
        place = f"{cursor.incident_id} {cursor.epoch} {cursor.seq} {span.up_to} {part}"
        return Message(f"msg_{uuid5(webhook.id, place).hex}", part, media_type, body)

    if webhook.format == "json":
        yield message("application/json", _json(span, touched))
    elif webhook.format == "fhir" and touched:
        yield message(bundle.MEDIA_TYPE, b"".join(bundle.write(touched)))
    elif webhook.format == "tep":
        # TEP has no list of messages, and no way to take a patient back.
        for record in touched:
            if record.victim.id > cursor.part and not record.victim.withdrawn:
                yield message(writing.MEDIA_TYPE, writing.message(record), record.victim.id)


def _touched(span: Span, identities: bool) -> list[Record]:
    events = span.incident.events.filter(seq__gt=span.cursor.seq, seq__lte=span.up_to)
    tags = set(events.exclude(victim="").values_list("victim", flat=True))
    retimed = events.filter(victim="", kind=RETIMED.name).values_list("data", flat=True)
    tags.update(data["tag"] for data in retimed if data["tag"])
    as_it_was = copy(span.incident)
    as_it_was.seq = span.up_to
    found = records.of_tags(as_it_was, tags, identities=identities)
    return sorted(found, key=lambda record: record.victim.id)


def _json(span: Span, touched: list[Record]) -> bytes:
    incident = span.incident
    last = incident.events.filter(seq=span.up_to).values_list("received_at", flat=True).first()
    ends = {"closed_at": incident.closed_at, "anonymised_at": incident.anonymised_at}
    victims = [
        record.victim.model_dump(mode="json")
        | {
            "age_band": record.age_band,
            "vehicle": record.vehicle and record.vehicle.name,
            "hospital": record.hospital and record.hospital.name,
            "notes": record.notes,
        }
        for record in touched
    ]
    data = {
        "incident": Scene.of(incident)._asdict() | ends,
        "epoch": incident.epoch,
        "after": span.cursor.seq,
        "seq": span.up_to,
        "victims": victims,
    }
    timestamp = max(filter(None, (last, incident.anonymised_at)), default=incident.opened_at)
    return to_json({"type": "incident.updated", "timestamp": timestamp, "data": data})
