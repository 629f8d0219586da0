from datetime import datetime
from typing import Annotated, Literal
from uuid import UUID

from pydantic import AfterValidator, Field, StringConstraints

from alerts.cars.msd import Msd
from alerts.cars.shapes import Outcome
from incidents.shapes import IsanText
from transport.shapes import Area, Capacity, Corner
from transport.shapes import State as MissionState
from webapi.shapes import Flag, Latitude, Longitude, Name, Shape, within

SystemKind = Literal["alerting", "responding", "curing"]
State = Literal["unconfirmed", "open", "cancelled", "test", "closed"]
OfferState = Literal["offered", "accepted", "declined", "expired", "withdrawn"]

Word = Annotated[Name, AfterValidator(str.lower)]
Words = Annotated[list[Word], Field(max_length=50)]
Identifier = Annotated[
    str, StringConstraints(strip_whitespace=True, max_length=128, pattern=r"^[^\x00-\x1f\x7f|]+$")
]
Period = Annotated[int, Field(strict=True), within(1, 366 * 86_400)]
Misses = Annotated[int, Field(strict=True), within(0, 1000)]


class SystemDetails(Shape):
    """Table 1 of the platform paper."""

    isan_standards: Annotated[list[Name], Field(max_length=50)] = []
    """Those that it writes or reads, as `ISO 8601`. Only a record: any ISAN is read."""
    alert_types: Words = []
    """Those that an alerting system raises. The first is its default."""
    services: Words = []
    """A responding system's are the types of alert that it takes; with none, it takes all.
    A curing system's include the specialities of hospitals, as `trauma` and `burns`."""
    lat: Latitude | None = None
    lon: Longitude | None = None
    area: Area | None = None
    """Its area of responsibility, as a polygon."""
    keep_alive_s: Period | None = None
    """By default a day for an alerting system, and ten minutes for the others."""
    allowed_misses: Misses | None = None
    """By default 100 for an alerting system, and 3 for the others."""


class NewSystem(SystemDetails):
    kind: SystemKind
    name: Name
    identifier: Identifier
    """As in its ISANs. For a car, its VIN."""
    capacity: Capacity | None = None
    """A curing system with a place becomes a hospital too, with this capacity."""
    hospital_id: UUID | None = None
    """Or it speaks for a hospital that is already registered."""
    exercise: Flag = False
    """It takes part in exercises, and only in those."""


class SystemChange(SystemDetails):
    name: Name | None = None
    blocked: Flag | None = None


class SystemInfo(Shape):
    id: UUID
    kind: SystemKind
    name: str
    identifier: str
    status: Literal["active", "inactive", "blocked"]
    """`inactive`: it has missed too many keep-alives. The next one ends that."""
    listening: bool
    """It has lately fetched its inbox, or is registered by SIP. Only then is it offered alerts."""
    seen_at: datetime
    isan_standards: list[str]
    alert_types: list[str]
    services: list[str]
    lat: float | None
    lon: float | None
    area: list[Corner] | None
    keep_alive_s: int
    allowed_misses: int
    hospital_id: UUID | None
    exercise: bool
    sip_user: str
    oscore: bool = False
    """It is a car with OSCORE credentials."""


class RegisteredSystem(SystemInfo):
    """Its secrets are shown this once."""

    token: str
    sip_password: str


class Systems(Shape):
    systems: list[SystemInfo]


class KeepAlive(Shape):
    capacity: Capacity | None = None
    """A curing system's free places."""


class NewAlert(Shape):
    isan: IsanText
    type: Word | None = None
    """Such as `crash`, `fire` or `fall`. By default the system's first."""
    service: Word | None = None
    """What the curing system should provide. By default it follows from the type."""


class OfferInfo(Shape):
    id: UUID
    system_id: UUID
    system: str
    kind: SystemKind
    state: OfferState
    offered_at: datetime
    deadline: datetime
    silent_since: datetime | None
    """It has accepted, and then stopped listening. Once it is inactive, the next is asked."""


class Progress(Shape):
    """How an alert's mission stands."""

    state: MissionState
    vehicle: str | None
    """Its call sign."""
    agency: str | None
    """Another agency that drives it, or while `queued` is being asked."""
    waiting: bool
    """No vehicle was free for it."""
    arrived: bool


class AlertInfo(Shape):
    id: UUID
    isan: str
    type: str
    state: State
    incident_id: UUID | None
    """Null while it is unconfirmed or has no place, and for a test."""
    incident: str | None
    """Its name. A system is not told it."""
    mission_id: UUID | None
    progress: Progress | None
    system_id: UUID
    system: str
    exercise: bool
    time: datetime
    received_at: datetime
    lat: float | None
    """Null: its address has to be placed by a person."""
    lon: float | None
    address: str | None
    floor: int | None
    vehicle: Msd | None
    """A car's minimum set of data."""
    confirm_at: datetime | None
    """With no answer to the call-back by then, it counts as confirmed."""
    held_by: str | None = None
    """The operator who is, or was, on the call-back."""
    dialler: Literal["asking", "dialling"] | Outcome | None = None
    """The automatic call-back. `asking`: the dialler has not taken it."""
    responder: str | None
    """The responding system that has accepted it. Null: none has, or our own vehicles go."""
    hospital_id: UUID | None
    hospital: str | None
    """The name of its mission's hospital, or else of the one chosen for it."""
    offers: list[OfferInfo]
    acknowledged_by: str | None


class Alerts(Shape):
    """The newest first. `/ws/v1/alerts` sends the same live."""

    alerts: list[AlertInfo]


class AlertChange(Shape):
    """What an officer does with an alert."""

    acknowledged: Literal[True] | None = None
    hold: Literal[True] | None = None
    """An operator is on the call-back: wait another minute, and three minutes longer at most."""
    state: Literal["open", "cancelled", "closed"] | None = None
    """`open` confirms it, and also takes back a cancellation."""
    lat: Latitude | None = None
    lon: Longitude | None = None
    """Only for one that has no place yet."""
    incident_id: UUID | Literal["new"] | None = None
    """Move it, with its ISAN and its mission."""


class Answer(Shape):
    accepted: Flag


class Offered(Shape):
    """An alert, as a responding or curing system gets it."""

    id: UUID
    """Of the offer."""
    state: OfferState
    deadline: datetime
    alert_id: UUID
    isan: str
    type: str
    service: str
    lat: float | None
    lon: float | None
    passengers: int | None


class Inbox(Shape):
    offers: list[Offered]
    """Those of the last day, the oldest first."""
