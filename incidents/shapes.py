from datetime import datetime
from typing import Annotated, Any, Literal
from uuid import UUID

from pydantic import AfterValidator, Field, PlainValidator, StringConstraints, model_validator

import isan
from accounts.shapes import Session
from webapi.errors import Problem
from webapi.shapes import (
    NULL_IS_DEFAULT,
    Flag,
    Instant,
    Latitude,
    Line,
    Longitude,
    Name,
    Number,
    Shape,
    Title,
    within,
)

MAX_BATCH = 5000
_TWO_CENTURIES_S = 200 * 366 * 86400


def _strict_isan(text: str) -> str:
    return str(isan.parse(text))


IsanText = Annotated[str, StringConstraints(max_length=1000), AfterValidator(_strict_isan)]
Seq = Annotated[int, within(0, 2**53)]


class NewIncident(Shape):
    name: Title
    lat: Latitude
    lon: Longitude
    exercise: Annotated[Flag, NULL_IS_DEFAULT] = False
    id: UUID | None = None
    """To rebuild an incident that tablets already know."""
    opened_at: Instant | None = None
    isans: Annotated[list[IsanText], Field(max_length=1000)] = []
    """ISANs that it already has. With none, one is made."""


class PostedIncident(NewIncident):
    closed_at: Instant | None = None
    """To rebuild one that was closed. A time in the future is taken as now."""


class IncidentChange(Shape):
    name: Title | None = None
    lat: Latitude | None = None
    lon: Longitude | None = None
    exercise: Flag | None = None
    closed: Flag | None = None


class Anonymising(Shape):
    name: Title
    """The incident's name, as proof that this one is meant."""


class IncidentInfo(Shape):
    id: UUID
    name: str
    lat: float
    lon: float
    exercise: bool
    opened_at: datetime
    closed_at: datetime | None
    anonymised_at: datetime | None
    """Once it is set, drop any copy of the journal, and do not send it again."""
    isans: list[str]
    epoch: UUID
    seq: int


class Incidents(Shape):
    incidents: list[IncidentInfo]


class IncidentSearch(Shape):
    isan: IsanText | None = None
    """Only the incident with this ISAN."""


class NewIsan(Shape):
    isan: IsanText


class Origin(Shape):
    """Who recorded an event that someone else delivers."""

    author: Name
    device: UUID | None = None


class NewEvent(Shape):
    id: UUID
    kind: Name
    victim: Line | None = None
    at: Instant
    """When it happened, by the clock of the device that recorded it."""
    data: Annotated[dict[str, Any], NULL_IS_DEFAULT] = {}
    """Depends on `kind`: see the schemas whose names end in `Data`."""
    offset_s: Annotated[Number, within(-_TWO_CENTURIES_S, _TWO_CENTURIES_S)] | None = None
    """What to add to `at`, where the batch's own clock does not apply to this event."""
    origin: Origin | None = None

    @model_validator(mode="before")
    @classmethod
    def without_stamps(cls, event: dict[str, Any]) -> dict[str, Any]:
        """Stamps are the server's to make. An entry read from a journal is sent on as relayed."""
        own = {k: v for k, v in event.items() if k not in _STAMPS}
        if "received_at" not in event:
            return own
        return {"origin": {k: event.get(k) for k in Origin.model_fields}, "offset_s": 0} | own


UncheckedEvent = Annotated[object, PlainValidator(lambda raw: raw, json_schema_input_type=NewEvent)]


class Batch(Shape):
    sent_at: Instant
    """Now, by the sender's clock."""
    events: Annotated[list[UncheckedEvent], Field(max_length=MAX_BATCH)]
    """Each is judged alone. An empty list tells the server that the device is there."""


class Result(Shape):
    id: str | None
    status: Literal["stored", "duplicate", "rejected"]
    error: Problem | None = Field(default=None, exclude_if=lambda error: error is None)


class Receipt(Shape):
    results: list[Result]
    now: datetime
    """The server's time on receiving the batch."""
    clock_offset_s: float
    """What was added to the batch's times. Other than 0, the sender's clock is wrong."""


class Entry(Shape):
    """An event as the journal holds it."""

    seq: int
    id: UUID
    kind: str
    victim: str | None
    data: dict[str, Any]
    at: datetime
    """When it happened, corrected to the server's clock."""
    device_at: datetime
    received_at: datetime
    author: str
    device: UUID | None
    relayed_by: str | None
    """Who delivered it, if not its author. The author is then only claimed."""
    late: bool
    """It arrived after the incident was closed."""


_STAMPS = Entry.model_fields.keys() - NewEvent.model_fields.keys()


class Cursor(Shape):
    after: Seq | None = None
    """The last `seq` already held."""


class PageCursor(Cursor):
    limit: Annotated[int, within(1, 2**53)] | None = None
    """At most so many events. No page has more than 1,000."""


class JournalPage(Shape):
    events: list[Entry]
    seq: int
    """Continue from here. Below the `after` that was asked for, the journal was replaced."""
    epoch: UUID
    more: bool


class JoinCode(Shape):
    code: str | None
    """Null while the incident has no valid code."""
    expires_at: datetime | None


class Join(Shape):
    code: Name
    call_sign: Name


class Joined(Shape):
    session: Session
    incident: IncidentInfo


class DeviceInfo(Shape):
    id: UUID
    call_sign: str
    is_guest: bool
    in_browser: bool
    has_access: bool
    joined_at: datetime
    synced_at: datetime | None
    clock_offset_s: float


class Devices(Shape):
    devices: list[DeviceInfo]
