"""Takes the waiting in order of urgency, and gives each the best that is left.

It is greedy on purpose: nobody is ever passed over for the good of someone less urgent, and each
choice can be put in a sentence.
"""

import uuid
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from maps.geometry import Point
from transport.distribution.carriers import Carriers, Ride
from transport.distribution.destinations import Destinations, Option
from transport.distribution.parties import Carrier, Casualty, Times, Ward
from transport.distribution.shapes import (
    MOST_TRIPS,
    Hold,
    LeftWaiting,
    Passenger,
    Trip,
    TripReason,
)
from transport.shapes import MOST_VICTIMS
from triage.heads import Category

ORDER: tuple[Category, ...] = ("red", "yellow", "blue", "green")
HELD: dict[Category, Hold] = {"silver": "silver", "white": "untriaged"}


class Plan(NamedTuple):
    trips: list[Trip]
    waiting: list[LeftWaiting]


def plan(
    casualties: Sequence[Casualty], carriers: Sequence[Carrier], wards: Sequence[Ward], times: Times
) -> Plan:
    queue = sorted((one for one in casualties if one.category in ORDER), key=_turn)
    planner = _Planner(queue, Carriers(carriers, times), Destinations(wards, queue, times))
    trips, waiting = [], []
    for casualty in queue:
        if casualty.tag in planner.gone:
            continue
        outcome = planner.send(casualty) if wards else "no_hospital"
        if isinstance(outcome, Trip):
            trips.append(outcome)
        else:
            waiting.append(LeftWaiting.of(casualty, why=outcome))
    for category, why in HELD.items():
        waiting += [LeftWaiting.of(one, why=why) for one in casualties if one.category == category]
    return Plan(trips, waiting)


def _turn(casualty: Casualty) -> tuple[int, float, float, str]:
    category, tourniquet_s = casualty.category, casualty.tourniquet_s
    if tourniquet_s is None:
        return ORDER.index(category), 1, -casualty.waited_s, casualty.tag
    # A limb is being lost meanwhile, however well its owner walks.
    rank = ORDER.index("yellow" if category == "green" else category)
    return rank, -tourniquet_s, -casualty.waited_s, casualty.tag


class _Planner:
    def __init__(self, queue: Sequence[Casualty], carriers: Carriers, places: Destinations) -> None:
        self.gone: set[str] = set()
        self._carriers, self._places, self._trips = carriers, places, 0
        # Those who could ride along and have not had their turn, in the order of the queue.
        self._sharing: defaultdict[Point, dict[str, Casualty]] = defaultdict(dict)
        for casualty in queue:
            if not casualty.travels_alone:
                self._sharing[casualty.pickup][casualty.tag] = casualty

    def send(self, first: Casualty) -> Trip | Hold:
        others = self._sharing[first.pickup]
        others.pop(first.tag, None)
        if self._trips == MOST_TRIPS:
            return "next_proposal"
        ride = self._carriers.best(first, sitting=1 + len(others))
        if not isinstance(ride, Ride):
            if first.category == "red" and ride != "no_vehicle":
                self._places.expect(first)
            return ride
        option = self._places.best(first)
        return self._trip(first, ride, option) if option else "no_room"

    def _trip(self, first: Casualty, ride: Ride, option: Option) -> Trip:
        ward, drives = option.ward, (ride.drive, option.drive)
        why_there = list(self._places.why(option, first))
        why_them = [TripReason(code="waited", tag=first.tag, minutes=int(first.waited_s // 60))]
        passengers = []
        for casualty in self._load(first, ride.carrier, ward):
            has_place = self._places.has_place(ward, casualty)
            passengers.append(Passenger.of(casualty, has_place=has_place))
            why_them += _remarks(casualty)
            self._places.take(ward, casualty)
            self.gone.add(casualty.tag)
        if len(passengers) > 1:
            why_them.append(TripReason(code="shared", count=len(passengers) - 1))
        self._carriers.take(ride.carrier)
        self._trips += 1
        return Trip(
            id=uuid.uuid4(),
            vehicle_id=ride.carrier.id,
            vehicle=ride.carrier.name,
            hospital_id=ward.id,
            hospital=ward.name,
            victims=passengers,
            lat=first.pickup.lat,
            lon=first.pickup.lon,
            to_scene_s=round(ride.drive.seconds),
            to_hospital_s=round(option.drive.seconds),
            source="road" if all(drive.source == "road" for drive in drives) else "straight_line",
            blocked=any(drive.blocked for drive in drives),
            reasons=[*why_them, ride.reason, *why_there, self._places.room(ward, first.bed)],
        )

    def _load(self, first: Casualty, carrier: Carrier, ward: Ward) -> Iterator[Casualty]:
        """One at a time, since each takes a place that the next may have needed."""
        yield first
        if first.travels_alone:
            return
        # A seated victim can have a stretcher, but not the other way round.
        places = min(carrier.stretchers + carrier.seats, MOST_VICTIMS) - 1
        stretchers = carrier.stretchers - (not first.can_sit)
        others = self._sharing[first.pickup]
        for other in list(others.values()):
            if not places:
                return
            if (other.can_sit or stretchers) and self._places.suits(ward, other):
                places, stretchers = places - 1, stretchers - (not other.can_sit)
                yield others.pop(other.tag)


def _remarks(casualty: Casualty) -> Iterator[TripReason]:
    if casualty.tourniquet_s is not None:
        minutes = int(casualty.tourniquet_s // 60)
        yield TripReason(code="tourniquet", tag=casualty.tag, minutes=minutes)
    if casualty.conflict:
        yield TripReason(code="conflict", tag=casualty.tag)
    if casualty.is_contaminated:
        yield TripReason(code="contaminated", tag=casualty.tag)
    elif casualty.travels_alone:
        yield TripReason(code="red_alone")
