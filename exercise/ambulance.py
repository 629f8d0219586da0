"""A simulated vehicle. Its tracker reports to `/track`, and its crew takes a crew's steps."""

import uuid
from collections.abc import Callable, Sequence
from datetime import UTC, datetime
from typing import Any

import httpx

from exercise.drive import Drive
from maps.geometry import Point
from transport.positions.osmand import KNOT
from transport.shapes import MissionInfo, RouteInfo, TrackedVehicle

# All times here are simulated ones.
SPEED = 40 / 3.6
LOADING_S, HANDOVER_S, REPAIR_S = 24, 18, 90
PARKED_REPORT_S = 15
# The server doubts a position that is much further from the last.
LONGEST_HOP_M = 1500


class Ambulance:
    def __init__(self, vehicle: TrackedVehicle, command: httpx.Client, own: httpx.Client) -> None:
        self.id, self.at = vehicle.id, Point(vehicle.lat, vehicle.lon)
        self.path = f"/vehicles/{vehicle.id}"
        self.repair_s: float | None = None
        """What is left of it, after a breakdown of its own."""
        self._tracker_id, self._command, self._http = vehicle.tracker_id, command, own
        self._drive: Drive | None = None
        self._stood_s, self._silent_s = 0.0, float(PARKED_REPORT_S)

    def park(self, seconds: float) -> None:
        self._silent_s += seconds
        if self._silent_s >= PARKED_REPORT_S:
            self._report(speed=0)

    def drive(self, route: RouteInfo, seconds: float, share: float = 1) -> bool:
        """Whether it stands at the end of that share of the route."""
        if not (self._drive and self._drive.path == route.path):
            self._drive, self._stood_s = Drive(route.path, self.at), 0
        end_m = self._drive.length_m * share
        if self._drive.done_m >= end_m:
            self._stood_s += seconds
            self.park(seconds)
            return True
        self.at, bearing = self._drive.go(min(SPEED * seconds, LONGEST_HOP_M), end_m)
        self._report(speed=SPEED / KNOT if self._drive.done_m < end_m else 0, bearing=bearing)
        return False

    def work(self, mission: MissionInfo, anyone: Callable[[], Sequence[str]]) -> None:
        """At the end of a route. `anyone`: whom to take if the mission names nobody."""
        if mission.state == "to_hospital":
            if self._stood_s >= HANDOVER_S:
                self._take("handed_over", mission_id=str(mission.id), victims=mission.aboard)
        elif mission.aboard and self._stood_s >= LOADING_S:
            self._take("departed", mission_id=str(mission.id), victims=mission.aboard)
        elif not mission.aboard and (tags := mission.victims or anyone()):
            self._take("loaded", mission_id=str(mission.id), victims=tags)

    def break_down(self) -> None:
        self._take("broken")
        self.repair_s = REPAIR_S

    def repair(self, seconds: float) -> None:
        if self.repair_s is not None:
            self.repair_s -= seconds
            if self.repair_s <= 0:
                self._take("available")
                self.repair_s = None

    def _report(self, **motion: float) -> None:
        fix = {"id": self._tracker_id, **self.at._asdict(), **motion}
        self._http.get(self._http.base_url.join("/track"), params=fix).raise_for_status()
        self._silent_s = 0

    def _take(self, kind: str, **more: Any) -> None:
        now = datetime.now(UTC).isoformat()
        step = {"id": str(uuid.uuid4()), "at": now, "kind": kind, **more}

        def send() -> httpx.Response:
            return self._http.post(f"{self.path}/steps", json={"sent_at": now, "steps": [step]})

        # The first time, and after a visitor has signed the crew out.
        if (answer := send()).status_code == httpx.codes.UNAUTHORIZED:
            code = self._command.post(f"{self.path}/code").raise_for_status().json()["code"]
            self._http.cookies.clear()
            self._http.post("/station", json={"code": code}).raise_for_status()
            answer = send()
        answer.raise_for_status()
