"""The IDs that a server has printed, in a form that is short enough to tell other servers."""

from collections.abc import Iterable, Iterator
from typing import Annotated

from pydantic import ConfigDict, Field

from tags.models import PrintRun
from tags.shapes import LAST_NUMBER, Prefix
from webapi.shapes import Instant, Shape, within

MOST_RANGES = 100


class TagRange(Shape):
    """Print runs that follow each other without a gap."""

    model_config = ConfigDict(extra="ignore")

    prefix: Prefix
    first: Annotated[int, within(1, LAST_NUMBER)]
    last: Annotated[int, within(1, LAST_NUMBER)]
    printed_at: Instant
    """Of the first run. Two servers that began from one backup know the same paper by it."""


TagRanges = Annotated[list[TagRange], Field(max_length=MOST_RANGES)]


def printed() -> list[TagRange]:
    """The newest first."""
    ranges: list[TagRange] = []
    follower = None
    runs = PrintRun.objects.order_by("prefix", "first")
    for run in runs.values_list("prefix", "first", "last", "printed_at", "restored", named=True):
        if (run.prefix, run.first, run.restored) == follower:
            ranges[-1].last = run.last
        else:
            ranges.append(TagRange.of(run))
        follower = (run.prefix, run.last + 1, run.restored)
    return sorted(ranges, key=lambda one: one.printed_at, reverse=True)[:MOST_RANGES]


def in_both(ours: Iterable[TagRange], theirs: Iterable[TagRange]) -> list[str]:
    """In words, the IDs that are on two pieces of paper."""
    return sorted(set(_overlaps(list(ours), theirs)))


def _overlaps(ours: list[TagRange], theirs: Iterable[TagRange]) -> Iterator[str]:
    for other in theirs:
        for own in ours:
            first, last = max(own.first, other.first), min(own.last, other.last)
            if own.prefix == other.prefix and first <= last and own.printed_at != other.printed_at:
                yield f"{own.prefix}{first:06}–{last:06}"
