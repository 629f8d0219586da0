"""Keeps each mission's route and remaining time true to where its vehicle is."""

from functools import partial

from incidents import journal, timers, writer
from maps import geometry, routing
from transport import progress
from transport.models import UNDER_WAY, Leg, Mission, Vehicle
from transport.passage import Passage

OFF_COURSE_M = 50
ARRIVED_M = 100
# After a road closes every route is made anew, and dispatch must not wait for hundreds.
AT_ONCE = 40


def current(mission: Mission) -> Leg | None:
    leg: Leg | None = getattr(mission, "leg", None)
    return leg if leg and leg.course == mission.course else None


def renew() -> None:
    """Make the routes that are missing, that a vehicle has left, or that roads have outdated."""
    missions = Mission.objects.filter(state__in=UNDER_WAY).select_related(
        "vehicle", "hospital", "leg"
    )
    editions = {exercise: routing.edition(exercise=exercise) for exercise in (False, True)}
    due = [
        mission
        for mission in missions.defer("leg__seconds", "leg__path")
        if mission.target
        and (not (leg := current(mission)) or leg.astray or leg.roads != editions[mission.exercise])
    ]
    due.sort(key=lambda mission: current(mission) is not None)
    made = []
    for mission in due[:AT_ONCE]:
        with timers.alone(f"The route of mission {mission.id}"):
            made.append(_make(mission, editions[mission.exercise]))
    if made:
        writer.write(partial(_store, made))


def follow(vehicle: Vehicle) -> None:
    """Within the write that moves the vehicle."""
    missions = vehicle.missions.filter(state__in=UNDER_WAY).select_related("hospital", "leg")
    for mission in missions:
        if leg := current(mission):
            place = progress.along(
                geometry.decode(leg.path), leg.seconds, leg.passed, vehicle.point
            )
            leg.astray = place.off_m > OFF_COURSE_M
            if not leg.astray:
                leg.passed, leg.eta_s = place.passed, place.left_s
            leg.save(update_fields=["astray", "passed", "eta_s"])
        target = mission.target
        if (
            target
            and not mission.arrived
            and geometry.distance_m(vehicle.point, target) < ARRIVED_M
        ):
            mission.arrived = True
            Passage(mission, journal.SERVER).record("arrived")
    if vehicle.duty != "available":  # Its last positions may come after the news of its breakdown.
        for relief in vehicle.reliefs.filter(state__in=("queued", "to_scene")):
            if geometry.distance_m(relief.point, vehicle.point) > OFF_COURSE_M:
                relief.lat, relief.lon = vehicle.point
                relief.save(update_fields=["lat", "lon"])


def _make(mission: Mission, roads: str) -> Leg:
    assert mission.vehicle
    assert mission.target
    route = routing.route(mission.vehicle.point, mission.target, exercise=mission.exercise)
    onward = None
    if mission.state == "to_scene" and mission.hospital:
        [[onward]] = routing.times(
            [mission.point], [mission.hospital.point], exercise=mission.exercise
        )
    return Leg(
        mission_id=mission.id,
        course=mission.course,
        roads=roads,
        path=geometry.encode(route.points),
        seconds=[round(second, 1) for second in route.seconds],
        source=route.source,
        blocked=route.blocked,
        eta_s=route.seconds[-1],
        onward_s=onward.seconds if onward else None,
    )


def _store(legs: list[Leg]) -> None:
    for leg in legs:
        leg.save()
