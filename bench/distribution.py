"""Our distribution beside "nearest hospital", in a seeded simulation.

Every figure that it assumes is at the top, and model-chosen. Only the choice of hospital differs
between the policies: all take victims in the same order, and fill vehicles by the same rules.
"""

import cmath
import heapq
import statistics
from collections import defaultdict
from collections.abc import Callable, Sequence
from random import Random
from typing import NamedTuple, get_args
from uuid import UUID

from maps import routing
from maps.geometry import Plane, Point
from transport.distribution.parties import Carrier, Casualty, Ward
from transport.distribution.planner import plan
from transport.distribution.shapes import Trip
from transport.shapes import Bed, Speciality

SEEDS = 20
VICTIMS: dict[Bed, int] = {"red": 40, "yellow": 60, "green": 100}
FOUND_WITHIN_MIN = 30
NEEDS_A_SPECIALITY: dict[Bed, float] = {"red": 0.5, "yellow": 0.25, "green": 0}
SPECIALITIES: tuple[Speciality, ...] = ("trauma", "neurosurgery", "burns", "paediatrics")
HAS_EACH_SPECIALITY = 0.4
HOSPITALS, AMBULANCES, BUSES, BUS_SEATS = 8, 30, 2, 12
NEAREST_KM, FARTHEST_KM = 2, 25
LOADING_MIN, HANDOVER_MIN = 5, 10
# How long a patient keeps a place. Hospitals state their room anew as places come free.
TREATMENT_MIN: dict[Bed, int] = {"red": 90, "yellow": 60, "green": 30}
TRANSFER_MIN = 45
PLACES_IN_ALL = (200, 800)

SCENE = Point(50, 10)

Policy = Callable[[list[Casualty], list[Carrier], list[Ward]], list[Trip]]


class Arrival(NamedTuple):
    minute: float
    found: float
    casualty: Casualty
    ward: Ward


class Outcome(NamedTuple):
    """In minutes from being found."""

    bed: Bed
    to_door: float
    to_place: float
    lacks_speciality: bool

    @property
    def to_care(self) -> float:
        return self.to_place + TRANSFER_MIN * self.lacks_speciality


def times(origins: Sequence[Point], targets: Sequence[Point]) -> list[list[routing.Estimate]]:
    return [[routing.straight(a, b) for b in targets] for a in origins]


def ours(waiting: list[Casualty], free: list[Carrier], wards: list[Ward]) -> list[Trip]:
    return plan(waiting, free, wards, times).trips


def nearest(waiting: list[Casualty], free: list[Carrier], wards: list[Ward]) -> list[Trip]:
    boundless = wards[0]._replace(free=VICTIMS, specialities=get_args(Speciality))
    return ours(waiting, free, [boundless])


def nearest_with_room(
    waiting: list[Casualty], free: list[Carrier], wards: list[Ward]
) -> list[Trip]:
    for trip in nearest(waiting, free, wards)[:1]:
        bed = next(one.bed for one in waiting if one.tag == trip.victims[0].tag)
        for ward in wards:
            if ward.free[bed] > 0:
                return ours(waiting, free, [ward._replace(specialities=get_args(Speciality))])[:1]
        return [trip]
    return []


POLICIES = {"Nearest": nearest, "Nearest with room": nearest_with_room, "Larrey": ours}


class Region:
    def __init__(self, seed: int, places: int) -> None:
        rng = Random(seed)

        def somewhere() -> Point:
            metres = 1000 * rng.uniform(NEAREST_KM, FARTHEST_KM)
            return Plane(SCENE).point(cmath.rect(metres, rng.uniform(0, cmath.tau)))

        def needs(bed: Bed) -> tuple[Speciality, ...]:
            return (rng.choice(SPECIALITIES),) if rng.random() < NEEDS_A_SPECIALITY[bed] else ()

        sizes = [rng.uniform(1, 3) for _ in range(HOSPITALS)]
        scale = places / sum(VICTIMS.values()) / sum(sizes)
        self.wards = [
            Ward(
                UUID(int=number),
                "Hospital",
                somewhere(),
                {bed: round(count * size * scale) for bed, count in VICTIMS.items()},
                [one for one in SPECIALITIES if rng.random() < HAS_EACH_SPECIALITY],
            )
            for number, size in enumerate(sizes)
        ]
        self.wards.sort(key=lambda ward: routing.straight(SCENE, ward.point).seconds)
        self.carriers = [
            Carrier(UUID(int=number), "Vehicle", somewhere(), *room)
            for number, room in enumerate([(1, 1)] * AMBULANCES + [(0, BUS_SEATS)] * BUSES)
        ]
        self.casualties = {
            f"{bed}{n}".upper(): Casualty(f"{bed}{n}".upper(), bed, SCENE, 0, needs(bed))
            for bed, count in VICTIMS.items()
            for n in range(count)
        }
        self.found = {tag: rng.uniform(0, FOUND_WITHIN_MIN) for tag in self.casualties}


def simulate(region: Region, policy: Policy) -> list[Outcome]:
    """Each minute, the commander confirms whatever the policy proposes."""
    left, wards = dict(region.casualties), {ward.id: ward for ward in region.wards}
    carriers = {carrier.id: (0.0, carrier) for carrier in region.carriers}
    arrivals: list[Arrival] = []
    minute = 0
    while left:
        waiting = [
            casualty._replace(waited_s=60 * (minute - region.found[tag]))
            for tag, casualty in left.items()
            if region.found[tag] <= minute
        ]
        free = [carrier for free_at, carrier in carriers.values() if free_at <= minute]
        trips = policy(waiting, free, _as_stated(region, arrivals, minute)) if free else []
        for trip in trips:
            ward, (_, carrier) = wards[trip.hospital_id], carriers[trip.vehicle_id]
            there = minute + LOADING_MIN + (trip.to_scene_s + trip.to_hospital_s) / 60
            carriers[carrier.id] = there + HANDOVER_MIN, carrier._replace(point=ward.point)
            for tag in (passenger.tag for passenger in trip.victims):
                arrivals.append(Arrival(there, region.found[tag], left.pop(tag), ward))
        minute += not trips
    return [
        Outcome(
            it.casualty.bed,
            it.minute - it.found,
            begins - it.found,
            not set(it.casualty.needs) <= set(it.ward.specialities),
        )
        for it, begins in _treatments(arrivals)
    ]


def _treatments(arrivals: Sequence[Arrival]) -> list[tuple[Arrival, float]]:
    """When each gets a place: first come, first served within a category."""
    free_at: dict[tuple[UUID, Bed], list[float]] = {}
    begun = []
    for arrival in sorted(arrivals, key=lambda it: it.minute):
        ward, bed = arrival.ward, arrival.casualty.bed
        places = free_at.setdefault((ward.id, bed), [0.0] * ward.free[bed])
        begins = max(arrival.minute, places[0])
        heapq.heapreplace(places, begins + TREATMENT_MIN[bed])
        begun.append((arrival, begins))
    return begun


def _as_stated(region: Region, arrivals: Sequence[Arrival], minute: float) -> list[Ward]:
    taken: defaultdict[tuple[UUID, Bed], int] = defaultdict(int)
    for arrival, begins in _treatments(arrivals):
        bed = arrival.casualty.bed
        taken[arrival.ward.id, bed] += begins + TREATMENT_MIN[bed] > minute
    return [
        ward._replace(free={bed: ward.free[bed] - taken[ward.id, bed] for bed in VICTIMS})
        for ward in region.wards
    ]


def figures(outcomes: Sequence[Outcome]) -> dict[str, float]:
    def mean(field: str, bed: Bed) -> float:
        return statistics.fmean(getattr(one, field) for one in outcomes if one.bed == bed)

    no_place = [one for one in outcomes if one.to_place > one.to_door]
    return {
        "Arrive to find no place": len(no_place),
        "Of them red": sum(one.bed == "red" for one in no_place),
        "Arrive where their speciality is lacking": sum(one.lacks_speciality for one in outcomes),
        **{f"Minutes to the door, {bed}": mean("to_door", bed) for bed in VICTIMS},
        **{f"Minutes to a place, {bed}": mean("to_place", bed) for bed in VICTIMS},
        **{f"Minutes to the right care, {bed}": mean("to_care", bed) for bed in ("red", "yellow")},
    }


def report() -> None:
    for places in PLACES_IN_ALL:
        regions = [Region(seed, places) for seed in range(SEEDS)]
        runs = [[figures(simulate(it, policy)) for it in regions] for policy in POLICIES.values()]
        print(f"\n| {places} places in all | {' | '.join(POLICIES)} |")
        print("|---|" + "--:|" * len(POLICIES))
        for name in runs[0][0]:
            means = (statistics.fmean(run[name] for run in seeds) for seeds in runs)
            print(f"| {name} | {' | '.join(f'{mean:.0f}' for mean in means)} |")
