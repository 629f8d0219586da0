"""Chooses vehicles."""

from collections.abc import Sequence
from typing import NamedTuple

from maps.geometry import Point, contains
from maps.routing import Estimate
from transport.distribution.parties import Carrier, Casualty, Times
from transport.distribution.shapes import Hold, TripReason

# Loading, the drive to a hospital and the way back: what any trip costs, however many it takes.
ROUND_TRIP_S = 1800


class Ride(NamedTuple):
    carrier: Carrier
    drive: Estimate
    reason: TripReason


class Carriers:
    """The free vehicles, as one plan gives them away."""

    def __init__(self, free: Sequence[Carrier], times: Times) -> None:
        self._free, self._times = {carrier.id: carrier for carrier in free}, times
        self._drives: dict[Point, list[tuple[Carrier, Estimate]]] = {}

    def best(self, casualty: Casualty, sitting: int) -> Ride | Hold:
        """`sitting`: how many at this pickup could share seats, they included."""
        usable = [carrier for carrier in self._free.values() if carrier.stretchers + carrier.seats]
        if not usable:
            return "no_vehicle"
        if not (casualty.can_sit or any(carrier.stretchers for carrier in usable)):
            return "no_stretcher"
        fit = [
            (carrier, drive)
            for carrier, drive in self._drives_to(casualty.pickup)
            if carrier.id in self._free
            and (carrier.stretchers or (casualty.can_sit and carrier.seats))
        ]
        if not fit:
            return "out_of_area"

        def taken(carrier: Carrier) -> int:
            shares = casualty.can_sit and not casualty.travels_alone
            return min(carrier.stretchers + carrier.seats, sitting) if shares else 1

        carrier, drive = min(
            fit, key=lambda it: (it[1].blocked, (it[1].seconds + ROUND_TRIP_S) / taken(it[0]))
        )
        if carrier is fit[0][0]:
            reason = TripReason(code="quickest_vehicle", minutes=round(drive.seconds / 60))
        else:
            reason = TripReason(code="roomy_vehicle", count=taken(carrier))
        return Ride(carrier, drive, reason)

    def take(self, carrier: Carrier) -> None:
        del self._free[carrier.id]

    def _drives_to(self, pickup: Point) -> list[tuple[Carrier, Estimate]]:
        """The quickest first, and of equals the smallest."""
        if pickup not in self._drives:
            serving = [c for c in self._free.values() if c.area is None or contains(c.area, pickup)]
            rows = self._times([carrier.point for carrier in serving], [pickup]) if serving else []
            self._drives[pickup] = sorted(
                ((carrier, drive) for carrier, [drive] in zip(serving, rows, strict=True)),
                key=lambda it: (it[1].blocked, it[1].seconds, it[0].stretchers + it[0].seats),
            )
        return self._drives[pickup]
