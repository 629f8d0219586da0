"""One use of a tag, from a reset to the next: what has been heard of it, and told to it."""

import uuid
from datetime import datetime, timedelta
from typing import Literal

from pydantic import BaseModel, ValidationError

from tag_firmware import frames
from tags.wearable.shapes import Errand
from triage.heads import Category
from triage.victim import Vitals

Condition = Literal["paired", "removed", "silent", "low_battery", "faulty", "taken", "no_gateway"]

KEPT_PRESSES = 32

_NAMESPACE = uuid.UUID("d0c1a6de-3b0e-4f0c-9d55-6c6172726579")
# For each kind of reading: the vitals that its two values are, and how many steps make a unit.
_VITALS = {
    frames.PULSE: (("heart_rate", 1), ("spo2", 1)),
    frames.PRESSURE: (("systolic", 1), ("diastolic", 1)),
    frames.TEMPERATURE: (("temperature", 100),),
}


class State(BaseModel):
    """A `frames.State`."""

    category: Category
    revision: int
    showing: int
    errand: int
    battery: int
    faults: int
    bound: bool
    removed: bool
    low_battery: bool
    sensor_linked: bool
    sensor_connected: bool


class Press(BaseModel):
    category: Category
    over: int
    at: datetime
    filed: bool = False


class Light(BaseModel):
    """A category on the LED, and the triage events that it stands for."""

    category: Category
    heads: list[str]


class Reading(BaseModel):
    counter: int
    """Of the first frame that carried it."""
    serial: int
    at: datetime
    vitals: dict[str, float]


class Link(BaseModel):
    """The tag's last linking of a sensor."""

    serial: int
    sensor: int
    at: datetime
    is_dated: bool
    """False: it was made before a power cut, at any time up to `at`."""
    heard_at: datetime | None = None
    """When the tag last told of it."""
    not_before: datetime | None = None
    """Up to then the tag is known to have read another sensor."""
    lost_at: datetime | None = None
    """From then on the sensor may have been on another tag's victim."""


class PendingErrand(BaseModel):
    what: Errand
    serial: int
    until: datetime


class Use(BaseModel):
    tag_number: int
    number: int | None = None
    """Unknown until the tag is first heard."""
    began_at: datetime
    paired_at: datetime | None = None
    state: State | None = None
    counters: dict[int, int] = {}
    """The highest heard, by kind of frame."""
    presses: dict[int, Press] = {}
    """By revision."""
    lights: dict[int, Light] = {}
    """Every `Show` that was sealed, by serial."""
    readings: dict[int, Reading] = {}
    """The latest, by kind of frame."""
    filed_readings: dict[int, Reading] = {}
    """The latest in the journal."""
    link: Link | None = None
    reported: set[Condition] = set()
    """What the journal says holds."""
    taken_in: set[uuid.UUID] = set()
    """Other incidents that have been told that the tag is not theirs."""
    errand: PendingErrand | None = None
    errand_serial: int = 0
    reset_at_revision: int | None = None
    """A reset is wanted, by someone who knew of so many presses."""

    def event_id(self, what: str) -> uuid.UUID:
        """The same through every gateway, and on every server."""
        return uuid.uuid5(_NAMESPACE, f"{self.tag_number}/{self.number}/{what}")

    def press_id(self, revision: int) -> uuid.UUID:
        return self.event_id(f"press/{revision}")

    def heads_behind(self, *, showing: int, revision: int) -> list[str]:
        """The triage events for which the LED stood. Of an unknown `Show`, nothing is assumed."""
        if showing:
            return self.lights[showing].heads if showing in self.lights else []
        return [str(self.press_id(revision))] if revision else []

    @property
    def revision(self) -> int:
        return max([self.state.revision if self.state else 0, *self.presses])

    @property
    def has_every_press(self) -> bool:
        """Of those that the tag still keeps."""
        kept = range(max(self.revision - KEPT_PRESSES, 0) + 1, self.revision + 1)
        return all(revision in self.presses for revision in kept)

    @property
    def is_resetting(self) -> bool:
        """A press since the reset was asked for calls it off."""
        return self.reset_at_revision == self.revision

    @property
    def has_lost_sensor(self) -> bool:
        return self.link is not None and self.link.lost_at is not None

    @property
    def must_release(self) -> bool:
        return self.has_lost_sensor and self.state is not None and self.state.sensor_linked

    @property
    def led(self) -> Category | None:
        """A press may be heard before the state that follows from it."""
        if self.revision in self.presses and (
            not self.state or self.state.revision < self.revision
        ):
            return self.presses[self.revision].category
        return self.state.category if self.state else None

    @property
    def settled_on(self) -> list[str] | None:
        """While these are its victim's heads, the tag has nothing to be told. None: it may have."""
        state = self.state
        if not state or self.errand or self.is_resetting or self.must_release:
            return None
        if self.paired_at and not state.bound:
            return None
        if self.revision and not self.paired_at:
            return []
        heads = self.heads_behind(showing=state.showing, revision=state.revision)
        return heads if heads or state.category == "white" else None

    def hear(self, counter: int, content: "frames.Content", at: datetime) -> bool:
        """Take in a frame of this use. False: it says nothing new."""
        if isinstance(content, frames.Press):
            return self._hear_press(content, at)
        if counter <= self.counters.get(content.kind, -1):
            return False
        self.counters[content.kind] = counter
        if isinstance(content, frames.State):
            self.state = State.model_validate(vars(content))
            if self.errand and self.errand.serial == content.errand:
                self.errand = None
        elif isinstance(content, frames.Link):
            self._hear_link(content, at)
        else:
            self._hear_reading(counter, content, at)
        return True

    def _hear_press(self, press: frames.Press, at: datetime) -> bool:
        # No counter takes part: a press that was missed counts, however late it is heard.
        if press.revision in self.presses or press.category == "white":
            return False
        if press.age_s != frames.UNKNOWN_AGE:
            at -= timedelta(seconds=press.age_s)
        self.presses[press.revision] = Press.model_validate(vars(press) | {"at": at})
        return True

    def _hear_link(self, link: frames.Link, at: datetime) -> None:
        last = self.link
        if last and (last.serial, last.sensor) == (link.serial, link.sensor):
            last.heard_at = at
            return
        is_dated = link.age_s != frames.UNKNOWN_AGE
        began = at - timedelta(seconds=link.age_s if is_dated else 0)
        self.link = Link(
            serial=link.serial, sensor=link.sensor, at=began, is_dated=is_dated, heard_at=at
        )
        if last:
            self.link.not_before = last.not_before if last.sensor == link.sensor else last.heard_at

    def _hear_reading(self, counter: int, reading: frames.Reading, at: datetime) -> None:
        values = zip(_VITALS[reading.kind], (reading.first, reading.second), strict=False)
        vitals = {
            name: raw / steps
            for (name, steps), raw in values
            if raw != frames.NO_VALUE and _is_possible(name, raw / steps)
        }
        last = self.readings.get(reading.kind)
        is_resealed = last and (last.serial, last.vitals) == (reading.serial, vitals)
        if vitals and not is_resealed and reading.age_s != frames.UNKNOWN_AGE:
            taken_at = at - timedelta(seconds=reading.age_s)
            if self.link and self.link.lost_at and taken_at >= self.link.lost_at:
                return
            self.readings[reading.kind] = Reading(
                counter=counter, serial=reading.serial, at=taken_at, vitals=vitals
            )


def _is_possible(vital: str, value: float) -> bool:
    try:
        Vitals.model_validate({vital: value})
    except ValidationError:
        return False
    return True
