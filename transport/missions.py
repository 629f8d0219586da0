"""What command does with missions."""

import uuid
from collections.abc import Sequence
from typing import TypeVar
from uuid import UUID

from accounts.access import Caller
from incidents import journal, writer
from transport import beds, dispatch, elsewhere
from transport.models import OPEN, Hospital, Mission, Vehicle
from transport.passage import Passage
from transport.shapes import MissionChange, NewMission
from triage import victims
from webapi.errors import Conflict, Invalid, NotFound
from webapi.lookup import one

S = TypeVar("S", Hospital, Vehicle)


def request(wanted: Sequence[NewMission], by: journal.Writer) -> list[UUID]:
    """All of them or none. Each has its vehicle by the time this returns, if one is free."""
    ids = writer.write(lambda: [create(new, by).id for new in wanted])
    dispatch.settle()
    return ids


def create(new: NewMission, by: journal.Writer) -> Mission:
    """The same within a write of the caller's, who leaves the vehicle to `dispatch.settle`."""
    incident = journal.lock(new.incident_id)
    if known := Mission.objects.filter(id=new.id).first() if new.id else None:
        if known.incident_id != incident.id:
            raise Conflict("id: a mission of another incident has this id.")
        return known
    if incident.closed_at:
        raise Conflict(f"incident_id: {incident.name} is closed.")
    mission = Mission.objects.create(
        id=new.id or uuid.uuid4(),
        incident=incident,
        exercise=incident.exercise,
        lat=new.lat,
        lon=new.lon,
        urgency=new.urgency or "",
        hospital=station(Hospital, new.hospital_id, incident.exercise) if new.hospital_id else None,
    )
    if new.from_hospital_id:
        mission.from_hospital = station(Hospital, new.from_hospital_id, incident.exercise)
    _check_destination(mission)
    passage = Passage(mission, by)
    _add_victims(passage, new.victims)
    passage.record("requested")
    if new.vehicle_id:
        vehicle = station(Vehicle, new.vehicle_id, mission.exercise)
        if vehicle.mission():
            raise Conflict(f"vehicle_id: {vehicle} is busy.")
        _give(passage, vehicle)
    return mission


def change(mission_id: UUID, change: MissionChange, caller: Caller) -> None:
    def job() -> None:
        mission = one(Mission.objects.select_for_update(), id=mission_id)
        if mission.state not in OPEN:
            raise Conflict(f"This mission is already {mission.state}.")
        passage = Passage(mission, caller)
        if change.cancelled:
            _drop_victims(passage, mission.victims)
            passage.end("cancelled")
            return
        if change.victims is not None:
            kept = [
                same
                for tag in change.victims
                for same in passage.same_victims(tag, mission.victims)
            ]
            _drop_victims(passage, [tag for tag in mission.victims if tag not in kept])
            _add_victims(passage, change.victims)
        mission.hospital_is_guess &= not change.hospital_id
        if change.hospital_id and change.hospital_id != mission.hospital_id:
            mission.hospital = station(Hospital, change.hospital_id, mission.exercise)
            _check_destination(mission)
            mission.arrived &= mission.state != "to_hospital"
        mission.urgency = change.urgency or mission.urgency
        passage.record("changed")
        if change.vehicle_id and change.vehicle_id != mission.vehicle_id:
            _give(passage, station(Vehicle, change.vehicle_id, mission.exercise))

    writer.write(job)
    dispatch.settle()


def move(mission: Mission, incident_id: UUID, by: journal.Writer) -> None:
    """Within a write. Its vehicle drives on, for another incident."""
    if mission.victims:
        raise Conflict("incident_id: its mission already has victims, who belong to this incident.")
    state = mission.state
    Passage(mission, by).end("cancelled")
    mission.incident_id, mission.state, mission.waiting = incident_id, state, False
    Passage(mission, by).record("changed")


def station(model: type[S], id: UUID, exercise: bool) -> S:
    field = f"{model._meta.model_name}_id"
    if (found := model.objects.filter(id=id, retired=False).first()) is None:
        raise NotFound(f"{field}: this server has no {model._meta.verbose_name} {id}.")
    if found.exercise != exercise:
        serves = "serves only exercises" if found.exercise else "is real, and this is an exercise"
        raise Conflict(f"{field}: {found} {serves}.")
    return found


def _check_destination(mission: Mission) -> None:
    if mission.from_hospital and mission.hospital in (None, mission.from_hospital):
        raise Invalid(
            f"hospital_id: a transfer needs a hospital other than {mission.from_hospital}"
        )


def _give(passage: Passage, vehicle: Vehicle) -> None:
    """A commander's choice. It may take a vehicle that is on its way, but not a loaded one."""
    if vehicle.duty != "available":
        raise Conflict(f"vehicle_id: {vehicle} is {vehicle.duty.replace('_', ' ')}.")
    other = vehicle.mission()
    if (other and other.is_loaded) or vehicle.awaits_relief():
        raise Conflict(f"vehicle_id: {vehicle} has victims aboard.")
    if other:
        passage.beside(other).lose_vehicle("diverted")
    if passage.mission.vehicle:
        if passage.mission.is_loaded:
            raise Conflict(
                f"vehicle_id: {passage.mission.vehicle} has victims aboard. "
                "Mark it as broken to have them fetched."
            )
        passage.lose_vehicle("diverted")
    passage.assign(vehicle)


def _add_victims(passage: Passage, tags: Sequence[str]) -> None:
    mission = passage.mission
    for tag in tags:
        if passage.same_victims(tag, mission.victims):
            continue
        if passage.rivals(tag):
            raise Conflict(f"victims: {tag} already has a mission.")
        if mission.relieving or mission.state == "to_hospital":
            raise Conflict(f"victims: this mission has left the scene. Send another for {tag}.")
        victim = victims.by_tag(mission.incident_id, tag) or {}
        if victim.get("withdrawn"):
            raise Conflict(f"victims: the registration of {tag} was withdrawn.")
        if mission.from_hospital and not mission.transfers(
            victim.get("stage"), victim.get("hospital_id")
        ):
            raise Conflict(f"victims: {tag} is not in {mission.from_hospital}.")
        if victim.get("stage") in beds.ARRIVED and not mission.from_hospital:
            raise Conflict(f"victims: {tag} has left the scene ({victim['stage']}).")
        if elsewhere.taken(mission.incident_id, victim):
            raise Conflict(f"victims: {tag} is aboard a vehicle of the other server.")
        mission.victims.append(tag)


def _drop_victims(passage: Passage, tags: Sequence[str]) -> None:
    mission = passage.mission
    if aboard := [tag for tag in tags if tag in mission.aboard]:
        raise Conflict(
            f"{aboard[0]} is aboard {mission.vehicle}. Its crew can unload or hand over."
        )
    if mission.relieving and tags:
        raise Conflict(f"{tags[0]} is aboard {mission.relieving}, and has to be fetched.")
    passage.leave_behind(list(tags), fetched=False)
