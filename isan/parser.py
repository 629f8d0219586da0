"""From text to an `Isan`."""

from enum import StrEnum
from functools import lru_cache
from typing import NamedTuple, TypeVar

from isan import distances, points, times
from isan.address import Address, read_address
from isan.errors import IsanError
from isan.formats import (
    PREFERRED,
    AltitudeTag,
    AltitudeUncertaintyFormat,
    DurationFormat,
    Formats,
    IdentifierKind,
    LocationTag,
    LocationUncertaintyTag,
    PointFormat,
    TimeFormat,
)
from isan.number import MAX_LENGTH, Isan

FIELDS = (
    "time",
    "time_uncertainty",
    "location",
    "location_uncertainty",
    "altitude",
    "altitude_uncertainty",
    "identifier",
)

_Tag = TypeVar("_Tag", bound=StrEnum)


class _Pair(NamedTuple):
    field: str
    tag: str
    value: str

    @property
    def is_empty(self) -> bool:
        return not (self.tag or self.value)

    def tag_among(self, tags: type[_Tag]) -> _Tag:
        try:
            return tags(self.tag)
        except ValueError:
            raise IsanError(self.field, f"the tag must be {' or '.join(tags)}") from None


class _Location(NamedTuple):
    lat: float | None = None
    lon: float | None = None
    address: Address | None = None
    form: PointFormat = PREFERRED.point
    code_length: int = PREFERRED.code_length


@lru_cache(maxsize=4096)  # A new alert is compared with each ISAN of every open incident.
def parse(text: str) -> Isan:
    """Read an ISAN in any of its formats, or raise an `IsanError` that names the faulty field."""
    time, duration, place, radius, altitude, spread, identifier = _split(text)
    time_format = time.tag_among(TimeFormat)
    location = _read_location(place)
    radius.tag_among(LocationUncertaintyTag)
    altitude_tag = None if altitude.is_empty else altitude.tag_among(AltitudeTag)
    spread_format = None if spread.is_empty else spread.tag_among(AltitudeUncertaintyFormat)
    in_metres, in_floors = altitude_tag is AltitudeTag.METRES, altitude_tag is AltitudeTag.FLOOR
    return Isan(
        time=times.read_time(time.value, time_format),
        time_uncertainty_s=times.read_duration(duration.value),
        lat=location.lat,
        lon=location.lon,
        address=location.address,
        location_uncertainty_m=distances.read_number(radius.value, radius.field),
        altitude_m=distances.read_altitude(altitude.value) if in_metres else None,
        floor=distances.read_floor(altitude.value) if in_floors else None,
        altitude_uncertainty=(
            None if spread.is_empty else distances.read_number(spread.value, spread.field)
        ),
        identifier=identifier.value,
        identifier_kind=identifier.tag_among(IdentifierKind),
        formats=Formats(
            time=time_format,
            time_uncertainty=duration.tag_among(DurationFormat),
            point=location.form,
            code_length=location.code_length,
            altitude_uncertainty=spread_format or PREFERRED.altitude_uncertainty,
        ),
    )


def _split(text: str) -> list[_Pair]:
    if len(text) > MAX_LENGTH:
        raise IsanError("isan", f"must be at most {MAX_LENGTH} characters long")
    parts = [part.strip(" ") for part in text.strip(" \t\r\n").removesuffix("|").split("|")]
    if len(parts) != 2 * len(FIELDS):
        raise IsanError("isan", f"must have 14 parts, each followed by |, but has {len(parts)}")
    return [_Pair(*pair) for pair in zip(FIELDS, parts[::2], parts[1::2], strict=True)]


def _read_location(pair: _Pair) -> _Location:
    match pair.tag_among(LocationTag):
        case LocationTag.ISO_6709:
            lat, lon, form = points.read_iso_6709(pair.value)
            return _Location(lat, lon, form=form)
        case LocationTag.OPEN_LOCATION_CODE:
            lat, lon, length = points.read_code(pair.value)
            return _Location(lat, lon, form=PointFormat.OPEN_LOCATION_CODE, code_length=length)
        case LocationTag.ADDRESS:
            return _Location(address=read_address(pair.value))
