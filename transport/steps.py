"""What crews report, perhaps long after they did it.

A step is a fact. Where command has meanwhile cancelled the mission or given it to another vehicle,
the plan gives way: the victims are where the crew says they are.
"""

import uuid
from datetime import datetime
from functools import partial
from typing import Literal
from uuid import UUID

from django.db import transaction
from django.utils import timezone

from accounts.access import Caller
from incidents import clock, writer
from incidents.batches import id_of
from incidents.shapes import Result
from transport import dispatch, duty
from transport.models import Admission, Hospital, Mission, TakenStep, Vehicle
from transport.passage import Passage
from transport.shapes import Step, Steps
from triage import victims
from webapi.bodies import parse
from webapi.errors import Invalid, Refusal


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
            if mission := vehicle.mission():
                passage = Passage(mission, caller, at)
                for tag in step.victims:
                    passage.unload(tag)
                passage.record("unloaded")
        case "loaded":
            passage = _passage(vehicle, step, at, caller)
            if any([passage.load(tag) for tag in step.victims]):  # noqa: C419  All are loaded.
                passage.record("loaded")
        case "departed":
            passage = _set_out(_passage(vehicle, step, at, caller), step)
            passage.record("departed")
        case "handed_over":
            _hand_over(_set_out(_passage(vehicle, step, at, caller), step))
    return "stored"


def _passage(vehicle: Vehicle, step: Step, at: datetime, caller: Caller) -> Passage:
    """The mission that the crew means, which becomes its vehicle's again if it no longer was."""
    meant = (
        Mission.objects.filter(id=step.mission_id, sent=vehicle).first()
        if step.mission_id
        else None
    )
    if meant is None:
        raise Invalid("mission_id: this vehicle was never sent on that mission")
    present = vehicle.mission()
    # The same crew names the same lost mission in each of its steps, and they belong together.
    sequel_id = uuid.uuid5(meant.id, str(vehicle.id))
    if present and (present.id in (meant.id, sequel_id) or _is_loaded_at(present, meant)):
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


def _is_loaded_at(present: Mission, meant: Mission) -> bool:
    return bool(present.aboard) and present.incident_id == meant.incident_id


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
    mission.arrived &= mission.state == "to_hospital"
    mission.state, mission.relieving = "to_hospital", None
    return passage


def _hand_over(passage: Passage) -> None:
    mission = passage.mission
    there = {"vehicle_id": None, "hospital_id": mission.hospital_id and str(mission.hospital_id)}
    admissions = Admission.objects.filter(incident=mission.incident_id, undone=False)
    for tag in mission.aboard:
        # The hospital's own scan is the better witness of where someone is.
        if admissions.filter(tag__in=victims.family_of(mission.incident_id, tag)).exists():
            continue
        passage.move(tag, there | {"stage": "hospital"}, passage.at + clock.TICK)
        # A plan that command made after the handover, not knowing of it, must not stand.
        victim = victims.by_tag(mission.incident_id, tag) or {}
        if wrong := {name: id for name, id in there.items() if victim.get(name) != id}:
            passage.move(tag, wrong)
    passage.end("done")
