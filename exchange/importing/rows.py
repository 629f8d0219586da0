"""What a file says of one victim, whatever its format."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from triage.care import Measure, Region
from triage.heads import CATEGORIES, Category, Verdict
from triage.kinds import InjuredData
from triage.shapes import Description, Tag
from triage.victim import Stage, Vitals
from webapi.shapes import Instant, Latitude, Line, Longitude, Name, Shape, Text

MOST_ENTRIES = 200


class Care(Shape):
    measure: Measure
    region: Region | None = None
    detail: Line | None = None
    at: Instant | None = None


class Row(Description, Vitals):
    """None means that the file does not say. An import clears nothing."""

    number: int
    """Where a person finds it: the row of a sheet, or the nth message."""
    tag: Tag | None = None
    """Without one, the victim gets an ID that derives from the rest."""
    other_tags: Annotated[list[Tag], Field(max_length=MOST_ENTRIES)] = []
    category: Category | None = None
    rivals: Annotated[list[Verdict], Field(max_length=len(CATEGORIES))] = []
    """Less urgent categories that stand in conflict with it."""
    stage: Stage | None = None
    zone: Name | None = None
    lat: Latitude | None = None
    lon: Longitude | None = None
    vehicle: Name | None = None
    """Its call sign or id."""
    hospital: Name | None = None
    """Its name or id."""
    injuries: Annotated[list[InjuredData], Field(max_length=MOST_ENTRIES)] = []
    treatments: Annotated[list[Care], Field(max_length=MOST_ENTRIES)] = []
    notes: Annotated[list[Text], Field(max_length=MOST_ENTRIES)] = []
    at: Instant | None = None
    """When the sender last changed any of this. It overrules only what is older."""
    found_at: Instant | None = None
    triaged_at: Instant | None = None
    measured_at: Instant | None = None
    exercise: bool = False
    """The sender says that this is no real casualty."""

    @model_validator(mode="after")
    def whole_position(self) -> Self:
        if (self.lat is None) != (self.lon is None):
            raise ValueError("latitude and longitude must be given together")
        return self

    def said(self) -> dict[str, object]:
        """What it says, wherever it stands."""
        return self.model_dump(mode="json", exclude_defaults=True, exclude={"number"})
