from datetime import datetime
from typing import Annotated, Literal

from pydantic import BeforeValidator, Field, StringConstraints

from isan import MAX_LENGTH, IdentifierKind
from webapi.shapes import NULL_IS_DEFAULT, Number, Shape

Piece = Annotated[str, StringConstraints(max_length=MAX_LENGTH)]
Whole = Annotated[int, Field(strict=True)]


def _by_tag(*names: str | None) -> BeforeValidator:
    """Also takes a format's tag for its name."""
    tagged = {str(tag): name for tag, name in enumerate(names) if name}
    return BeforeValidator(lambda given: tagged.get(str(given), given))


IdentifierName = Annotated[
    Literal["mac", "bluetooth", "imei", "imsi", "serial", "vin", "random"],
    _by_tag(None, *(kind.name.lower() for kind in IdentifierKind)),
]
TimeName = Annotated[
    Literal["iso_basic", "iso_extended", "unix", "rfc_5322", "rfc_5322_weekday"],
    _by_tag("iso_basic", "iso_extended", "unix", "rfc_5322", "rfc_5322_weekday"),
]
DurationName = Annotated[Literal["basic", "extended"], _by_tag("basic", "extended")]
LocationName = Annotated[
    Literal[
        "degrees", "degrees_minutes", "degrees_minutes_seconds", "open_location_code", "address"
    ],
    _by_tag("degrees", "open_location_code", "address"),
]


class GivenIsan(Shape):
    isan: Piece


class IsanResult(Shape):
    isan: str
    note: str | None = None
    """Says so if an address could not be placed."""


class IsanMeaning(Shape):
    time: datetime
    time_uncertainty_s: int
    lat: float | None
    """Of an address: where the map has it, or null."""
    lon: float | None
    address: str | None
    """Its twelve parts, between `^`."""
    location_uncertainty_m: Number
    altitude_m: Number | None
    floor: int | None
    altitude_uncertainty: Number | None
    """In the altitude's unit."""
    identifier: str
    identifier_kind: IdentifierName
    note: str | None
    """Says so if an address could not be placed."""


class IsanValues(Shape):
    """What parsing gives can be sent as it is."""

    time: Piece | None = None
    """ISO 8601 with an offset. By default now."""
    time_uncertainty_s: Annotated[Whole, NULL_IS_DEFAULT] = 0
    lat: Number | None = None
    lon: Number | None = None
    address: Piece | None = None
    """Twelve parts between `^`. It goes before `lat` and `lon`."""
    location_uncertainty_m: Annotated[Number, NULL_IS_DEFAULT] = 0
    altitude_m: Number | None = None
    floor: Whole | None = None
    altitude_uncertainty: Number | None = None
    """Left out: 0 where there is an altitude. Null: unknown."""
    identifier: Piece | None = None
    """By default ten random digits."""
    identifier_kind: IdentifierName | None = None
    """By default what the identifier looks like."""
    note: Piece | None = None
    """Ignored."""


Part = Annotated[
    str,
    StringConstraints(max_length=MAX_LENGTH),
    Field(coerce_numbers_to_str=True),
    BeforeValidator(lambda given: "" if given is None else given),
]


class IsanParts(Shape):
    """The fourteen parts, named as in the ISAN paper. A number will do for a text."""

    # The order of these fields is their order in an ISAN.
    Format_Time_Measurement: Part
    Value_Time_Measurement: Part
    Format_Time_Uncertainty: Part
    Value_Time_Uncertainty: Part
    Format_Location_Measurement: Part
    Value_Location_Measurement: Part
    Format_Location_Uncertainty: Part
    Value_Location_Uncertainty: Part
    Format_Altitude_Measurement: Part = ""
    Value_Altitude_Measurement: Part = ""
    Format_Altitude_Uncertainty: Part = ""
    Value_Altitude_Uncertainty: Part = ""
    Format_UniqueIdentifier: Part
    Value_UniqueIdentifier: Part


class IsanConversion(GivenIsan):
    """Each format is a name, or its tag."""

    time_format: Annotated[TimeName, NULL_IS_DEFAULT] = "iso_basic"
    time_uncertainty_format: Annotated[DurationName, NULL_IS_DEFAULT] = "basic"
    location_format: LocationName | None = None
    """By default `degrees`, but an address that cannot be placed stays, with a note."""
    code_length: Whole = 11
    """Digits of an Open Location Code."""


class IsanPair(Shape):
    a: Piece
    b: Piece


class IsanComparison(Shape):
    same_event: bool
    """They may be: their times overlap, their circles do, and their altitudes allow it."""
    distance_m: Number | None
    """Null: an address could not be placed."""
    seconds_apart: Number
    note: str | None
