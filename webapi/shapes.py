"""The base of every request and answer, and the field types that several packages share."""

import re
from datetime import UTC, datetime
from functools import cache
from typing import Annotated, Any, Self
from zoneinfo import available_timezones

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    GetJsonSchemaHandler,
    PlainSerializer,
    StringConstraints,
)
from pydantic_core import PydanticUseDefault

from webapi import docstrings

_RFC_3339 = re.compile(r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d(\.\d{1,30})?(Z|[+-]\d\d:\d\d)", re.A)
_EARLIEST, _LATEST = datetime(1900, 1, 1, tzinfo=UTC), datetime(3000, 1, 1, tzinfo=UTC)
_zones = cache(available_timezones)


class Shape(BaseModel):
    # A misspelt field is refused by name. Ignoring it would lose what it held.
    model_config = ConfigDict(extra="forbid", allow_inf_nan=False)

    @classmethod
    def of(cls, source: object, **given: object) -> Self:
        """An answer made from the attributes of `source`, and what is `given` beside them."""
        taken = {name: getattr(source, name) for name in cls.model_fields if name not in given}
        return cls.model_validate(taken | given)

    @classmethod
    def __get_pydantic_json_schema__(cls, core: Any, handler: GetJsonSchemaHandler) -> Any:
        """Pydantic's `use_attribute_docstrings` would read the source of each shape at start."""
        schema = handler(core)
        properties = handler.resolve_ref_schema(schema)["properties"]
        for name, text in docstrings.of_attributes(cls).items():
            if field := cls.model_fields.get(name):
                properties.get(field.alias or name, {}).setdefault("description", text)
        return schema


def _instant(value: object) -> datetime:
    if isinstance(value, str) and _RFC_3339.fullmatch(value.upper()):
        value = datetime.fromisoformat(value.upper())
    if not isinstance(value, datetime) or value.tzinfo is None:
        raise ValueError("must be an RFC 3339 time with an offset, like 2026-05-01T14:30:00+02:00")
    # Wide enough for any dead clock battery, and narrow enough that no shift overflows.
    if not _EARLIEST <= value < _LATEST:
        raise ValueError("must lie between the years 1900 and 2999")
    return value.astimezone(UTC)


def _default_for_null(value: object) -> object:
    if value is None:
        raise PydanticUseDefault
    return value


def _storable(text: str) -> str:
    if "\0" in text:
        raise ValueError("must not hold a NUL character")
    return text


def _one_line(text: str) -> str:
    if re.search(r"[\x00-\x1f\x7f]", text):
        raise ValueError("must be one line without control characters")
    return text


def _known_zone(name: str) -> str:
    if name not in _zones():
        raise ValueError("must be an IANA time zone, like Europe/Berlin")
    return name


def _whole_if_possible(number: float) -> float:
    return int(number) if number == int(number) else number


def within(low: float, high: float) -> Any:
    """Use as `Annotated[Number, within(0, 100)]`."""
    return Field(ge=low, le=high)


def upload(most_bytes: int) -> Any:
    """Use as `Annotated[str, upload(1024)]`, for the schema. The route checks the file itself."""
    return Field(json_schema_extra={"format": "binary", "maxLength": most_bytes})


# For a field with a default. Go, Java and C# write null for what their program left out.
NULL_IS_DEFAULT = BeforeValidator(_default_for_null)
Instant = Annotated[datetime, BeforeValidator(_instant)]
Flag = Annotated[bool, Field(strict=True)]
Number = Annotated[float, Field(strict=True), PlainSerializer(_whole_if_possible, return_type=Any)]
Latitude = Annotated[Number, within(-90, 90)]
Longitude = Annotated[Number, within(-180, 180)]
Title = Annotated[
    str,
    StringConstraints(strip_whitespace=True, min_length=1, max_length=200),
    AfterValidator(_one_line),
]
Name = Annotated[
    str,
    StringConstraints(strip_whitespace=True, min_length=1, max_length=80),
    AfterValidator(_one_line),
]
TimeZone = Annotated[Name, AfterValidator(_known_zone)]
Line = Annotated[str, StringConstraints(max_length=200), AfterValidator(_storable)]
Paragraph = Annotated[str, StringConstraints(max_length=1000), AfterValidator(_storable)]
Text = Annotated[str, StringConstraints(min_length=1, max_length=4000), AfterValidator(_storable)]


class Done(Shape):
    """The answer where there is nothing to say."""
