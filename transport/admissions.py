"""What a hospital does: acknowledge who is coming, and admit whoever is at its door."""

import math
import uuid
from collections.abc import Sequence
from uuid import UUID

from django.db.models import Q
from django.utils import timezone

from accounts.access import Caller
from incidents import journal, writer
from incidents.models import Incident
from transport import beds, dispatch
from transport.kinds import RECEIVED
from transport.models import OPEN, Admission, Hospital, Mission
from transport.openings import MOST_DISCLOSED, WINDOW
from transport.passage import Passage, give_back
from transport.shapes import Announcement, NewAdmission
from triage import actions, tag_ids, victims
from triage.kinds import MOVED, REGISTERED, RETRACTED
from triage.models import VictimRow
from triage.shapes import Description, VictimChange
from webapi.errors import Conflict, NotFound, Throttled
from webapi.lookup import one


def acknowledge(hospital: Hospital, announced: Sequence[Announcement], caller: Caller) -> None:
    def job() -> None:
        transferred = {
            (mission.incident_id, victim["id"]): victim["category"]
            for mission, victim in beds.transferees([hospital])
        }
        for patient in announced:
            rows = beds.patients([hospital]).filter(incident=patient.incident_id, tag=patient.tag)
            category = rows.values_list("category", flat=True).first()
            if category := category or transferred.get((patient.incident_id, patient.tag)):
                _, is_new = hospital.notices.get_or_create(
                    incident_id=patient.incident_id, tag=patient.tag, category=category
                )
                if is_new:
                    received = _received(hospital, patient.tag, "acknowledged", category=category)
                    journal.append(journal.lock(patient.incident_id), [received], caller)

    writer.write(job)


def admit(hospital: Hospital, new: NewAdmission, caller: Caller) -> tuple[Admission, bool]:
    """The admission, and whether it is new."""

    def job() -> tuple[Admission, bool]:
        if new.id and (known := Admission.objects.filter(id=new.id).first()):
            if known.hospital_id != hospital.id:
                raise Conflict("id: something else already has this id.")
            return known, False
        tag = new.tag or tag_ids.invent()
        incident = journal.lock(_incident_of(hospital, tag, new.incident_id).id)
        victim = victims.by_tag(incident.id, tag)
        victim = None if victim and victim["withdrawn"] else victim
        expected = victim is not None and victim["hospital_id"] == str(hospital.id)
        if victim and expected and victim["stage"] == "hospital":
            earlier = hospital.admissions.filter(incident=incident, undone=False)
            if again := earlier.filter(tag__in=victim["tags"]).first():
                return again, False
        expected = expected or (victim is not None and _is_transferred(hospital, incident, victim))
        if victim and not expected:
            _check_rate(hospital)
        before = incident.seq
        moved = {
            "stage": "hospital",
            "zone": None,
            "vehicle_id": None,
            "hospital_id": str(hospital.id),
        }
        now = timezone.now()
        at = min(new.at or now, now)
        id = new.id or uuid.uuid4()
        # The same ids each time, since after a restore tablets bring these events back as well.
        ids = [uuid.uuid5(id, kind.name) for kind in (REGISTERED, MOVED)]
        drafts = [journal.Draft(REGISTERED, {}, tag, ids[0], at)] if victim is None else []
        how = "admitted" if expected else "unexpected" if victim else "walk_in"
        drafts += [journal.Draft(MOVED, moved, tag, ids[1], at), _received(hospital, tag, how)]
        journal.append(incident, drafts, caller)
        said = new.model_dump(exclude_unset=True, include={*Description.model_fields, "category"})
        actions.change_victim(incident.id, tag, VictimChange(**said), caller)
        own = incident.events.filter(Q(seq__gt=before) | Q(id__in=ids), victim=tag)
        admission = hospital.admissions.create(
            id=id,
            incident=incident,
            tag=tag,
            at=now,  # Never the caller's, who could slip past the limit with it.
            expected=expected,
            disclosed=victim is not None and not expected,
            events=[str(event) for event in own.values_list("id", flat=True)],
        )
        _call_off_fetching(admission, caller)
        return admission, True

    admitted = writer.write(job)
    dispatch.settle()
    return admitted


def undo(hospital: Hospital, admission_id: UUID, caller: Caller) -> None:
    def job() -> None:
        admission = one(hospital.admissions.select_for_update(), id=admission_id)
        if not admission.undone:
            tag = admission.tag
            drafts = [journal.Draft(RETRACTED, {"event": id}, tag) for id in admission.events]
            drafts.append(_received(hospital, tag, "undone"))
            journal.append(journal.lock(admission.incident_id), drafts, caller)
            admission.undone = True
            admission.save()
            give_back(str(admission.id), caller)

    writer.write(job)
    dispatch.settle()


def _received(hospital: Hospital, tag: str, how: str, **more: str) -> journal.Draft:
    data = {"tag": tag, "hospital_id": str(hospital.id), "hospital": hospital.name, "how": how}
    return journal.Draft(RECEIVED, data | more)


def _incident_of(hospital: Hospital, tag: str, named: UUID | None) -> Incident:
    current = beds.current_incidents().filter(exercise=hospital.exercise)
    if named:
        return one(current, id=named)
    rows = VictimRow.objects.filter(incident__in=current, tag=tag).exclude(victim="")
    knowing = list(current.filter(id__in=rows.values("incident")))
    expecting = [
        incident
        for incident in knowing
        if (victims.by_tag(incident.id, tag) or {}).get("hospital_id") == str(hospital.id)
    ]
    candidates = expecting or knowing or list(current.filter(closed_at=None)) or list(current)
    if not candidates:
        raise NotFound("No incident is open.")
    if len(candidates) > 1:
        raise Conflict("incident_id: say which incident this patient comes from.")
    return candidates[0]


def _is_transferred(hospital: Hospital, incident: Incident, victim: victims.State) -> bool:
    """A crew with no signal arrives before the news that it has loaded them."""
    return any(
        (mission.incident_id, due["id"]) == (incident.id, victim["id"])
        for mission, due in beds.transferees([hospital])
    )


def _check_rate(hospital: Hospital) -> None:
    """Admitting a tag opens its record."""
    now = timezone.now()
    recent = hospital.admissions.filter(disclosed=True, at__gt=now - WINDOW).order_by("-at")
    for oldest in recent[MOST_DISCLOSED - 1 : MOST_DISCLOSED]:
        seconds = math.ceil((oldest.at + WINDOW - now).total_seconds())
        raise Throttled(seconds, "admissions of patients who were not sent here")


def _call_off_fetching(admission: Admission, caller: Caller) -> None:
    """Nobody needs to drive for someone who has arrived. A crew that brought them hands over."""
    for mission in Mission.objects.filter(incident=admission.incident_id, state__in=OPEN):
        if mission.from_hospital_id == admission.hospital_id and not mission.relieving_id:
            continue  # It fetches them from here.
        passage = Passage(mission, caller)
        if passage.same_victims(admission.tag, set(mission.victims) - set(mission.aboard)):
            passage.give_up(admission.tag, to=str(admission.id))
