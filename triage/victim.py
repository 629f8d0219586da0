"""What is known of a victim: the result of the fold."""

from datetime import datetime
from typing import Annotated, Literal

from triage.care import Injury, Treatment
from triage.heads import Category
from webapi.shapes import Number, Shape, within

Sex = Literal["female", "male", "other", "unknown"]
IdentitySource = Literal["self", "companion", "document", "belongings", "other"]
Contamination = Literal["none", "suspected", "chemical", "biological", "radiological", "cleaned"]
Stage = Literal["found", "treatment", "transport", "hospital", "released", "mortuary"]


class Vitals(Shape):
    """The limits shut out only what no body can show. What is merely unlikely is stored."""

    resp_rate: Annotated[Number, within(0, 200)] | None = None
    heart_rate: Annotated[Number, within(0, 400)] | None = None
    systolic: Annotated[Number, within(0, 400)] | None = None
    diastolic: Annotated[Number, within(0, 300)] | None = None
    spo2: Annotated[Number, within(0, 100)] | None = None
    gcs: Annotated[Number, within(3, 15)] | None = None
    temperature: Annotated[Number, within(0, 50)] | None = None
    """Degrees Celsius."""


class Victim(Shape):
    """What is unknown is null."""

    id: str
    """Its tag. Of linked tags, the `victim` of the earliest link."""
    tags: list[str]
    category: Category
    conflict: bool
    """The heads disagree. A new triage that replaces them all ends it."""
    heads: list[str]
    """The ids of the triage events that stand, the oldest first."""
    triaged_at: datetime | None
    found_at: datetime
    withdrawn: bool
    """Its registration was retracted and only plans stand. It is neither listed nor counted."""
    name: str | None
    surname: str | None
    sex: Sex | None
    age: Number | None
    identity_source: IdentitySource | None
    identity_confirmed: bool | None
    """A later change of name that does not confirm it again makes it null."""
    address: str | None
    marks: str | None
    allergies: str | None
    contamination: Contamination | None
    mechanism: str | None
    stage: Stage | None
    zone: str | None
    lat: float | None
    lon: float | None
    vehicle_id: str | None
    hospital_id: str | None
    vitals: Vitals
    injuries: list[Injury]
    treatments: list[Treatment]
    tourniquet_since: datetime | None
    images: list[str]
