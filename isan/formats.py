"""The ways in which each field can be written. The value of a `StrEnum` here is its tag."""

from dataclasses import dataclass
from enum import Enum, StrEnum, auto


class TimeFormat(StrEnum):
    ISO_BASIC = "0"
    ISO_EXTENDED = "1"
    UNIX = "2"
    RFC_5322 = "3"
    RFC_5322_WEEKDAY = "4"


class DurationFormat(StrEnum):
    BASIC = "0"
    EXTENDED = "1"


class LocationTag(StrEnum):
    ISO_6709 = "0"
    OPEN_LOCATION_CODE = "1"
    ADDRESS = "2"


class PointFormat(Enum):
    """Finer than the location's tag, since the three forms of ISO 6709 share one."""

    DEGREES = auto()
    DEGREES_MINUTES = auto()
    DEGREES_MINUTES_SECONDS = auto()
    OPEN_LOCATION_CODE = auto()


class LocationUncertaintyTag(StrEnum):
    METRES = "0"


class AltitudeTag(StrEnum):
    METRES = "0"
    FLOOR = "1"


class AltitudeUncertaintyFormat(StrEnum):
    NUMBER = "0"
    FLOORS = "1"


class IdentifierKind(StrEnum):
    MAC = "1"
    BLUETOOTH = "2"
    IMEI = "3"
    IMSI = "4"
    SERIAL = "5"
    VIN = "6"
    RANDOM = "7"


@dataclass(frozen=True, kw_only=True, slots=True)
class Formats:
    """How one ISAN is written. The defaults are the preferred formats."""

    time: TimeFormat = TimeFormat.ISO_BASIC
    time_uncertainty: DurationFormat = DurationFormat.BASIC
    point: PointFormat = PointFormat.DEGREES
    code_length: int = 11  # Digits of an Open Location Code; 11 name a cell of about 3 m.
    altitude_uncertainty: AltitudeUncertaintyFormat = AltitudeUncertaintyFormat.NUMBER


PREFERRED = Formats()
