"""Simulated ambulances, which carry out whatever missions the server gives them."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any
from uuid import UUID

import httpx

from exercise.ambulance import Ambulance
from exercise.casualties import WEARING_TAGS
from exercise.setting import Setting
from transport.shapes import Fleet, MissionInfo, State, TrackedVehicle, VehicleInfo

WARDS: tuple[dict[str, Any], ...] = (
    {"capacity": {"red": 3, "yellow": 8, "green": 15}, "specialities": ["decontamination"]},
    {"capacity": {"red": 3, "yellow": 6, "green": 20}, "specialities": ["paediatrics", "burns"]},
    {"capacity": {"red": 6, "yellow": 8, "green": 5}, "specialities": ["trauma", "neurosurgery"]},
)
VEHICLES: tuple[dict[str, Any], ...] = (
    *({"call_sign": f"Ambulance {number}"} for number in range(1, 10)),
    {"call_sign": "Minibus", "stretchers": 0, "seats": 8},
)
# About 15 m, so that parked vehicles do not hide each other.
BAY_DEGREES = 0.0002
BREAKS_AT = 0.4


class Brigade:
    def __init__(
        self,
        command: httpx.Client,
        setting: Setting,
        new_client: Callable[[], httpx.Client],
    ) -> None:
        """Registers its hospitals and vehicles. `command` is a commander's client."""
        self.command = command
        self.incident_id = ""
        """Of the exercise, once an alert has opened it."""
        self.breakdowns: dict[UUID, list[State]] = {}
        """By mission, the legs on which its vehicle is yet to break down."""
        self.hospital_ids = [
            self._register("/hospitals", site._asdict() | ward)["id"]
            for site, ward in zip(setting.hospitals, WARDS, strict=True)
        ]
        self.ambulances: dict[UUID, Ambulance] = {}
        for number, vehicle in enumerate(VEHICLES):
            bay, station = divmod(number, len(setting.stations))
            _, lat, lon = setting.stations[station]
            made = self._register(
                "/vehicles", vehicle | {"lat": lat, "lon": lon + bay * BAY_DEGREES}
            )
            tracked = TrackedVehicle.model_validate(made)
            self.ambulances[tracked.id] = Ambulance(tracked, command, new_client())

    def fleet(self, path: str | None = None) -> Fleet:
        board = self.command.get(path or f"/incidents/{self.incident_id}/transport")
        return Fleet.model_validate_json(board.raise_for_status().content, extra="ignore")

    def next_to_go(self, incident_id: object) -> list[tuple[str, str | None]]:
        """The reds and yellows in the planner's order, with its hospital where it names one."""
        asked = self.command.get(f"/incidents/{incident_id}/distribution")
        proposal = asked.raise_for_status().json()
        listed = [
            (one, trip["hospital_id"]) for trip in proposal["trips"] for one in trip["victims"]
        ]
        listed += [(one, None) for one in proposal["waiting"]]
        return [(one["tag"], to) for one, to in listed if one["category"] in ("red", "yellow")]

    def advance(self, seconds: float, is_taken: Callable[[UUID], bool] = lambda id: False) -> None:
        """A vehicle that `is_taken` by a visitor drives, and leaves the crew's steps to them."""
        fleet = self.fleet()
        for vehicle in fleet.vehicles:
            if ambulance := self.ambulances.get(vehicle.id):
                self._advance(ambulance, vehicle, fleet, seconds, is_taken(vehicle.id))

    def _advance(
        self, ambulance: Ambulance, vehicle: VehicleInfo, fleet: Fleet, seconds: float, taken: bool
    ) -> None:
        if vehicle.status != "broken":
            ambulance.repair_s = None
        elif not taken and all(mission.relieving_id != vehicle.id for mission in fleet.missions):
            ambulance.repair(seconds)
        if vehicle.mission_id and all(m.id != vehicle.mission_id for m in fleet.missions):
            fleet = self.fleet(f"{ambulance.path}/board")  # It serves another exercise.
        mission = next((m for m in fleet.missions if m.id == vehicle.mission_id), None)
        route = next((r for r in fleet.routes if r.id == vehicle.mission_id), None)
        if not (mission and route) or mission.blocked:
            ambulance.park(seconds)
        elif not taken and mission.state in (legs := self.breakdowns.get(mission.id, [])):
            if ambulance.drive(route, seconds, BREAKS_AT):
                ambulance.break_down()
                legs.remove(mission.state)
        elif ambulance.drive(route, seconds) and not taken:
            ambulance.work(mission, partial(self._most_urgent, mission))

    def _most_urgent(self, mission: MissionInfo) -> Sequence[str]:
        """Those who wear a tag go last, since a visitor has things to try on them."""
        tags = [tag for tag, _ in self.next_to_go(mission.incident_id)]
        return sorted(tags, key=lambda tag: tag in WEARING_TAGS)[:1]

    def _register(self, collection: str, new: dict[str, Any]) -> Any:
        return (
            self.command.post(collection, json=new | {"exercise": True}).raise_for_status().json()
        )
