"""The ISAN of a car's accident."""

from datetime import datetime, timedelta
from typing import NamedTuple

import isan
from alerts.cars.msd import EPOCH, Msd
from maps.geometry import Point

TIME_UNCERTAINTY_S = 60
TRUSTED_M = 50
UNTRUSTED_M = 500
FASTEST_M_PER_S = 50
OLDEST_POSITION = timedelta(minutes=1)
# An ISAN must have a location. No map holds this one, and no country has the code ZZ.
NOWHERE = isan.Address(
    post_code="unknown", town="unknown", thoroughfare="unknown", building="0", country_code="ZZ"
)


class Circle(NamedTuple):
    centre: Point
    radius_m: float


def whereabouts(msd: Msd) -> Circle | None:
    if msd.lat is not None and msd.lon is not None:
        return Circle(Point(msd.lat, msd.lon), TRUSTED_M if msd.position_trusted else UNTRUSTED_M)
    for past in msd.recent:
        age = abs(msd.time - past.time)
        if past.lat is not None and past.lon is not None and age <= OLDEST_POSITION:
            driven = FASTEST_M_PER_S * age.total_seconds()
            return Circle(Point(past.lat, past.lon), UNTRUSTED_M + driven)
    return None


def number(msd: Msd, received_at: datetime) -> isan.Isan:
    circle = whereabouts(msd)
    return isan.Isan(
        time=received_at if msd.time == EPOCH else msd.time,
        # With the same ISAN, an accident would pass for a repeat of the test before it.
        time_uncertainty_s=0 if msd.test else TIME_UNCERTAINTY_S,
        lat=circle.centre.lat if circle else None,
        lon=circle.centre.lon if circle else None,
        address=None if circle else NOWHERE,
        location_uncertainty_m=circle.radius_m if circle else UNTRUSTED_M,
        identifier=msd.vin,
        identifier_kind=isan.IdentifierKind.VIN,
    )
