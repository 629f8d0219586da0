"""The table that CSV, XLSX and GeoJSON all give: a row for each victim."""

from collections.abc import Callable
from datetime import datetime, tzinfo
from operator import attrgetter
from typing import NamedTuple

from exchange.records import Record
from exchange.sheets import lists
from triage.heads import CATEGORIES

Value = str | float | bool | None


class Column(NamedTuple):
    key: str
    header: str
    width: int
    """In characters."""
    read: Callable[[Record], Value | datetime]
    identifying: bool = False
    """It is always empty when identities are left out."""

    def value(self, record: Record, zone: tzinfo) -> Value:
        match value := self.read(record):
            case datetime():
                # With its offset, or the hour of the autumn clock change would come twice.
                return value.astimezone(zone).isoformat(timespec="seconds")
            case float() if value.is_integer():
                return int(value)
        return None if value == "" else value


def _own(key: str, header: str, width: int, identifying: bool = False) -> Column:
    return Column(key, header, width, attrgetter(f"victim.{key}"), identifying)


def _vital(key: str, header: str) -> Column:
    return Column(key, header, len(header) + 5, attrgetter(f"victim.vitals.{key}"))


def _rivals(record: Record) -> str:
    standing = {e.data["category"] for e in record.events if e.id in record.victim.heads}
    return ", ".join(c for c in CATEGORIES if c in standing and c != record.victim.category)


def _measured_at(record: Record) -> datetime | None:
    return max((event.at for event in record.standing("measured")), default=None)


_TIME = 26
_ALL = [
    Column("tag", "Tag", 26, attrgetter("victim.id")),
    _own("category", "Category", 13),
    Column("conflicts_with", "Conflicts with", 17, _rivals),
    _own("name", "Name", 18, identifying=True),
    _own("surname", "Surname", 22, identifying=True),
    _own("sex", "Sex", 10),
    _own("age", "Age", 8, identifying=True),
    Column("age_band", "Age band", 13, attrgetter("age_band")),
    _own("stage", "Stage", 12),
    _own("zone", "Zone", 16, identifying=True),
    Column("vehicle", "Vehicle", 16, lambda record: record.vehicle and record.vehicle.name),
    Column("hospital", "Hospital", 26, lambda record: record.hospital and record.hospital.name),
    _vital("resp_rate", "Breathing rate"),
    _vital("heart_rate", "Pulse"),
    _vital("systolic", "Systolic"),
    _vital("diastolic", "Diastolic"),
    _vital("spo2", "SpO2"),
    _vital("gcs", "GCS"),
    _vital("temperature", "Temperature"),
    Column("injuries", "Injuries", 30, lambda record: lists.of_injuries(record.victim.injuries)),
    Column("treatments", "Treatments", 50, lambda r: lists.of_treatments(r.victim.treatments)),
    _own("contamination", "Contamination", 18),
    _own("allergies", "Allergies", 20, identifying=True),
    _own("mechanism", "Mechanism", 24, identifying=True),
    Column("notes", "Notes", 50, lambda record: lists.of_notes(record.notes), identifying=True),
    _own("address", "Address", 30, identifying=True),
    _own("marks", "Marks", 30, identifying=True),
    _own("identity_source", "Identity source", 19, identifying=True),
    _own("identity_confirmed", "Identity confirmed", 22, identifying=True),
    _own("lat", "Latitude", 13),
    _own("lon", "Longitude", 14),
    Column("other_tags", "Other tags", 26, lambda record: "; ".join(record.victim.tags[1:])),
    _own("found_at", "Found at", _TIME),
    _own("triaged_at", "Triaged at", _TIME),
    Column("measured_at", "Measured at", _TIME, _measured_at),
    Column("updated_at", "Updated at", _TIME, attrgetter("updated_at")),
    Column("exercise", "Exercise", 12, lambda record: record.incident.exercise or None),
]


class Layout(NamedTuple):
    identities: bool
    zone: tzinfo

    @property
    def columns(self) -> list[Column]:
        return [column for column in _ALL if self.identities or not column.identifying]

    def values(self, record: Record) -> list[Value]:
        return [column.value(record, self.zone) for column in self.columns]


def in_words(value: Value) -> Value:
    """A spreadsheet would translate TRUE and FALSE into its own language."""
    return ("yes" if value else "no") if isinstance(value, bool) else value
