"""Which vehicle or hospital a file means by a name."""

from collections import defaultdict
from collections.abc import Iterable

from transport.models import Hospital, Vehicle


class Register:
    def __init__(self, stations: Iterable[Hospital | Vehicle]) -> None:
        self._named: defaultdict[str, list[Hospital | Vehicle]] = defaultdict(list)
        for station in stations:
            self._named[str(station).casefold()].append(station)

    def ids(self, name: str, present: str | None) -> list[str]:
        """Names repeat, so the victim's `present` one comes first, and then those in service."""
        named = self._named.get(name.casefold(), [])
        its_own = [station for station in named if str(station.id) == present]
        in_service = [station for station in named if not station.retired]
        return [str(station.id) for station in its_own or in_service or named]
