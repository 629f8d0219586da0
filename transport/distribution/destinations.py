"""Chooses hospitals. Every drawback is priced in minutes of driving, and the cheapest wins."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple
from uuid import UUID

from maps.geometry import Point
from maps.routing import Estimate
from transport.distribution.parties import Casualty, Times, Ward
from transport.distribution.shapes import TripReason
from transport.shapes import Bed, Speciality

# How much further it is worth driving, in minutes:
FOR_A_PLACE = 45
FOR_EACH_ONE_TOO_MANY = 10
FOR_A_SPECIALITY: dict[Bed, int] = {"red": 15, "yellow": 30, "green": 30}
TO_LEAVE_A_SPECIALIST_FREE = 10
TO_SPARE_REDS: dict[Bed, int] = {"red": 0, "yellow": 5, "green": 15}


class Option(NamedTuple):
    ward: Ward
    drive: Estimate


class Destinations:
    """The hospitals' places, as one plan gives them away."""

    def __init__(self, wards: Sequence[Ward], waiting: Iterable[Casualty], times: Times) -> None:
        self._wards, self._times = wards, times
        self._free = {ward.id: dict(ward.free) for ward in wards}
        self._wanted = Counter((one.bed, need) for one in waiting for need in one.needs)
        self._options: dict[Point, list[Option]] = {}
        self._expecting_reds: set[UUID] = set()

    def has_place(self, ward: Ward, casualty: Casualty) -> bool:
        return self._free[ward.id][casualty.bed] > 0

    def suits(self, ward: Ward, casualty: Casualty) -> bool:
        """Whether they lose nothing by riding along to this hospital."""
        return (
            self.has_place(ward, casualty)
            and all(need in ward.specialities for need in casualty.needs)
            and not self._kept_for(ward, casualty)
        )

    def best(self, casualty: Casualty) -> Option | None:
        """None: there is no place anywhere, and they are better off waiting for one."""
        options = self._options_from(casualty.pickup)
        if casualty.can_sit or casualty.category == "blue":
            options = [option for option in options if self.has_place(option.ward, casualty)]
        return min(
            options, key=lambda it: (it.drive.blocked, self._minutes(it, casualty)), default=None
        )

    def take(self, ward: Ward, casualty: Casualty) -> None:
        self._free[ward.id][casualty.bed] -= 1
        self._wanted.subtract((casualty.bed, need) for need in casualty.needs)
        if casualty.category == "red":
            self._expecting_reds.add(ward.id)

    def expect(self, red: Casualty) -> None:
        """Keep the others away from where a red who still waits would go."""
        if option := self.best(red):
            self._expecting_reds.add(option.ward.id)

    def why(self, chosen: Option, casualty: Casualty) -> Iterator[TripReason]:
        """Ask before the place is taken."""
        nearest = min(self._options_from(casualty.pickup), key=lambda it: it.drive.seconds)
        if chosen.drive.seconds <= nearest.drive.seconds:
            yield TripReason(code="nearest", minutes=round(chosen.drive.seconds / 60))
        else:
            detour = round((chosen.drive.seconds - nearest.drive.seconds) / 60)
            passed = {"hospital": nearest.ward.name, "minutes": detour}
            if nearest.drive.blocked:
                yield TripReason(code="nearer_cut_off", **passed)
            elif not self.has_place(nearest.ward, casualty):
                yield TripReason(code="nearer_full", **passed)
            elif kept := self._kept_for(nearest.ward, casualty):
                yield TripReason(code="kept_for_speciality", speciality=kept, **passed)
            elif self._sparing(nearest.ward, casualty) > self._sparing(chosen.ward, casualty):
                yield TripReason(code="kept_for_reds", **passed)
        for need in casualty.needs:
            has = need in chosen.ward.specialities
            yield TripReason(code="speciality" if has else "lacks_speciality", speciality=need)

    def room(self, ward: Ward, bed: Bed) -> TripReason:
        left = self._free[ward.id][bed]
        return TripReason(code="no_room" if left < 0 else "places_left", count=abs(left))

    def _options_from(self, pickup: Point) -> list[Option]:
        if pickup not in self._options:
            [drives] = self._times([pickup], [ward.point for ward in self._wards])
            self._options[pickup] = list(map(Option, self._wards, drives))
        return self._options[pickup]

    def _minutes(self, option: Option, casualty: Casualty) -> float:
        ward, bed = option.ward, casualty.bed
        minutes = option.drive.seconds / 60 + self._sparing(ward, casualty)
        minutes += FOR_A_SPECIALITY[bed] * len(set(casualty.needs) - set(ward.specialities))
        if not self.has_place(ward, casualty):
            return minutes + FOR_A_PLACE - FOR_EACH_ONE_TOO_MANY * self._free[ward.id][bed]
        return minutes + (TO_LEAVE_A_SPECIALIST_FREE if self._kept_for(ward, casualty) else 0)

    def _sparing(self, ward: Ward, casualty: Casualty) -> int:
        """Places go by category, but a hospital has one door and one staff."""
        return TO_SPARE_REDS[casualty.bed] if ward.id in self._expecting_reds else 0

    def _kept_for(self, ward: Ward, casualty: Casualty) -> Speciality | None:
        """A speciality that they do not need, and whose every place is needed by others."""
        if any(need in ward.specialities for need in casualty.needs):
            return None
        for speciality in ward.specialities:
            if wanted := self._wanted[casualty.bed, speciality]:
                having = (other for other in self._wards if speciality in other.specialities)
                if wanted >= sum(max(self._free[other.id][casualty.bed], 0) for other in having):
                    return speciality
        return None
