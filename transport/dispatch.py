"""Gives waiting missions their vehicles, hospitals and routes.

Road times take a while, so they are worked out beside the writer. The write then checks that
nothing has been taken meanwhile, and the database allows a vehicle one mission at a time.
"""

from collections import defaultdict
from collections.abc import Collection, Sequence
from concurrent.futures import Future
from functools import partial
from typing import cast
from uuid import UUID

from incidents import journal, timers, writer
from incidents.exclusive import Exclusive
from maps import routing
from maps.geometry import Point, distance_m
from transport import beds, legs, rolls
from transport.models import OPEN, Hospital, Mission, Vehicle
from transport.passage import Passage
from triage import victims
from triage.heads import Category

# White is a mission of which nothing is known yet, such as an automatic alert's.
BY_URGENCY: tuple[Category, ...] = ("red", "silver", "white", "yellow", "blue", "green", "black")
# No vehicle beats this over the straight line, so those beyond it need no road time.
TOP_SPEED = 130 / 3.6
FIRST_ROUND = 10

# By vehicle, its time to one place.
Timed = dict[UUID, routing.Estimate]

# One at a time, or a later and less urgent mission could take the last vehicle.
_dispatching = Exclusive("dispatch")


@timers.every_second
def settle() -> None:
    if not Mission.objects.filter(state__in=OPEN).exists():
        return
    with _dispatching.turn():
        rolls.check()
        # In a burst more have come meanwhile, and their vehicles must not wait for routes.
        while _serve_queue():
            pass
        _choose_hospitals()
        legs.renew()


def categories_of(missions: Collection[Mission]) -> dict[UUID, list[Category]]:
    """Those of each mission's victims, as they are now."""
    tags: defaultdict[UUID, set[str]] = defaultdict(set)
    for mission in missions:
        tags[mission.incident_id].update(mission.victims)
    known = {id: victims.triage_by_tag(id, some) if some else {} for id, some in tags.items()}
    return {
        m.id: [known[m.incident_id][t].category for t in m.victims if t in known[m.incident_id]]
        for m in missions
    }


def urgency(mission: Mission, categories: Sequence[Category]) -> Category:
    if mission.urgency:
        return cast(Category, mission.urgency)
    return min(categories, key=BY_URGENCY.index, default="white")


def _quickest(vehicles: Sequence[Vehicle], mission: Mission, known: Timed) -> Vehicle:
    target = mission.point
    by_distance = sorted(vehicles, key=lambda vehicle: distance_m(vehicle.point, target))

    def timed(some: Sequence[Vehicle]) -> list[tuple[bool, float, Vehicle]]:
        new = [vehicle for vehicle in some if vehicle.id not in known]
        rows = routing.times([v.point for v in new], [target], exercise=mission.exercise)
        known.update((v.id, time) for v, [time] in zip(new, rows, strict=True))
        return [(known[v.id].blocked, known[v.id].seconds, v) for v in some]

    found = timed(by_distance[:FIRST_ROUND])
    blocked, seconds = min(entry[:2] for entry in found)
    found += timed(
        [
            vehicle
            for vehicle in by_distance[FIRST_ROUND:]
            if blocked or distance_m(vehicle.point, target) / TOP_SPEED < seconds
        ]
    )
    return min(found, key=lambda entry: entry[:2])[2]


def best_hospital(origin: Point, categories: Sequence[Category], exercise: bool) -> Hospital | None:
    """The quickest to reach of those with room, or else the least overloaded."""
    hospitals = list(Hospital.objects.filter(retired=False, exercise=exercise).order_by("name"))
    if not hospitals:
        return None
    [times] = routing.times([origin], [h.point for h in hospitals], exercise=exercise)
    needed = [beds.BED_OF[c] for c in categories or ["white"] if c in beds.BED_OF]
    costs = [
        (
            sum(max(needed.count(bed) - getattr(info.free, bed), 0) for bed in set(needed)),
            time.blocked,
            time.seconds,
        )
        for info, time in zip(beds.present(hospitals), times, strict=True)
    ]
    return hospitals[costs.index(min(costs))]


def _serve_queue() -> bool:
    """Whether any vehicle was claimed."""
    queue = list(Mission.objects.filter(state="queued", agency="").select_related("incident"))
    if not queue:
        return False
    categories = categories_of(queue)
    queue.sort(key=lambda m: (BY_URGENCY.index(urgency(m, categories[m.id])), m.created_at))
    free = list(Vehicle.objects.free())
    # The missions of one scene would each ask for the same times.
    times_to: defaultdict[Point, Timed] = defaultdict(dict)
    # Not waited for one by one: the next road times are worked out while a claim is committed.
    claims: dict[Mission, Future[None] | None] = {}
    for mission in queue:
        if mission.incident.closed_at and not (mission.victims or mission.relieving_id):
            writer.write(partial(_call_off, mission.id))
            continue
        claims[mission] = None
        with timers.alone(f"The dispatch of mission {mission.id}"):
            if fit := _fit(mission, categories[mission.id], free):
                vehicle = _quickest(fit, mission, times_to[mission.point])
                free.remove(vehicle)
                claims[mission] = writer.begin(partial(_claim, mission.id, vehicle.id))
    any_claimed = False
    for mission, claim in claims.items():
        with timers.alone(f"The claim for mission {mission.id}"):
            if claim and not claim.exception():
                any_claimed = True
                continue
            if not mission.waiting:
                writer.write(partial(_say_waiting, mission.id))
            if claim:
                claim.result()
    return any_claimed


def _fit(mission: Mission, categories: Sequence[Category], free: list[Vehicle]) -> list[Vehicle]:
    fit = [v for v in free if v.exercise == mission.exercise and v.serves(mission.point)]
    if set(categories or [urgency(mission, [])]) != {"green"}:
        fit = [vehicle for vehicle in fit if vehicle.stretchers]
    return fit


def _queued(mission_id: UUID) -> Passage | None:
    mission = (
        Mission.objects.select_for_update().filter(id=mission_id, state="queued", agency="").first()
    )
    return Passage(mission, journal.SERVER) if mission else None


def _claim(mission_id: UUID, vehicle_id: UUID) -> None:
    """If the vehicle has gone meanwhile, the mission stays queued for the next round."""
    vehicle = Vehicle.objects.free().select_for_update().filter(id=vehicle_id).first()
    if (passage := _queued(mission_id)) and vehicle:
        passage.assign(vehicle)


def _say_waiting(mission_id: UUID) -> None:
    if (passage := _queued(mission_id)) and not passage.mission.waiting:
        passage.mission.waiting = True
        passage.record("waiting")


def _call_off(mission_id: UUID) -> None:
    if passage := _queued(mission_id):
        passage.end("cancelled")


def _choose_hospitals() -> None:
    aimless = Mission.objects.filter(state="to_hospital", hospital=None)

    def send(mission_id: UUID, hospital: Hospital) -> None:
        for mission in aimless.select_for_update().filter(id=mission_id):
            mission.hospital = hospital
            Passage(mission, journal.SERVER).record("changed")

    for mission in aimless.select_related("vehicle"):
        origin = (mission.vehicle or mission).point
        with timers.alone(f"The choice of a hospital for mission {mission.id}"):
            categories = categories_of([mission])[mission.id]
            if best := best_hospital(origin, categories, mission.exercise):
                writer.write(partial(send, mission.id, best))
