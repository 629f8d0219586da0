"""Transport by another server's vehicles, as an uplink has carried it into the journal."""

from typing import Any
from uuid import UUID

from incidents.models import Event
from transport import records
from transport.kinds import MISSION_CHANGED, RECEIVED
from transport.models import OPEN, Hospital, Mission, Vehicle
from triage import victims


def missions(incident_id: UUID) -> list[dict[str, Any]]:
    """The open ones, each as its latest event has it."""
    told = Event.objects.filter(incident=incident_id, victim="", kind=MISSION_CHANGED.name)
    if not told.exclude(relayed_by="").exists():
        return []
    in_order = told.order_by("seq").values_list("data", "relayed_by")
    latest = {data["mission"]: (data, relayed_by) for data, relayed_by in in_order}
    still_open = {id: data for id, (data, by) in latest.items() if by and data["state"] in OPEN}
    # After a restore, our own come back by the uplink.
    ours = set(map(str, Mission.objects.filter(id__in=still_open).values_list("id", flat=True)))
    return [data for id, data in still_open.items() if id not in ours]


def planned(incident_id: UUID) -> set[str]:
    return {tag for mission in missions(incident_id) for tag in mission["victims"]}


def taken(incident_id: UUID, victim: victims.State) -> dict[str, str | None] | None:
    """Where the other server's crew or hospital has them, whatever we have planned since."""
    if victim.get("stage") not in ("transport", "hospital"):
        return None
    seen = records.sightings(incident_id, victim["id"])
    if victim["stage"] == "hospital":
        there = seen[-1].hospital_id if seen else None
        is_theirs = there in names(incident_id) and not _is_ours(Hospital, there)
        return {"vehicle_id": None, "hospital_id": there} if is_theirs else None
    if (ride := records.ride(seen)) and not _is_ours(Vehicle, ride.vehicle_id):
        for mission in missions(incident_id):
            if not set(victim["tags"]).isdisjoint(mission["victims"]):
                return {"vehicle_id": ride.vehicle_id, "hospital_id": mission["hospital_id"]}
    return None


def names(incident_id: UUID) -> dict[str, str]:
    """By id, every vehicle and hospital that the journal names. Ours are among them."""
    kinds = [MISSION_CHANGED.name, RECEIVED.name]
    told = Event.objects.filter(incident=incident_id, victim="", kind__in=kinds)
    return {
        data[f"{station}_id"]: data[station]
        for data in told.order_by("seq").values_list("data", flat=True)
        for station in ("vehicle", "hospital")
        if data.get(station)
    }


def _is_ours(model: type[Hospital | Vehicle], id: str | None) -> bool:
    # Anyone may write any text as an event's vehicle.
    return any(str(ours) == id for ours in model.objects.values_list("id", flat=True))
