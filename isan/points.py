"""A point on the earth, as ISO 6709 coordinates or an Open Location Code."""

import re
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction

from openlocationcode import openlocationcode as olc

from isan.errors import IsanError
from isan.formats import Formats, PointFormat

_DECIMALS = 7  # Of a degree: about a centimetre.
_CODE_LENGTHS = (2, 4, 6, 8, 10, 11, 12, 13, 14, 15)

# A form's place here is the number of two-digit groups that follow its degrees.
_FORMS = (PointFormat.DEGREES, PointFormat.DEGREES_MINUTES, PointFormat.DEGREES_MINUTES_SECONDS)
_SUFFIX = "(?:CRSWGS_?84)?/?"
_WITH_SYMBOLS = re.compile(
    r"""(\d{1,2})°([0-5]?\d)'([0-5]?\d(?:\.\d+)?)"([NS]) *"""
    r"""(\d{1,3})°([0-5]?\d)'([0-5]?\d(?:\.\d+)?)"([EW])""",
    re.ASCII,
)


def read_iso_6709(text: str) -> tuple[float, float, PointFormat]:
    for groups, form in enumerate(_FORMS):
        rest = rf"((?:[0-5]\d){{{groups}}})(\.\d+)?"
        lat_digits, lon_digits = ("2", "2,3") if groups else ("1,2", "1,3")
        pattern = rf"([+-])(\d{{{lat_digits}}}){rest} *([+-])(\d{{{lon_digits}}}){rest}{_SUFFIX}"
        if found := re.fullmatch(pattern, text, re.ASCII):
            parts = found.groups(default="")
            return _signed_angle(*parts[:4]), _signed_angle(*parts[4:]), form
    if found := _WITH_SYMBOLS.fullmatch(text):
        parts = found.groups(default="")
        lat = _angle(parts[:3], negative=parts[3] == "S")
        lon = _angle(parts[4:7], negative=parts[7] == "W")
        return lat, lon, PointFormat.DEGREES_MINUTES_SECONDS
    raise IsanError("location", "must be ISO 6709 coordinates like +48.8584+02.2945")


def read_code(text: str) -> tuple[float, float, int]:
    """The centre of the code's cell, and the code's length."""
    # The library lets digits follow the padding, and would decode them as another place.
    if not olc.isFull(text) or re.search("0[^0+]", text):
        raise IsanError("location", "must be a full Open Location Code like 8FW4V75V+8Q")
    cell = olc.decode(text)
    return _rounded(cell.latitudeCenter), _rounded(cell.longitudeCenter), cell.codeLength


def write_point(lat: float, lon: float, formats: Formats) -> str:
    if formats.point is PointFormat.OPEN_LOCATION_CODE:
        return str(olc.encode(lat, lon, formats.code_length))
    groups = _FORMS.index(formats.point)
    # Published ISANs leave out the longitude's third digit. With minutes behind it, a reader
    # needs that digit to tell the forms apart.
    return _write_angle(lat, 2, groups) + _write_angle(lon, 3 if groups else 2, groups)


def writable_point(lat: float, lon: float, formats: Formats) -> tuple[float, float]:
    """The point that a reader will get back."""
    if not (-90 <= lat <= 90 and -180 <= lon <= 180):
        raise IsanError("location", "lat must be within ±90 and lon within ±180 degrees")
    if formats.point is not PointFormat.OPEN_LOCATION_CODE:
        return _rounded(lat), _rounded(lon)
    if formats.code_length not in _CODE_LENGTHS:
        raise IsanError("location", "an Open Location Code has 2, 4, 6, 8 or 10 to 15 digits")
    return read_code(write_point(_rounded(lat), _rounded(lon), formats))[:2]


def _rounded(degrees: float | Fraction) -> float:
    # By way of a fraction, so that the same angle rounds the same way from every form.
    return float(round(Fraction(str(degrees)), _DECIMALS))


def _angle(parts: Sequence[str], *, negative: bool) -> float:
    """Degrees from the texts of degrees, minutes and seconds, or of as many as there are."""
    size = sum((Fraction(part) / 60**place for place, part in enumerate(parts)), Fraction())
    return _rounded(-size if negative else size)


def _signed_angle(sign: str, degrees: str, sixtieths: str, fraction: str) -> float:
    parts = [degrees, *re.findall("..", sixtieths)]
    parts[-1] += fraction
    return _angle(parts, negative=sign == "-")


def _write_angle(angle: float, degree_digits: int, groups: int) -> str:
    # Decimals keep this exact. With floats, 60 seconds would turn up in place of a minute.
    whole, rest = divmod(Decimal(f"{abs(angle):.{_DECIMALS}f}"), 1)
    text = f"{'-' if angle < 0 else '+'}{whole:0{degree_digits}}"
    for _ in range(groups):
        whole, rest = divmod(rest * 60, 1)
        text += f"{whole:02}"
    return text + f"{rest:f}".strip("0").rstrip(".")
