"""A tracker's word on where it is, and whether to believe it."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import NamedTuple

from maps.geometry import Point, distance_m

# A helicopter's speed, and beside it room for a poor fix and for clocks that differ.
TOP_SPEED = 80
SLACK_M = 2000
WORST_ACCURACY_M = 1000
MOST_AHEAD = timedelta(minutes=15)
# So many far-away fixes that agree with each other outvote the position that was believed.
WITNESSES = 3


class Fix(NamedTuple):
    point: Point
    at: datetime
    speed: float | None = None
    """In metres a second."""
    bearing: float | None = None
    accuracy_m: float | None = None
    battery: float | None = None
    """In percent."""


TOO_FAR = "it is further from the last position than a vehicle can travel"


def objection(fix: Fix, last: Fix | None, now: datetime) -> str | None:
    if distance_m(fix.point, Point(0, 0)) < SLACK_M:
        return "a position at 0, 0 is what a receiver gives when it has none"
    if fix.at > now + MOST_AHEAD:
        return "it is dated in the future"
    if (fix.accuracy_m or 0) > WORST_ACCURACY_M:
        return "it is too inaccurate"
    if last and min(fix.at, now) < last.at:
        return "a later position is known"
    if last and not is_within_reach(last, fix):
        return TOO_FAR
    return None


def is_within_reach(earlier: Fix, later: Fix) -> bool:
    seconds = max((later.at - earlier.at).total_seconds(), 0)
    return distance_m(earlier.point, later.point) <= SLACK_M + TOP_SPEED * seconds


def doubted_with(doubted: Sequence[Fix], fix: Fix) -> list[Fix]:
    """The run of far-away fixes that agree, now that there is one more. A repeat adds nothing."""
    if doubted and fix.at <= doubted[-1].at:
        return list(doubted)
    return [*doubted, fix] if doubted and is_within_reach(doubted[-1], fix) else [fix]
