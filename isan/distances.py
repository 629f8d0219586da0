"""Metres and floors: an altitude, and the uncertainties of location and altitude."""

import re

from isan.errors import IsanError

_DECIMALS = 3
_MAX_METRES = 40_000_000  # Once around the earth.
_MAX_FLOOR = 999

_NUMBER = r"[+-]?\d+(?:\.\d+)?"


def read_number(text: str, field: str) -> float:
    # float() alone would take "nan", "1e9", "1_0" and the digits of other scripts.
    if not re.fullmatch(_NUMBER, text, re.ASCII):
        raise IsanError(field, "must be a number like 10 or 2.5")
    return float(text)


def read_altitude(text: str) -> float:
    return read_number(text.removesuffix("/").removesuffix("CRSWGS_84"), "altitude")


def read_floor(text: str) -> int:
    if not re.fullmatch(r"[+-]?\d+", text, re.ASCII):
        raise IsanError("altitude", "a floor must be a whole number")
    return int(text)


def write_number(number: float, *, signed: bool = False) -> str:
    return f"{number:{'+' if signed else ''}.{_DECIMALS}f}".rstrip("0").rstrip(".")


def writable_uncertainty(number: float, field: str) -> float:
    if not 0 <= number <= _MAX_METRES:
        raise IsanError(field, f"must be from 0 to {_MAX_METRES:,}")
    return _rounded(number)


def writable_altitude(metres: float) -> float:
    if not abs(metres) <= _MAX_METRES:
        raise IsanError("altitude", f"must be within ±{_MAX_METRES:,} metres")
    return _rounded(metres)


def writable_floor(floor: int) -> int:
    if not abs(floor) <= _MAX_FLOOR:
        raise IsanError("altitude", f"a floor must be within ±{_MAX_FLOOR}")
    return int(floor)


def _rounded(number: float) -> float:
    return round(number, _DECIMALS) + 0.0  # The sum turns -0.0, a second spelling, into 0.0.
