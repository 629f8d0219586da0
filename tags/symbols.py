"""The categories on paper: always colour, word and shape together."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from triage.heads import Category

Outline = Sequence[tuple[float, float]]


def _polygon(corners: int, radius: float, first_corner_deg: float) -> Outline:
    angles = (math.radians(first_corner_deg + 360 * n / corners) for n in range(corners))
    return [(radius * math.cos(angle), radius * math.sin(angle)) for angle in angles]


_TRIANGLE = [(0, 2.5), (-2.8, -2.3), (2.8, -2.3)]
# A diagonal cross: upright, it would read as first aid, or as a faith.
_CROSS = [
    corner
    for arm in zip(_polygon(4, 2.9, 32), _polygon(4, 2.9, 58), _polygon(4, 0.92, 90), strict=True)
    for corner in arm
]


class Symbol(NamedTuple):
    word: str
    colour: str
    outline: Outline
    """In millimetres around its centre."""


SYMBOLS: dict[Category, Symbol] = {
    "red": Symbol("Immediate", "#ff0000", _TRIANGLE),
    "yellow": Symbol("Urgent", "#ffff00", _polygon(4, 2.8, 0)),
    "green": Symbol("Minor", "#008000", _polygon(60, 2.5, 0)),
    "blue": Symbol("Expectant", "#0055dd", _polygon(4, 3.1, 45)),
    "silver": Symbol("Not breathing", "#c0c0c0", _polygon(6, 2.7, 0)),
    "black": Symbol("Dead", "#000000", _CROSS),
    "white": Symbol("Not triaged", "#ffffff", _polygon(60, 2.5, 0)),
}
