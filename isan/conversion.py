"""The same ISAN in other formats."""

import math
from dataclasses import replace

from isan.comparison import Place, distance_m, place_of
from isan.formats import PREFERRED, Formats
from isan.number import Isan


def convert(isan: Isan, formats: Formats = PREFERRED, *, at: Place | None = None) -> Isan:
    """An address stays one, unless `at` says where it is.

    An Open Location Code means its cell's centre. Where that leaves the old point outside the
    circle, the circle grows to hold the old one.
    """
    if isan.address and at:
        isan = replace(isan, address=None, lat=at[0], lon=at[1], formats=PREFERRED)
    converted = replace(isan, formats=formats)
    moved_m, radius_m = distance_m(place_of(isan), place_of(converted)), isan.location_uncertainty_m
    if moved_m and moved_m > radius_m:
        return replace(converted, location_uncertainty_m=math.ceil(radius_m + moved_m))
    return converted
