"""The events that are about a victim."""

from typing import Annotated, Any, Self
from uuid import UUID

from pydantic import Field, model_validator

from accounts.roles import RESPONDERS
from incidents.kinds import EventData, Kind, Survivors, register, unchanged
from triage import ages, tag_ids
from triage.care import Harm, Measure, Region
from triage.guided.protocol import Version
from triage.heads import Category, Verdict
from triage.projection import refold
from triage.shapes import Description, Replaces, Tag
from triage.victim import Stage, Vitals
from webapi.shapes import (
    NULL_IS_DEFAULT,
    Flag,
    Latitude,
    Line,
    Longitude,
    Name,
    Number,
    Text,
    within,
)


class RegisteredData(EventData):
    """A tag is on a victim. Any other kind says so too."""


class TriagedData(EventData):
    category: Verdict
    replaces: Annotated[Replaces, NULL_IS_DEFAULT] = []
    """The triage events that the author saw."""
    protocol: Name | None = None
    protocol_version: Version | None = None
    proposed: Category | None = None
    """What the protocol proposed. White: the author chose before it came to an end."""
    findings: Annotated[dict[Name, Flag | Number | None], Field(max_length=64)] | None = None
    """Null is not known, and is not stored."""

    def stored(self) -> dict[str, Any]:
        data = self.model_dump(mode="json", exclude_none=True)
        if self.findings:
            data["findings"] = {k: v for k, v in data["findings"].items() if v is not None}
        return data


class DescribedData(Description, EventData):
    """A field that is left out stays as it is, and null clears it."""


class MeasuredData(Vitals, EventData):
    """Null is no reading. It does not clear an earlier one."""

    def stored(self) -> dict[str, Any]:
        return self.model_dump(mode="json", exclude_none=True)


class Positioned(EventData):
    lat: Latitude | None = None
    lon: Longitude | None = None

    @model_validator(mode="after")
    def whole_position(self) -> Self:
        # Fields go by time one by one, and half of each of two positions is a third place.
        sent = self.model_fields_set
        if ("lat" in sent, self.lat is None) != ("lon" in sent, self.lon is None):
            raise ValueError("lat and lon must be given together")
        return self


class MovedData(Positioned):
    """A field that is left out stays as it is, and null clears it."""

    stage: Stage | None = None
    zone: Name | None = None
    vehicle_id: Name | None = None
    hospital_id: Name | None = None


class InjuredData(EventData):
    region: Region
    harm: Harm


class TreatedData(EventData):
    measure: Measure
    region: Region | None = None
    """A tourniquet is released by naming the same region."""
    detail: Line | None = None
    """Such as a drug and its dose, or the kind of airway."""
    minutes_ago: Annotated[int, Field(strict=True), within(0, 24 * 60)] = 0
    """How long before the event it was done. Not a time, which a wrong clock would falsify."""


class NotedData(EventData):
    text: Text


class LinkedData(EventData):
    tag: Tag
    """That tag is this victim too."""


class RetractedData(EventData):
    event: UUID
    """Entered in error. An event of this victim, or of a tag that was ever linked to it."""


class PhotographedData(EventData):
    """Written by `POST /incidents/{id}/victims/{tag}/images`. The event's id is the image's."""


def _about_victim(name: str, shape: type[EventData], survives: Survivors | None) -> Kind:
    return register(Kind(name, shape, RESPONDERS, tag_ids.normalise, refold, survives=survives))


REGISTERED = _about_victim("registered", RegisteredData, unchanged())
TRIAGED = _about_victim(
    "triaged",
    TriagedData,
    unchanged("category", "replaces", "protocol", "protocol_version", "proposed"),
)
DESCRIBED = _about_victim(
    "described", DescribedData, unchanged("sex", "contamination") | {"age": ages.band_start}
)
MEASURED = _about_victim(
    "measured",
    MeasuredData,
    unchanged("resp_rate", "heart_rate", "systolic", "diastolic", "spo2", "gcs", "temperature"),
)
MOVED = _about_victim("moved", MovedData, unchanged("stage"))
INJURED = _about_victim("injured", InjuredData, unchanged("region", "harm"))
TREATED = _about_victim("treated", TreatedData, unchanged("measure", "region", "minutes_ago"))
NOTED = _about_victim("noted", NotedData, survives=None)
LINKED = _about_victim("linked", LinkedData, unchanged("tag"))
RETRACTED = _about_victim("retracted", RetractedData, unchanged("event"))
PHOTOGRAPHED = register(
    Kind(
        "photographed",
        PhotographedData,
        subject=tag_ids.normalise,
        project=refold,
        survives=None,
        purge=lambda incident: incident.photos.all().delete(),
    )
)
