"""What a car says of its accident: the minimum set of data of ITU-T Y.4467."""

import re
from datetime import UTC, datetime
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, StringConstraints, model_validator

from webapi.shapes import Flag, Instant, Latitude, Longitude, Shape, within

EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
FUELS = 7
_VIN = "[A-HJ-NPR-Za-hj-npr-z0-9]{17}"


def is_vin(text: str) -> bool:
    return re.fullmatch(_VIN, text) is not None


def _four_bytes(time: datetime) -> datetime:
    if not 0 <= time.timestamp() < 2**32:
        raise ValueError("must lie between the years 1970 and 2105")
    return time.replace(microsecond=0)


Time = Annotated[Instant, AfterValidator(_four_bytes)]
Whole = Annotated[int, Field(strict=True)]
Vin = Annotated[str, StringConstraints(to_upper=True, pattern=f"^{_VIN}$")]


class CarPosition(Shape):
    time: Time = EPOCH
    """By the car's clock."""
    lat: Latitude | None = None
    """Null: the car has no position."""
    lon: Longitude | None = None

    @model_validator(mode="after")
    def _both_or_neither(self) -> Self:
        if (self.lat is None) != (self.lon is None):
            raise ValueError("lat and lon must be given together")
        return self


class OptionalData(Shape):
    oid: str
    """Empty where the car sent an item that is no pair."""
    cbor: Annotated[str, StringConstraints(pattern="^([0-9a-f]{2})+$")]
    """The data, encoded, in hexadecimal."""
    text: str = ""
    """The same, for a person."""


class Msd(CarPosition):
    """A car's minimum set of data. Its time and position are those of the accident."""

    version: Literal[1] = 1
    message_id: Annotated[Whole, within(0, 255)] = 1
    """Goes up with each new message about one accident."""
    automatic: Flag = True
    """False: someone pressed the SOS button."""
    test: Flag = False
    position_trusted: Flag = True
    """It comes from satellites."""
    cancel: Flag = False
    vehicle_type: Annotated[Whole, within(0, 255)] = 0
    """The car's own code. Its meaning is not known."""
    vin: Vin
    recent: Annotated[list[CarPosition], Field(min_length=2, max_length=2)] = [CarPosition()] * 2
    """Where it was before, the later first."""
    direction_time: Time = EPOCH
    direction: Annotated[Whole, within(0, 65_535)] = 0
    """The car's own code. Its meaning is not known."""
    callback_number: Annotated[str, StringConstraints(max_length=32, pattern="^[ -~]*$")] = ""
    passengers: Annotated[Whole, within(0, 254)] | None = None
    fuels: Annotated[list[Flag], Field(min_length=FUELS, max_length=FUELS)] = [False] * FUELS
    """The car's own flags. Which fuel each stands for is not known."""
    optional: list[OptionalData] = []
