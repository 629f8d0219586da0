"""What an ISAN means, and how it is written."""

import hashlib
import random
from dataclasses import dataclass, field
from datetime import datetime
from functools import partial

from isan import distances, identifiers, points, times
from isan.address import Address
from isan.errors import IsanError
from isan.formats import (
    PREFERRED,
    AltitudeTag,
    AltitudeUncertaintyFormat,
    Formats,
    IdentifierKind,
    LocationTag,
    LocationUncertaintyTag,
    PointFormat,
)

MAX_LENGTH = 1000


@dataclass(frozen=True, kw_only=True, slots=True)
class Isan:
    """When and where something happened, and which device says so.

    Making one checks its values and rounds them to what its formats can hold, so that
    `parse(str(isan)) == isan` always. To convert, `dataclasses.replace` its `formats`.
    """

    time: datetime
    time_uncertainty_s: int
    lat: float | None = None
    lon: float | None = None
    address: Address | None = None
    location_uncertainty_m: float
    altitude_m: float | None = None
    floor: int | None = None
    altitude_uncertainty: float | None = None  # In the altitude's unit: metres or floors.
    identifier: str
    identifier_kind: IdentifierKind
    formats: Formats = field(default=PREFERRED, compare=False)

    def __post_init__(self) -> None:
        keep = partial(object.__setattr__, self)
        keep("time", times.writable_time(self.time))
        keep("time_uncertainty_s", times.writable_duration(self.time_uncertainty_s))
        self._settle_location()
        self._settle_altitude()
        keep("identifier", identifiers.writable_identifier(self.identifier, self.identifier_kind))
        if len(str(self)) > MAX_LENGTH:
            raise IsanError("location", f"the address takes the ISAN past {MAX_LENGTH} characters")

    def __str__(self) -> str:
        formats = self.formats
        duration = times.write_duration(self.time_uncertainty_s, formats.time_uncertainty)
        pairs = [
            (formats.time, times.write_time(self.time, formats.time)),
            (formats.time_uncertainty, duration),
            self._location_pair(),
            (LocationUncertaintyTag.METRES, distances.write_number(self.location_uncertainty_m)),
            *self._altitude_pairs(),
            (self.identifier_kind, self.identifier),
        ]
        return "".join(f"{tag}|{value}|" for tag, value in pairs)

    @property
    def key(self) -> str:
        """64 hexadecimal digits that all spellings of this ISAN share, and no other ISAN."""
        # Keys are stored: any change here loses every incident to a search by ISAN. That is
        # why this does not lean on the writers, which are free to change.
        meaning = [
            int(self.time.timestamp()),
            self.time_uncertainty_s,
            _scaled(self.lat, 10**7),
            _scaled(self.lon, 10**7),
            self.address,
            _scaled(self.location_uncertainty_m, 1000),
            _scaled(self.altitude_m, 1000),
            self.floor,
            _scaled(self.altitude_uncertainty, 1000),
            self.identifier_kind,
            identifiers.canonical_identifier(self.identifier, self.identifier_kind),
        ]
        text = "|".join("" if part is None else str(part) for part in meaning)
        return hashlib.sha256(text.encode()).hexdigest()

    def _settle_location(self) -> None:
        keep = partial(object.__setattr__, self)
        if self.address is None and self.lat is not None and self.lon is not None:
            lat, lon = points.writable_point(self.lat, self.lon, self.formats)
            keep("lat", lat)
            keep("lon", lon)
        elif self.address is None or self.lat is not None or self.lon is not None:
            raise IsanError("location", "must be either lat and lon or an address")
        radius = distances.writable_uncertainty(self.location_uncertainty_m, "location_uncertainty")
        keep("location_uncertainty_m", radius)

    def _settle_altitude(self) -> None:
        keep = partial(object.__setattr__, self)
        if self.altitude_m is not None and self.floor is not None:
            raise IsanError("altitude", "must be either metres or a floor")
        if self.altitude_m is not None:
            keep("altitude_m", distances.writable_altitude(self.altitude_m))
            if self.formats.altitude_uncertainty is AltitudeUncertaintyFormat.FLOORS:
                raise IsanError("altitude_uncertainty", "cannot be floors for metres of altitude")
        elif self.floor is not None:
            keep("floor", distances.writable_floor(self.floor))
        elif self.altitude_uncertainty is not None:
            raise IsanError("altitude_uncertainty", "must be empty where the altitude is")
        if self.altitude_uncertainty is not None:
            spread = distances.writable_uncertainty(
                self.altitude_uncertainty, "altitude_uncertainty"
            )
            keep("altitude_uncertainty", spread)

    def _location_pair(self) -> tuple[str, str]:
        if self.lat is None or self.lon is None:
            return LocationTag.ADDRESS, str(self.address)
        is_code = self.formats.point is PointFormat.OPEN_LOCATION_CODE
        tag = LocationTag.OPEN_LOCATION_CODE if is_code else LocationTag.ISO_6709
        return tag, points.write_point(self.lat, self.lon, self.formats)

    def _altitude_pairs(self) -> list[tuple[str, str]]:
        altitude = uncertainty = ("", "")
        if self.altitude_m is not None:
            altitude = AltitudeTag.METRES, distances.write_number(self.altitude_m, signed=True)
        if self.floor is not None:
            altitude = AltitudeTag.FLOOR, f"{self.floor:+}"
        if self.altitude_uncertainty is not None:
            spread = distances.write_number(self.altitude_uncertainty)
            uncertainty = self.formats.altitude_uncertainty, spread
        return [altitude, uncertainty]


def generate(
    *,
    time: datetime,
    lat: float,
    lon: float,
    location_uncertainty_m: float,
    time_uncertainty_s: int,
    rng: random.Random,
    formats: Formats = PREFERRED,
) -> Isan:
    """A new ISAN from a sender that has no identifier of its own."""
    return Isan(
        time=time,
        time_uncertainty_s=time_uncertainty_s,
        lat=lat,
        lon=lon,
        location_uncertainty_m=location_uncertainty_m,
        identifier=f"{rng.randrange(10**10):010}",
        identifier_kind=IdentifierKind.RANDOM,
        formats=formats,
    )


def _scaled(number: float | None, factor: int) -> int | None:
    return None if number is None else round(number * factor)
