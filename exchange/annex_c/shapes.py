from collections.abc import Mapping
from datetime import datetime
from typing import Any
from uuid import UUID

from pydantic import ConfigDict, Field, model_validator
from pydantic.alias_generators import to_pascal

from incidents.shapes import Seq
from triage.care import Injury, Treatment
from triage.heads import Category
from triage.shapes import Description, Tag
from triage.victim import Stage, Vitals
from webapi.shapes import Latitude, Line, Longitude, Name, Shape

MOST_ECHOED = 10_000


class CwaVictim(Description, Vitals):
    """What is unknown is null."""

    model_config = ConfigDict(alias_generator=to_pascal)

    id: Tag | None = Field(None, alias="ID")
    status: Category | None = None
    """The category. An update can raise it, and any other change makes a conflict."""
    transport: Name | None = None
    """The destination hospital. An update may give its name or its id."""
    vector: Name | None = None
    """The vehicle. An update may give its call sign or its id."""
    stage: Stage | None = None
    zone: Name | None = None
    lat: Latitude | None = None
    lon: Longitude | None = None
    images: list[str] | None = None
    """An update ignores this key and those after it, but for `Seq`."""
    tags: list[str] | None = None
    conflict: bool | None = None
    triaged_at: datetime | None = None
    age_band: Name | None = None
    injuries: list[Injury] | None = None
    treatments: list[Treatment] | None = None
    seq: Seq | None = None
    """How far the journal was. Sent back, it keeps what was not edited from undoing newer news."""


class CwaUpdate(CwaVictim):
    """A key that is left out stays as it is. Letter case does not matter in keys or in `Status`."""

    incident_id: UUID = Field(alias="incident_id")
    victim_id: Tag = Field(alias="victim_id")
    # Ignored, so that a victim can be sent back as it was read.
    images: list[Line] | None = Field(None, max_length=MOST_ECHOED)
    tags: list[Line] | None = Field(None, max_length=MOST_ECHOED)
    injuries: list[Injury] | None = Field(None, max_length=MOST_ECHOED)
    treatments: list[Treatment] | None = Field(None, max_length=MOST_ECHOED)

    @model_validator(mode="before")
    @classmethod
    def in_any_case(cls, given: object) -> object:
        """The annex itself writes "name" beside "Surname"."""
        if not isinstance(given, Mapping):
            return given
        keys = {str(field.alias).lower(): str(field.alias) for field in cls.model_fields.values()}
        spelt: dict[str, Any] = {}
        for written, value in given.items():
            if (key := keys.get(written.lower(), str(written))) in spelt:
                raise ValueError(f"{key} is given twice")
            is_word = key in ("Status", "Sex", "Stage") and isinstance(value, str)
            spelt[key] = value.lower() if is_word else value
        return spelt


class CwaVictims(Shape):
    fields: list[str]
    data: list[list[Any]]
    """A list for each victim, in the order of `fields`."""
