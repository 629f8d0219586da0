"""From what a device's clock said to what the server's would have."""

from collections.abc import Sequence
from datetime import datetime, timedelta

# Delay can only make a clock look slow, so a fast one is found out sooner.
MOST_DELAY = timedelta(seconds=30)
MOST_LEAD = timedelta(seconds=1)
TICK = timedelta(microseconds=1)


def offset_of(sent_at: datetime, now: datetime) -> timedelta:
    """What to add to the times of a batch that says it was sent at `sent_at`."""
    difference = now - sent_at
    return timedelta() if -MOST_LEAD <= difference <= MOST_DELAY else difference


def never_future(times: Sequence[datetime], now: datetime) -> list[datetime]:
    """Bring times beyond `now` back to it.

    They stay a tick apart, or a correction could lose a tie against the value it corrects.
    """
    ahead = sorted({time for time in times if time > now}, reverse=True)
    brought_back = {time: now - rank * TICK for rank, time in enumerate(ahead)}
    return [brought_back.get(time, time) for time in times]
