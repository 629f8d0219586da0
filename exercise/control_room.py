"""Sends the exercise's ambulances out: for two scenarios, and now and then for whoever is next."""

import threading
import time
from collections.abc import Iterator, Sequence
from itertools import count
from typing import Any, Literal
from uuid import UUID

from exercise import casualties, script
from exercise.brigade import Brigade
from maps.geometry import Point
from realtime import boards
from transport.shapes import Fleet, MissionInfo
from webapi.errors import Conflict, NotFound
from webapi.shapes import Shape

# So many times faster than life, or a visitor would watch one drive for five minutes.
PACE = 3
SENDS_EVERY_S = 40 * PACE
VICTIMS_LEFT, AMBULANCES_LEFT = 6, 3
# A visitor who tries the crew's page offline is still there.
STAYS_S = 60
TRIPS_AT_ONCE = 2
EXTRA_PREFIX = "XXCAR"


class DemoScenario(Shape):
    play: Literal["three_vehicles", "breakdown"]


class DemoRole(Shape):
    role: Literal["crew", "hospital"]


class DemoStation(Shape):
    id: UUID
    code: str


class ControlRoom:
    def __init__(self, brigade: Brigade, scene: Point) -> None:
        self._brigade, self.scene, self._command = brigade, scene, brigade.command
        self.incident_id = brigade.incident_id
        self.incident = f"/incidents/{brigade.incident_id}"
        self._extras = count(1)
        self._idle_s = 0.0
        self._visited: dict[UUID, float] = {}
        # Visitors' requests come on other threads than the one that keeps time.
        self._turn = threading.Lock()

    def play(self, scenario: DemoScenario) -> None:
        with self._turn:
            next_up = self._casualties()
            if scenario.play == "three_vehicles":
                for hospital_id in self._brigade.hospital_ids:
                    self._order(next(next_up)[0], hospital_id)
            else:
                mission_id = UUID(self._order(*next(next_up))["id"])
                self._brigade.breakdowns[mission_id] = ["to_scene", "to_hospital"]

    def direct(self, mission_ids: Sequence[str]) -> None:
        """The three vehicles' scenario, with missions that alerts have already sent out."""
        with self._turn:
            plans = zip(mission_ids, self._brigade.hospital_ids, self._casualties(), strict=False)
            for mission_id, hospital_id, (tag, _) in plans:
                change = {"victims": [tag], "hospital_id": hospital_id}
                self._command.patch(f"/missions/{mission_id}", json=change).raise_for_status()

    def distribute(self) -> list[str]:
        """Confirms the first trips that the planner proposes, and gives their vehicles."""
        with self._turn:
            path = f"{self.incident}/distribution"
            proposal = self._command.get(path).raise_for_status().json()
            trips = [
                trip
                for trip in proposal["trips"]
                if not any(one["tag"] in casualties.WEARING_TAGS for one in trip["victims"])
            ][:TRIPS_AT_ONCE]
            if not trips:
                raise Conflict("No trip can be proposed, since no vehicle is free or nobody waits.")
            confirmed = {"seq": proposal["seq"], "trips": trips}
            self._command.post(path, json=confirmed).raise_for_status()
            return [trip["vehicle"] for trip in trips]

    def break_one_down(self) -> str:
        """At once. Gives its call sign."""
        with self._turn:
            fleet, ambulances = self._brigade.fleet(), self._brigade.ambulances
            driving = [
                vehicle
                for mission in sorted(fleet.missions, key=_spoils_least)
                for vehicle in fleet.vehicles
                if vehicle.id == mission.vehicle_id and vehicle.id in ambulances
                if not self._has_visitor(vehicle.id)
            ]
            if not driving:
                raise Conflict("No ambulance is on the road.")
            ambulances[driving[0].id].break_down()
            return driving[0].call_sign

    def admit(self, visitor: DemoRole) -> DemoStation:
        """To the hospital that expects most, or to a vehicle that has yet to load."""
        with self._turn:
            if visitor.role == "crew":
                collection, id = "vehicles", self._vehicle_for_a_visitor()
                self._visited[id] = time.monotonic()
            else:
                hospitals = self._brigade.fleet().hospitals
                if not hospitals:
                    raise Conflict("Every hospital has been retired.")
                busiest = max(hospitals, key=lambda it: it.coming.red + it.coming.yellow)
                collection, id = "hospitals", busiest.id
            code = self._command.post(f"/{collection}/{id}/code").raise_for_status().json()["code"]
            return DemoStation(id=id, code=code)

    def advance(self, seconds: float) -> None:
        with self._turn:
            self._brigade.advance(seconds, self._has_visitor)
            self._idle_s += seconds
            if self._idle_s >= SENDS_EVERY_S:
                self._idle_s = 0
                self._send_the_next()

    def _has_visitor(self, vehicle_id: UUID) -> bool:
        if any(isinstance(key, tuple) and vehicle_id in key for key in boards.watched()):
            self._visited[vehicle_id] = time.monotonic()
        return time.monotonic() - self._visited.get(vehicle_id, float("-inf")) < STAYS_S

    def _send_the_next(self) -> None:
        free, ready = _free_in(self._brigade.fleet()), self._ready()
        if free > AMBULANCES_LEFT and len(ready) > VICTIMS_LEFT and not self._is_closed():
            self._order(*ready[0])

    def _vehicle_for_a_visitor(self) -> UUID:
        fleet = self._brigade.fleet()
        if _free_in(fleet) and (id := self._order(*next(self._casualties()))["vehicle_id"]):
            return UUID(id)
        for mission in sorted(fleet.missions, key=lambda it: it.state != "to_scene"):
            if mission.vehicle_id:
                return mission.vehicle_id
        raise Conflict("No ambulance is on duty.")

    def _ready(self) -> list[tuple[str, str | None]]:
        """Those who wear a tag or are in dispute stay, for the visitor to try things on."""
        victims = self._command.get(f"{self.incident}/victims").raise_for_status().json()
        ready = {
            victim["id"]
            for victim in victims["victims"]
            if victim["stage"] == "treatment"
            and not victim["conflict"]
            and victim["id"] not in casualties.WEARING_TAGS
        }
        return [it for it in self._brigade.next_to_go(self._brigade.incident_id) if it[0] in ready]

    def _casualties(self) -> Iterator[tuple[str, str | None]]:
        """Those who are ready, and then as many from the cars behind the coach as it takes."""
        if self._is_closed():
            raise Conflict("The exercise is closed. Reopen it first.")
        yield from self._ready()
        for number in self._extras:
            tag = f"{EXTRA_PREFIX}{number:06}"
            batch = script.batch(tag, script.CAR_DRIVER)
            self._command.post(f"{self.incident}/events", json=batch).raise_for_status()
            yield tag, None

    def _is_closed(self) -> bool:
        return bool(self._command.get(self.incident).raise_for_status().json()["closed_at"])

    def _order(self, tag: str, hospital_id: str | None) -> Any:
        mission = {"incident_id": self._brigade.incident_id, **self.scene._asdict()}
        mission |= {"victims": [tag], "hospital_id": hospital_id}
        if (answer := self._command.post("/missions", json=mission)).is_client_error:
            raise Conflict(answer.json()["error"]["message"])  # Of the visitor's making.
        return answer.raise_for_status().json()


def _spoils_least(mission: MissionInfo) -> tuple[bool, int]:
    """With a patient aboard, and far from the hospital, where the tour wants an arrival next."""
    return mission.state != "to_hospital", -(mission.eta_s or 0)


def _free_in(fleet: Fleet) -> int:
    return sum(it.status == "available" and it.stretchers > 0 for it in fleet.vehicles)


_published: ControlRoom | None = None


def publish(room: ControlRoom) -> None:
    global _published
    _published = room


def current() -> ControlRoom:
    if _published is None:
        raise NotFound("There are no simulated ambulances here. `larrey demo` has them.")
    return _published
