"""The International Standard Accident Number: written strictly, read kindly."""

from isan.address import Address
from isan.comparison import Comparison, compare
from isan.conversion import convert
from isan.errors import IsanError
from isan.formats import (
    AltitudeUncertaintyFormat,
    DurationFormat,
    Formats,
    IdentifierKind,
    PointFormat,
    TimeFormat,
)
from isan.identifiers import kind_of
from isan.number import MAX_LENGTH, Isan, generate
from isan.parser import parse

__all__ = [
    "MAX_LENGTH",
    "Address",
    "AltitudeUncertaintyFormat",
    "Comparison",
    "DurationFormat",
    "Formats",
    "IdentifierKind",
    "Isan",
    "IsanError",
    "PointFormat",
    "TimeFormat",
    "compare",
    "convert",
    "generate",
    "kind_of",
    "parse",
]
