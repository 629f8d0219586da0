from datetime import datetime
from typing import Annotated, Literal
from uuid import UUID

from pydantic import Field, StringConstraints

from tags.shapes import Prefix
from triage.heads import Category
from triage.victim import Vitals
from webapi.shapes import Instant, Shape, within

MOST_FRAMES = 5000

TagNumber = Annotated[int, Field(strict=True), within(0, 2**32 - 1)]
Frame = Annotated[str, StringConstraints(max_length=100)]
Mac = Annotated[
    str, StringConstraints(max_length=17, pattern=r"^[0-9A-Fa-f]{2}([:-]?[0-9A-Fa-f]{2}){5}$")
]
Errand = Literal["find", "hush", "link_sensor", "unlink_sensor"]
Fault = Literal["storage", "button", "battery", "radio"]
Sensor = Literal["none", "lost", "connected", "taken"]
Readiness = Literal["ready", "unheard", "charge", "faulty", "inbox", "in_use", "spent", "resetting"]


class NewWearable(Shape):
    prefix: Prefix | None = None
    """For a static ID. By default that of the last printed run."""
    mac: Mac | None = None
    """The board's address. With it, the tag has dynamic IDs."""


class Identity(Shape):
    """All that makes a board one particular tag. The key is given this once."""

    id: str
    """What its label says."""
    number: int
    """What it calls itself on the air."""
    key: str
    """AES-128, in hexadecimal."""
    dynamic: bool


class Heard(Shape):
    frame: Frame
    """In hexadecimal."""
    at: Instant
    """By the sender's clock."""


class Report(Shape):
    sent_at: Instant
    frames: Annotated[list[Heard], Field(max_length=MOST_FRAMES)]
    """The oldest first. An empty list only asks what is waiting."""
    adapter: Literal["listening", "missing"] | None = None
    """A gateway says how its radio is. A browser that relays for one tag leaves it out."""


class ReportReceipt(Shape):
    taken: int
    stale: int
    """Repeats, and frames that newer ones have overtaken."""
    refused: int
    """Malformed, altered, or from a tag that this server has no key for."""
    waiting: list[int]
    """The numbers of the tags for which there is a command."""
    now: datetime
    """By it a gateway with no clock of its own dates what it heard before a power cut."""


class Challenge(Shape):
    number: TagNumber
    challenge: Annotated[str, StringConstraints(max_length=16, pattern=r"^[0-9A-Fa-f]{16}$")]


class SealedCommand(Shape):
    command: str | None
    """In hexadecimal. Null: the tag is as it should be, by what was last reported."""


class Sighting(Shape):
    frame: Frame


class NewErrand(Shape):
    errand: Errand


class Assignment(Shape):
    incident_id: UUID


class WearableInfo(Shape):
    id: str
    """What its label says. In its incident, this finds its victim."""
    number: int
    dynamic: bool
    readiness: Readiness
    """`unheard`: not in the last day. `inbox`: pressed, and in no incident yet.
    `spent`: its incident is closed, and it waits for a reset."""
    incident_id: UUID | None
    heard_at: datetime | None
    silent: bool
    """Not heard for a minute, so all that follows may be old."""
    battery: int | None
    """Percent."""
    low_battery: bool
    faults: list[Fault]
    removed: bool
    led: Category | None
    """What the LED showed when the tag was last heard."""
    pressed_at: datetime | None
    """Its last press in this use."""
    errand: Errand | None
    """What it has been asked to do, and has not done yet."""
    sensor: Sensor
    """`taken`: another tag has linked it since."""
    vitals: Vitals
    """The sensor's latest. The journal has only those that mean a change."""
    vitals_at: datetime | None
    """When the oldest of them was measured."""
    resettable: bool


class GatewayInfo(Shape):
    id: UUID
    name: str
    heard_at: datetime
    state: Literal["listening", "no_adapter", "silent"]


class Wearables(Shape):
    """The same is sent live by `/ws/v1/tags` and `/ws/v1/incidents/{id}/tags`."""

    tags: list[WearableInfo]
    gateways: list[GatewayInfo]
