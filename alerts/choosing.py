"""Who is asked to take an alert next."""

import math
from collections import Counter
from typing import NamedTuple

from django.utils import timezone

from alerts import systems
from alerts.models import Alert, System
from maps import routing
from maps.geometry import Point, contains, distance_m
from transport import beds
from transport.models import OPEN, Hospital, Mission, Vehicle


class Curing(NamedTuple):
    """A hospital with no system is one of our own, whose stated capacity is its word."""

    hospital: Hospital | None
    system: System | None


def responder(alert: Alert) -> System | None:
    """None: our own vehicles, which queue the mission if none is free.

    First come the systems that are responsible for the place, then our own vehicles if one is
    free, then the other systems that provide the service, each time the nearest first.
    """
    able = [s for s in _unasked(alert, "responding") if not s.services or alert.type in s.services]
    able.sort(key=lambda s: (_is_outside(s, alert.point), _distance_m(s, alert.point), s.name))
    if responsible := [
        s for s in able if s.area and alert.point and not _is_outside(s, alert.point)
    ]:
        return responsible[0]
    return able[0] if able and not _have_vehicle_for(alert) else None


def curing(alert: Alert) -> Curing | None:
    """By room, then service, then area of responsibility, then road time."""
    willing = {system.hospital_id or system.id: system for system in _unasked(alert, "curing")}
    spoken_for = set(systems.registered().filter(kind="curing").values_list("hospital", flat=True))
    hospitals = [
        hospital
        for hospital in Hospital.objects.filter(retired=False, exercise=alert.exercise)
        if hospital.id in willing or hospital.id not in spoken_for
    ]
    seconds = [0.0] * len(hospitals)
    if alert.point and hospitals:
        [times] = routing.times(
            [alert.point], [h.point for h in hospitals], exercise=alert.exercise
        )
        seconds = [time.seconds for time in times]
    # Nobody has been triaged yet, so each mission on its way is taken to need one place.
    unseen = Alert.objects.filter(state="open", mission__state__in=OPEN, mission__victims=[])
    promised = Counter(hospital for hospital, _ in set(unseen.values_list("hospital", "mission")))

    def cost(choice: Curing, room: int, time_s: float) -> tuple[bool, bool, bool, float]:
        hospital, system = choice
        services = [
            *(hospital.specialities if hospital else ()),
            *(system.services if system else ()),
        ]
        lacks_service = bool(alert.service) and alert.service not in services
        return room <= 0, lacks_service, bool(system and _is_outside(system, alert.point)), time_s

    costs = []
    for hospital, info, time_s in zip(hospitals, beds.present(hospitals), seconds, strict=True):
        choice = Curing(hospital, willing.get(hospital.id))
        room = max(info.free.red, 0) + max(info.free.yellow, 0) - promised[hospital.id]
        costs.append((cost(choice, room, time_s), choice))
    for system in willing.values():
        if system.hospital_id is None:  # It has given neither place nor capacity, and can say no.
            costs.append((cost(Curing(None, system), 1, math.inf), Curing(None, system)))
    return min(costs, key=lambda entry: entry[0])[1] if costs else None


def listening(kind: str) -> list[System]:
    now = timezone.now()
    found = systems.registered().filter(kind=kind).order_by("name")
    return [system for system in found if system.is_listening(now)]


def _unasked(alert: Alert, kind: str) -> list[System]:
    if not (found := [s for s in listening(kind) if s.exercise == alert.exercise]):
        return []
    asked = set(alert.offers.exclude(state="withdrawn").values_list("system", flat=True))
    return [system for system in found if system.id not in asked]


def _have_vehicle_for(alert: Alert) -> bool:
    if (point := alert.point) is None:
        return False
    fit = Vehicle.objects.free().filter(exercise=alert.exercise, stretchers__gt=0)
    free = sum(vehicle.serves(point) for vehicle in fit)
    queue = Mission.objects.filter(state="queued", agency="", exercise=alert.exercise)
    return free > queue.exclude(alerts=alert).count()


def _is_outside(system: System, point: Point | None) -> bool:
    if not (system.area and point):
        return False
    return not contains([Point(**corner) for corner in system.area], point)


def _distance_m(system: System, point: Point | None) -> float:
    return distance_m(system.point, point) if system.point and point else math.inf
