"""Whether two ISANs may be about one event."""

import math
from typing import NamedTuple

from isan.number import Isan

Place = tuple[float, float]  # Latitude and longitude.

EARTH_RADIUS_M = 6_371_008.8


class Comparison(NamedTuple):
    same_event: bool
    distance_m: float | None
    """None: one of them is an address that has not been placed, and they are not the same one."""
    seconds_apart: float


def compare(
    a: Isan, b: Isan, *, at_a: Place | None = None, at_b: Place | None = None
) -> Comparison:
    """Their times overlap, their circles do, and their altitudes do not rule it out.

    `at_a` and `at_b` say where an address is.
    """
    seconds = abs((a.time - b.time).total_seconds())
    distance = distance_m(at_a or place_of(a), at_b or place_of(b))
    if distance is None and _building(a) == _building(b):
        distance = 0
    same = (
        seconds <= a.time_uncertainty_s + b.time_uncertainty_s
        and distance is not None
        and distance <= a.location_uncertainty_m + b.location_uncertainty_m
        and _may_be_level(a, b)
    )
    return Comparison(same, distance, seconds)


def place_of(isan: Isan) -> Place | None:
    return None if isan.lat is None or isan.lon is None else (isan.lat, isan.lon)


def distance_m(a: Place | None, b: Place | None) -> float | None:
    if a is None or b is None:
        return None
    (lat_a, lon_a), (lat_b, lon_b) = map(math.radians, a), map(math.radians, b)
    chord = (
        math.sin((lat_b - lat_a) / 2) ** 2
        + math.cos(lat_a) * math.cos(lat_b) * math.sin((lon_b - lon_a) / 2) ** 2
    )
    return 2 * EARTH_RADIUS_M * math.asin(min(math.sqrt(chord), 1))


def _building(isan: Isan) -> list[str] | None:
    if (address := isan.address) is None:
        return None
    parts = (address.post_code, address.town, address.thoroughfare, address.building)
    return [part.casefold() for part in parts]


def _may_be_level(a: Isan, b: Isan) -> bool:
    """Metres say nothing about floors, and an altitude with no uncertainty rules nothing out."""
    if a.altitude_uncertainty is None or b.altitude_uncertainty is None:
        return True
    return all(
        abs(first - second) <= a.altitude_uncertainty + b.altitude_uncertainty
        for first, second in ((a.altitude_m, b.altitude_m), (a.floor, b.floor))
        if first is not None and second is not None
    )
