from typing import Annotated
from uuid import UUID

from pydantic import AfterValidator, Field

from incidents.shapes import IncidentInfo
from triage import pictures, tag_ids
from triage.heads import Category, Verdict
from triage.victim import Contamination, IdentitySource, Sex, Victim
from webapi.shapes import Flag, Instant, Line, Name, Number, Paragraph, Shape, upload, within

Tag = Annotated[Line, AfterValidator(tag_ids.normalise)]
Replaces = Annotated[list[UUID], Field(max_length=1000)]


class Description(Shape):
    """A field that is left out stays as it is, and null clears it."""

    name: Line | None = None
    """The given name."""
    surname: Line | None = None
    sex: Sex | None = None
    age: Annotated[Number, within(0, 130)] | None = None
    """In years."""
    identity_source: IdentitySource | None = None
    """Where the name comes from."""
    identity_confirmed: Flag | None = None
    address: Line | None = None
    """Where they live."""
    marks: Paragraph | None = None
    """What a relative would know them by: tattoos, scars, clothes."""
    allergies: Line | None = None
    contamination: Contamination | None = None
    mechanism: Line | None = None
    """How they were hurt."""


class VictimChange(Description):
    category: Verdict | None = None
    replaces: Replaces | None = None
    """The triage events that the writer saw. Without it, the category can only be raised."""


class Victims(Shape):
    seq: int
    """They hold every event up to here, so follow the journal from here."""
    epoch: UUID
    victims: list[Victim]


class IncidentSummary(IncidentInfo):
    total: int
    counts: dict[Category, int]


class PhotoDetails(Shape):
    id: UUID | None = None
    """Makes a retry harmless."""
    at: Instant | None = None
    """When it was taken, by the server's clock."""
    author: Name | None = None
    """Who took it, if someone else delivers it."""


class PhotoUpload(PhotoDetails):
    file: Annotated[str, upload(pictures.MAX_BYTES)]


class StoredPhoto(Shape):
    id: UUID
