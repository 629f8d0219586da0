"""Reads an incident as the planner wants it."""

import math
from collections.abc import Sequence
from datetime import datetime

from django.utils import timezone

from incidents.models import Incident
from maps import routing
from maps.geometry import METRES_PER_DEGREE, Point, distance_m
from transport import beds, elsewhere
from transport.distribution import planner
from transport.distribution.needs import needs_of
from transport.distribution.parties import Carrier, Casualty, Ward
from transport.distribution.shapes import Distribution
from transport.models import OPEN, Hospital, Vehicle
from triage import victims
from triage.command_kinds import ZONED
from triage.victim import Victim

AT_THE_SCENE = (None, "found", "treatment")
# Victims are carried this far to a vehicle.
CARRIED_M = 300
# Two for each pickup. Victims who are strewn over a county must not keep the commander waiting.
MOST_ROAD_SEARCHES = 24


def propose(incident: Incident) -> Distribution:
    searches = 0

    def times(origins: Sequence[Point], targets: Sequence[Point]) -> list[list[routing.Estimate]]:
        nonlocal searches
        if (searches := searches + 1) <= MOST_ROAD_SEARCHES:
            return routing.times(origins, targets, exercise=incident.exercise)
        return [[routing.straight(a, b) for b in targets] for a in origins]

    made = planner.plan(casualties(incident), carriers(incident), wards(incident), times)
    return Distribution(seq=incident.seq, trips=made.trips, waiting=made.waiting)


def casualties(incident: Incident) -> list[Casualty]:
    """The living who are at the scene and on no mission, of this server or another."""
    now, pickups = timezone.now(), _Pickups(incident)
    missions = incident.missions.filter(state__in=OPEN).values_list("victims", flat=True)
    planned = {tag for tags in missions for tag in tags} | elsewhere.planned(incident.id)

    def ago(time: datetime) -> float:
        return max((now - time).total_seconds(), 0)

    waiting = (
        Victim.model_validate(state)
        for state in victims.listed(incident.id)
        if state["stage"] in AT_THE_SCENE
        and state["category"] != "black"
        and planned.isdisjoint(state["tags"])
    )
    return [
        Casualty(
            victim.id,
            victim.category,
            pickups.of(victim),
            ago(victim.found_at),
            needs_of(victim),
            ago(victim.tourniquet_since) if victim.tourniquet_since else None,
            victim.conflict,
        )
        for victim in waiting
    ]


def carriers(incident: Incident) -> list[Carrier]:
    free = Vehicle.objects.free().filter(exercise=incident.exercise).order_by("call_sign", "id")
    return [
        Carrier(
            v.id,
            v.call_sign,
            v.point,
            v.stretchers,
            v.seats,
            v.area and [Point(**corner) for corner in v.area],
        )
        for v in free
    ]


def wards(incident: Incident) -> list[Ward]:
    hospitals = Hospital.objects.filter(retired=False, exercise=incident.exercise)
    return [
        Ward(
            info.id,
            info.name,
            Point(info.lat, info.lon),
            {bed: getattr(info.free, bed) for bed in beds.BEDS},
            info.specialities,
        )
        for info in beds.present(list(hospitals.order_by("name", "id")))
    ]


class _Pickups:
    """Where a vehicle stops: at a victim's zone, at the scene, or by those who lie far from it."""

    def __init__(self, incident: Incident) -> None:
        self._scene = Point(incident.lat, incident.lon)
        self._outlying: dict[tuple[int, int], Point] = {}
        zoned = incident.events.filter(victim="", kind=ZONED.name).order_by("at", "id")
        latest = {data["name"]: data for data in zoned.values_list("data", flat=True)}
        self._zones = {
            name: Point(data["lat"], data["lon"])
            for name, data in latest.items()
            if data.get("lat") is not None and not data.get("removed")
        }

    def of(self, victim: Victim) -> Point:
        if victim.zone in self._zones:
            return self._zones[victim.zone]
        if victim.lat is None or victim.lon is None:
            return self._scene
        point = Point(victim.lat, victim.lon)
        if distance_m(point, self._scene) <= CARRIED_M:
            return self._scene
        per_degree = METRES_PER_DEGREE / CARRIED_M
        across = per_degree * math.cos(math.radians(self._scene.lat))
        cell = round(point.lat * per_degree), round(point.lon * across)
        return self._outlying.setdefault(cell, point)
