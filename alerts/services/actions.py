"""Each service takes a shape, and raises `Invalid` with the name of the faulty field."""

import secrets
from collections.abc import Iterator
from contextlib import contextmanager

from django.utils import timezone

import isan
from alerts.receiving import locate
from alerts.services import shapes
from isan.address import read_address
from isan.parser import FIELDS
from isan.times import read_time
from maps import picture, store
from webapi.bodies import parse
from webapi.errors import Invalid


def explain(given: shapes.GivenIsan) -> shapes.IsanMeaning:
    number = _read(given.isan)
    place = locate(number)
    return shapes.IsanMeaning.of(
        number,
        lat=place and place.lat,
        lon=place and place.lon,
        address=number.address and str(number.address),
        identifier_kind=number.identifier_kind,
        note=None if place else _unplaced(),
    )


def generate(body: object) -> shapes.IsanResult:
    """From the fields of `IsanValues`, or of `IsanParts`."""
    if isinstance(body, dict) and any(name in body for name in shapes.IsanParts.model_fields):
        return shapes.IsanResult(isan=str(_from_parts(parse(shapes.IsanParts, body))))
    with _refusing():
        return shapes.IsanResult(isan=str(_from_values(parse(shapes.IsanValues, body))))


def convert(wanted: shapes.IsanConversion) -> shapes.IsanResult:
    number, location = _read(wanted.isan), wanted.location_format
    keeps_address = location == "address"
    if keeps_address and not number.address:
        raise Invalid("location_format: coordinates cannot be turned into an address")
    place = None if keeps_address else locate(number)
    note = None if place or keeps_address else _unplaced()
    if note and location:
        raise Invalid(note)
    formats = isan.Formats(
        time=isan.TimeFormat[wanted.time_format.upper()],
        time_uncertainty=isan.DurationFormat[wanted.time_uncertainty_format.upper()],
        point=isan.PointFormat[location.upper() if location and place else "DEGREES"],
        code_length=wanted.code_length,
    )
    with _refusing():
        return shapes.IsanResult(isan=str(isan.convert(number, formats, at=place)), note=note)


def compare(pair: shapes.IsanPair) -> shapes.IsanComparison:
    a, b = _read(pair.a, "a: "), _read(pair.b, "b: ")
    at_a, at_b = locate(a), locate(b)
    found = isan.compare(a, b, at_a=at_a, at_b=at_b)
    unplaced = " and ".join(name for name, at in (("a", at_a), ("b", at_b)) if at is None)
    return shapes.IsanComparison.of(
        found,
        distance_m=found.distance_m and round(found.distance_m, 2),
        note=f"{unplaced}: {_unplaced()}" if unplaced else None,
    )


def draw(given: shapes.GivenIsan) -> bytes:
    """A JPEG."""
    number = _read(given.isan)
    if (place := locate(number)) is None:
        raise Invalid(_unplaced())
    return picture.draw(place, number.location_uncertainty_m, store.current())


@contextmanager
def _refusing(under: str = "") -> Iterator[None]:
    try:
        yield
    except isan.IsanError as error:
        raise Invalid(f"{under}{error}") from error


def _read(text: str, under: str = "") -> isan.Isan:
    with _refusing(under):
        return isan.parse(text)


def _unplaced() -> str:
    if (held := store.current()) and held.info.addresses:
        return "location: the address cannot be placed, since the map does not hold it exactly once"
    return "location: the address cannot be placed, since no map with addresses is imported"


def _from_values(values: shapes.IsanValues) -> isan.Isan:
    time = timezone.now()
    if values.time is not None:
        time = read_time(values.time, isan.TimeFormat.ISO_EXTENDED)
    identifier = values.identifier or f"{secrets.randbelow(10**10):010}"
    kind, spread = values.identifier_kind, values.altitude_uncertainty
    has_altitude = (values.altitude_m, values.floor) != (None, None)
    if has_altitude and "altitude_uncertainty" not in values.model_fields_set:
        spread = 0
    return isan.Isan(
        time=time,
        time_uncertainty_s=values.time_uncertainty_s,
        lat=None if values.address else values.lat,
        lon=None if values.address else values.lon,
        address=read_address(values.address) if values.address else None,
        location_uncertainty_m=values.location_uncertainty_m,
        altitude_m=values.altitude_m,
        floor=values.floor,
        altitude_uncertainty=spread,
        identifier=identifier,
        identifier_kind=isan.IdentifierKind[kind.upper()] if kind else isan.kind_of(identifier),
    )


def _from_parts(parts: shapes.IsanParts) -> isan.Isan:
    named = parts.model_dump()
    for name, part in named.items():
        if "|" in part:
            raise Invalid(f"{name}: must not hold |")
    try:
        return isan.parse("".join(f"{part}|" for part in named.values()))
    except isan.IsanError as error:
        if error.field not in FIELDS:
            raise Invalid(str(error)) from error
        tag, value = list(named)[2 * FIELDS.index(error.field) :][:2]
        raise Invalid(f"{tag} and {value}, the {error}") from error
