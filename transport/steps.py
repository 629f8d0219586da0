"""What crews report, perhaps long after they did it.

A step is a fact. Where command has meanwhile cancelled the mission or given it to another vehicle,
the plan gives way: the victims are where the crew says they are.
"""

import uuid
from datetime import datetime, timedelta
from functools import partial
from typing import Literal
from uuid import UUID

from django.db import transaction
from django.utils import timezone

from accounts.access import Caller
from incidents import clock, writer
from incidents.batches import id_of
from incidents.models import Restoration
from incidents.shapes import Result
from transport import beds, dispatch, duty, records
from transport.models import OPEN, Hospital, Mission, TakenStep, Vehicle
from transport.passage import Passage, give_back
from transport.shapes import Step, Steps
from triage import victims
from webapi.bodies import parse
from webapi.errors import Invalid, Refusal

# For so long after a restore, a crew is believed that it was sent on a mission.
TAKES_LOST_MISSIONS = timedelta(hours=24)


def take(vehicle_id: UUID, batch: Steps, caller: Caller) -> list[Result]:
    now = timezone.now()
    offset = clock.offset_of(batch.sent_at, now)

    def judge(raw: object) -> Result:
        try:
            step = parse(Step, raw)
            with transaction.atomic():
                status = _take(vehicle_id, step, min(step.at + offset, now), caller)
        except Refusal as refusal:
            return Result(id=id_of(raw), status="rejected", error=refusal.problem)
        return Result(id=id_of(raw), status=status)

    results = [writer.write(partial(judge, raw)) for raw in batch.steps]
    dispatch.settle()
    return results


def _take(
    vehicle_id: UUID, step: Step, at: datetime, caller: Caller
) -> Literal["stored", "duplicate"]:
    vehicle = Vehicle.objects.select_for_update().get(id=vehicle_id)
    if not TakenStep.objects.get_or_create(id=step.id, defaults={"vehicle": vehicle})[1]:
        return "duplicate"
    match step.kind:
        case "available" | "broken" | "off_duty":
            duty.set_duty(vehicle, step.kind, caller)
        case "unloaded":
            _unload(vehicle, step, at, caller)
        case _ if _is_outdated(vehicle, step, at, caller):
            pass
        case "loaded":
            passage = _passage(vehicle, step, at, caller)
            if any([passage.load(tag) for tag in step.victims]):  # noqa: C419  All are loaded.
                _check_guess(passage.mission)
                passage.record("loaded")
        case "departed":
            passage = _set_out(_passage(vehicle, step, at, caller), step)
            passage.record("departed")
        case "handed_over":
            passage = _set_out(_passage(vehicle, step, at, caller), step)
            for tag in passage.mission.aboard:
                _hand_over(passage, tag)
            for tag in step.victims:
                if not passage.same_victims(tag, passage.mission.aboard):
                    _note_earlier_handover(passage, tag, step.hospital_id)
            passage.end("done")
    return "stored"


def _meant(vehicle: Vehicle, step: Step) -> Mission:
    sent_on = Mission.objects.filter(sent=vehicle)
    meant = step.mission_id and (sent_on.filter(id=step.mission_id).first() or _lost(vehicle, step))
    if not meant:
        raise Invalid("mission_id: this vehicle was never sent on that mission")
    return meant


def _lost(vehicle: Vehicle, step: Step) -> Mission | None:
    """The mission that the vehicle was sent on after the backup from which this server began.

    One that the backup lacks comes back as cancelled, which a crew's step overrides like any other.
    """
    restoration = Restoration.objects.last()
    if not (restoration and step.incident_id and step.mission_id):
        return None
    if timezone.now() - restoration.restored_at > TAKES_LOST_MISSIONS:
        return None
    incidents = beds.current_incidents().filter(id=step.incident_id, exercise=vehicle.exercise)
    if (incident := incidents.first()) is None:
        raise Invalid("incident_id: this server lacks that incident. Send it again once it is back")
    place = {"lat": incident.lat, "lon": incident.lon, "exercise": incident.exercise}
    mission, _ = Mission.objects.get_or_create(
        id=step.mission_id, defaults={"incident": incident, "state": "cancelled", **place}
    )
    if mission.incident_id != incident.id:
        return None
    mission.sent.add(vehicle)
    return mission


def _is_outdated(vehicle: Vehicle, step: Step, at: datetime, caller: Caller) -> bool:
    """Later news covers it, so it must not take the vehicle off what it is doing now."""
    meant = _meant(vehicle, step)
    passage = Passage(meant, caller, at)
    is_done = meant.state == "done" and meant.vehicle == vehicle
    if is_done and all(passage.same_victims(tag, meant.aboard) for tag in step.victims):
        return True  # An officer did it for them, by radio.
    if not step.victims or (step.kind == "handed_over" and meant == vehicle.mission()):
        return False
    if not all(passage.is_overtaken(tag, str(vehicle.id)) for tag in step.victims):
        return False
    for tag in step.victims:
        if step.kind == "loaded":
            passage.note_loading(tag, str(vehicle.id))
        elif step.kind == "handed_over":
            _note_earlier_handover(passage, tag, step.hospital_id)
    return True


def _note_earlier_handover(passage: Passage, tag: str, hospital_id: UUID | None) -> None:
    """For the history of someone who has been driven on since. Their destination stays."""
    incident_id = passage.mission.incident_id
    bound_for = (victims.by_tag(incident_id, tag) or {}).get("hospital_id")
    there = {"stage": "hospital", "hospital_id": hospital_id and str(hospital_id)}
    passage.move(tag, there, passage.at)
    if (victims.by_tag(incident_id, tag) or {}).get("hospital_id") != bound_for:
        passage.move(tag, {"hospital_id": bound_for})


def _unload(vehicle: Vehicle, step: Step, at: datetime, caller: Caller) -> None:
    for tag in step.victims:
        # Command may have marked the vehicle as broken meanwhile, and sent for this victim.
        for relief in vehicle.reliefs.filter(state__in=OPEN):
            passage = Passage(relief, caller, at)
            ride = records.ride(records.sightings(relief.incident_id, tag))
            is_awaited = passage.same_victims(tag, relief.victims)
            if is_awaited and ride and ride.vehicle_id == str(vehicle.id):
                passage.retract_loading(tag, ride.id)
                passage.give_up(tag)
                give_back(ride.id, caller)
                passage.release(tag)
    if mission := vehicle.mission():
        passage = Passage(mission, caller, at)
        for tag in step.victims:
            passage.unload(tag)
        passage.record("unloaded")


def _passage(vehicle: Vehicle, step: Step, at: datetime, caller: Caller) -> Passage:
    """The mission that the crew means, which becomes its vehicle's again if it no longer was."""
    meant = _meant(vehicle, step)
    present = vehicle.mission()
    # The same crew names the same lost mission in each of its steps, and they belong together.
    sequel_id = uuid.uuid5(meant.id, str(vehicle.id))
    if present and (present.id in (meant.id, sequel_id) or _was_loaded(present, meant, at)):
        return Passage(present, caller, at)
    if present:
        Passage(present, caller).lose_vehicle("diverted")
    vehicle.duty = "available"
    vehicle.save(update_fields=["duty"])
    if meant.state != "queued":
        taken = Mission.objects.filter(id=sequel_id).exists()
        meant = Passage(meant, caller).sequel(
            id=uuid.uuid4() if taken else sequel_id, relieving=None
        )
    elif meant.relieving == vehicle:
        meant.relieving = None
    passage = Passage(meant, caller, at)
    passage.assign(vehicle)
    return passage


def _was_loaded(present: Mission, meant: Mission, at: datetime) -> bool:
    """The vehicle had victims of that incident aboard by then, so the step is of their journey."""
    loadings = meant.incident.events.filter(id__in=present.aboard.values())
    return loadings.filter(at__lte=at).exists()


def _set_out(passage: Passage, step: Step) -> Passage:
    mission = passage.mission
    for tag in step.victims:
        passage.load(tag)
    stranded = mission.relieving is not None
    passage.leave_behind(set(mission.victims) - set(mission.aboard), fetched=stranded)
    if step.hospital_id:
        chosen = Hospital.objects.filter(id=step.hospital_id, exercise=mission.exercise).first()
        if chosen is None:
            raise Invalid("hospital_id: this server has no such hospital for this incident")
        mission.arrived &= chosen == mission.hospital
        mission.hospital = chosen
    elif step.kind == "departed":
        _check_guess(mission)
    mission.hospital_is_guess = False
    mission.arrived &= mission.state == "to_hospital"
    mission.state, mission.relieving = "to_hospital", None
    return passage


def _check_guess(mission: Mission) -> None:
    """One with no place for those aboard is dropped, so that the best is chosen on leaving."""
    if not (mission.hospital_is_guess and mission.hospital):
        return
    [room] = beds.present([mission.hospital])
    aboard = [victims.by_tag(mission.incident_id, tag) for tag in mission.aboard]
    uncounted = [one for one in aboard if one and one["hospital_id"] != str(room.id)]
    needed = [beds.BED_OF.get(one["category"]) for one in uncounted]
    if any(needed.count(bed) > getattr(room.free, bed) for bed in beds.BEDS if bed in needed):
        mission.hospital, mission.hospital_is_guess = None, False


def _hand_over(passage: Passage, tag: str) -> None:
    mission = passage.mission
    seen = records.sightings(mission.incident_id, tag)
    loaded_at = next((one.at for one in seen if one.id == mission.aboard[tag]), passage.at)
    # The hospital's own scan is the better witness. Dated before it, the handover gives way to
    # it, and still stands if that is undone.
    arrivals = [one.at for one in seen if one.at > loaded_at and one.stage in beds.ARRIVED]
    at = min([max(passage.at, loaded_at) + clock.TICK, *(at - clock.TICK for at in arrivals)])
    there = {"vehicle_id": None, "hospital_id": mission.hospital_id and str(mission.hospital_id)}
    passage.move(tag, there | {"stage": "hospital"}, at)
    # A plan that command made after the handover, not knowing of it, must not stand.
    victim = victims.by_tag(mission.incident_id, tag) or {}
    if any(one.at > at and one.names_hospital for one in seen):
        del there["hospital_id"]
    elif victim.get("stage") not in beds.ARRIVED:
        there["hospital_id"] = None
    if wrong := {name: id for name, id in there.items() if victim.get(name) != id}:
        passage.move(tag, wrong)
