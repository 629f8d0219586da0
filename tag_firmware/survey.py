"""Which sensor is held against this tag. In doubt none, since the other is another victim's."""

from tag_firmware.measurements import SERVICES

DURATION_MS = 3000
WEAKEST_DBM = -70
LEAD_DB = 8

_MOST_SENSORS = 32
_LISTS_OF_SERVICES = (2, 3)


class Survey:
    def __init__(self, now: int) -> None:
        self.ends = now + DURATION_MS
        self._heard: dict[str, tuple[int, int]] = {}  # The sum of the strengths, and their number.

    def hear(self, address: str, rssi: int, advert: bytes) -> None:
        if not _is_sensor(advert):
            return
        total, count = self._heard.get(address, (0, 0))
        self._heard[address] = (total + rssi, count + 1)
        if len(self._heard) > _MOST_SENSORS:
            del self._heard[self._ranking()[-1][1]]

    def nearest(self) -> "str | None":
        ranking = self._ranking()
        if not ranking or ranking[0][0] < WEAKEST_DBM:
            return None
        if len(ranking) > 1 and ranking[0][0] - ranking[1][0] < LEAD_DB:
            return None
        return ranking[0][1]

    def _ranking(self) -> "list[tuple[float, str]]":
        means = [(total / count, address) for address, (total, count) in self._heard.items()]
        return sorted(means, reverse=True)


def _is_sensor(advert: bytes) -> bool:
    while len(advert) > 1:
        field, advert = advert[1 : 1 + advert[0]], advert[1 + advert[0] :]
        if field and field[0] in _LISTS_OF_SERVICES:
            for at in range(1, len(field) - 1, 2):
                if field[at] | field[at + 1] << 8 in SERVICES:
                    return True
    return False
