"""A sensor belongs to the tag that linked it last. In doubt it belongs to none.

A tag cannot see that its sensor has gone to another victim, and would go on reading it.
"""

from collections.abc import Iterable, Iterator
from datetime import timedelta

from tag_firmware import frames
from tags.models import Wearable
from tags.wearable import filing

# A frame is repeated this long with the age at which it was sealed, so its time may be this late.
DOUBT = timedelta(seconds=frames.RESEAL_S)


def settle(wearables: Iterable[Wearable]) -> Iterator[Wearable]:
    """Take each sensor from those who have lost it, and give them. The caller saves them."""
    links = [(wearable, link) for wearable in wearables if (link := wearable.use.link)]
    for wearable, own in links:
        rivals = [link for _, link in links if link.sensor == own.sensor and link is not own]
        later = [link for link in rivals if not own.is_dated or link.at + DOUBT > own.at]
        if not later:
            continue
        # An undated linking has no known beginning, and says nothing against earlier readings.
        lost_at = min(link.at for link in later) - DOUBT
        lost_at = max(lost_at, own.not_before or lost_at)
        if own.lost_at is None or lost_at < own.lost_at:
            own.lost_at = lost_at
            filing.withdraw_readings(wearable, since=lost_at)
            yield wearable
