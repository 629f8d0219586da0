"""Where each tag was lately heard.

An address is only a hint. Anyone can repeat a tag's advertisement, so a tag may seem to be at
several, and each of them gets its turn.
"""

from collections import OrderedDict
from dataclasses import dataclass

from bleak.backends.device import BLEDevice

MOST_TAGS = 10_000
MOST_ADDRESSES = 8


@dataclass
class _Place:
    device: BLEDevice
    heard_at: float
    # When it last was the first to bring a frame, which a mere echo never is.
    led_at: float = float("-inf")


class Sightings:
    def __init__(self, lately_s: float) -> None:
        self._lately_s = lately_s
        self._tags: OrderedDict[int, dict[str, _Place]] = OrderedDict()

    def note(self, number: int, device: BLEDevice, now: float, *, first: bool) -> None:
        places = self._tags.setdefault(number, {})
        self._tags.move_to_end(number)
        if len(self._tags) > MOST_TAGS:
            self._tags.popitem(last=False)
        if device.address not in places and len(places) >= MOST_ADDRESSES:
            del places[min(places, key=lambda at: (places[at].led_at, places[at].heard_at))]
        place = places.setdefault(device.address, _Place(device, now))
        place.device, place.heard_at = device, now
        if first:
            place.led_at = now

    def choose(self, number: int, attempt: int, now: float) -> BLEDevice | None:
        """In turn the likeliest address, and the one that has gone untried for longest."""
        places = self._tags.get(number, {})
        recent = [place for place in places.values() if now - place.heard_at <= self._lately_s]
        if not recent:
            return None
        device = (recent[0] if attempt % 2 else max(recent, key=lambda place: place.led_at)).device
        places[device.address] = places.pop(device.address)
        return device
