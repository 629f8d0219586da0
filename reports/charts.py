"""The report's charts, as vector drawings."""

import math
from collections import Counter
from collections.abc import Sequence
from datetime import datetime, timedelta
from itertools import accumulate
from typing import Any

from reportlab.graphics.shapes import Drawing, Line, Polygon, Rect, String
from reportlab.lib.colors import HexColor

from reports.courses import Course
from reports.edition import Edition
from reports.lettering import FONT, INK, LINE, MUTED
from reports.pages import WIDTH
from tags.symbols import SYMBOLS
from triage.heads import Category

_STEPS, _TIME_MARKS = 240, 4
_LEFT, _BOTTOM, _HEIGHT = 28, 16, 130


def bar(category: Category, share: float, width: float) -> Drawing:
    drawing = Drawing(width, 11)
    if share:
        drawing.add(Rect(0, 1, width * share, 9, **_filled(category)))
    return drawing


def over_time(edition: Edition, courses: Sequence[Course], start: datetime) -> Drawing:
    """The victims known at each moment, stacked by the category that they then had."""
    changes = [list(course.categories()) for course in courses]
    span = max(max(own[-1][0] for own in changes) - start, timedelta(minutes=_TIME_MARKS)) * 1.04
    deltas: list[Counter[Category]] = [Counter() for _ in range(_STEPS)]
    for own in changes:
        for (at, category), before in zip(own, [None, *own], strict=False):
            delta = deltas[max(0, int((at - start) / span * _STEPS))]
            delta[category] += 1
            if before:
                delta[before[1]] -= 1

    unit = _round_step(len(courses) / 5)
    top = unit * math.ceil(len(courses) / unit)
    drawing = Drawing(WIDTH, _BOTTOM + _HEIGHT + 8)

    def x(step: float) -> float:
        return _LEFT + (WIDTH - _LEFT) * step / _STEPS

    def y(count: float) -> float:
        return _BOTTOM + _HEIGHT * count / top

    def write(across: float, up: float, words: str, anchor: str) -> None:
        style: dict[str, Any] = {
            "fontName": FONT,
            "fontSize": 7.5,
            "fillColor": MUTED,
            "textAnchor": anchor,
        }
        drawing.add(String(across, up, words, **style))

    def edge(counts: Sequence[int]) -> list[tuple[float, float]]:
        return [(x(step + side), y(count)) for step, count in enumerate(counts) for side in (0, 1)]

    for count in range(0, top + 1, unit):
        drawing.add(Line(_LEFT, y(count), WIDTH, y(count), strokeColor=LINE, strokeWidth=0.4))
        write(_LEFT - 5, y(count) - 2.5, str(count), "end")
    for mark in range(_TIME_MARKS + 1):
        across = x(_STEPS * mark / _TIME_MARKS)
        drawing.add(Line(across, _BOTTOM, across, _BOTTOM - 3, strokeColor=MUTED, strokeWidth=0.5))
        anchor = {0: "start", _TIME_MARKS: "end"}.get(mark, "middle")
        write(across, 3, edition.time(start + span * mark / _TIME_MARKS), anchor)
    floor = [0] * _STEPS
    for category in SYMBOLS:
        counts = accumulate(delta[category] for delta in deltas)
        roof = [below + count for below, count in zip(floor, counts, strict=True)]
        if roof != floor:
            points = [value for point in edge(roof) + edge(floor)[::-1] for value in point]
            drawing.add(Polygon(points, **_filled(category)))
        floor = roof
    return drawing


def _filled(category: Category) -> dict[str, Any]:
    return {"fillColor": HexColor(SYMBOLS[category].colour), "strokeColor": INK, "strokeWidth": 0.3}


def _round_step(least: float) -> int:
    """The smallest of 1, 2, 5, 10, 20, 50 and so on that is at least `least`."""
    steps = (digit * int(10**power) for power in range(10) for digit in (1, 2, 5))
    return next(step for step in steps if step >= least)
