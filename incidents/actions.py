import random
import uuid
from datetime import datetime
from uuid import UUID

from django.db import transaction
from django.dispatch import Signal
from django.utils import timezone

import isan
from incidents import joining, journal, writer
from incidents.kinds import EventData, Kind, register, unchanged
from incidents.models import Incident, IncidentIsan
from incidents.shapes import IncidentChange, NewIncident, NewIsan
from webapi.errors import Conflict, Invalid

# A commander's pin is good to about a street block, and the incident began before it was opened.
PLACE_UNCERTAINTY_M = 100
TIME_UNCERTAINTY_S = 15 * 60

# Sent with `incident` before it turns from real to exercise or back. A receiver may refuse.
changing_world = Signal()


class IncidentChangedData(IncidentChange, EventData):
    """Written by `PATCH /incidents/{id}`."""


class IsanAddedData(NewIsan, EventData):
    """Written by `POST /incidents/{id}/isans`."""


# These are about the incident, whose own name and place are not anonymised.
INCIDENT_CHANGED = register(
    Kind(
        "incident_changed",
        IncidentChangedData,
        survives=unchanged("name", "lat", "lon", "exercise", "closed"),
        travels=False,
    )
)
ISAN_ADDED = register(Kind("isan_added", IsanAddedData, survives=unchanged("isan"), travels=False))


@transaction.atomic
def open_incident(new: NewIncident, *, closed_at: datetime | None = None) -> Incident:
    if new.id and Incident.objects.filter(id=new.id).exists():
        raise Conflict(f"id: the incident {new.id} already exists.")
    if new.opened_at and not 1970 <= new.opened_at.year < 2999:
        raise Invalid("opened_at: an ISAN holds only times from 1970 to 2998")
    incident = Incident.objects.create(
        id=new.id or uuid.uuid4(),
        name=new.name,
        lat=new.lat,
        lon=new.lon,
        exercise=new.exercise,
        opened_at=new.opened_at or timezone.now(),
    )
    for text in new.isans or [_fresh_isan(incident)]:
        _hold(incident, text)
    if closed_at:
        if closed_at < incident.opened_at:
            raise Invalid("closed_at: it is before opened_at")
        # Hospitals see their patients until some hours after it, which must not be years away.
        closed_at = min(closed_at, max(timezone.now(), incident.opened_at))
        closing = journal.Draft(INCIDENT_CHANGED, {"closed": True}, at=closed_at)
        journal.append(incident, [closing], journal.SERVER)
        incident.closed_at = closed_at
        incident.save()
    return incident


def change_incident(incident_id: UUID, change: IncidentChange, caller: journal.Writer) -> Incident:
    def job() -> Incident:
        incident = journal.lock(incident_id)
        if change.closed is False and incident.anonymised_at:
            raise Conflict("closed: an anonymised incident cannot be reopened.")
        before = vars(incident) | {"closed": incident.closed_at is not None}
        asked = change.model_dump(exclude_none=True)
        if changed := {field: value for field, value in asked.items() if value != before[field]}:
            if "exercise" in changed:
                changing_world.send(None, incident=incident)
            journal.append(incident, [journal.Draft(INCIDENT_CHANGED, dict(changed))], caller)
            if "closed" in changed:
                incident.closed_at = timezone.now() if changed.pop("closed") else None
            if incident.closed_at and not before["closed"]:
                joining.withdraw_invitation(incident)
            for field, value in changed.items():
                setattr(incident, field, value)
            incident.save()
        return incident

    return writer.write(job)


def add_isan(incident_id: UUID, text: str, caller: journal.Writer) -> tuple[Incident, bool]:
    """The incident, and whether the ISAN is new to it."""

    def job() -> tuple[Incident, bool]:
        incident = journal.lock(incident_id)
        if is_new := _hold(incident, text):
            journal.append(incident, [journal.Draft(ISAN_ADDED, {"isan": text})], caller)
        return incident, is_new

    return writer.write(job)


def give_up_isan(incident: Incident, key: str) -> None:
    """Within a write, for an ISAN that moves to another incident. None is left without one."""
    incident.isans.filter(key=key).delete()
    if not incident.isans.exists():
        _hold(incident, _fresh_isan(incident))


def _fresh_isan(incident: Incident) -> str:
    made = isan.generate(
        time=incident.opened_at,
        lat=incident.lat,
        lon=incident.lon,
        location_uncertainty_m=PLACE_UNCERTAINTY_M,
        time_uncertainty_s=TIME_UNCERTAINTY_S,
        rng=random.SystemRandom(),
    )
    return str(made)


def _hold(incident: Incident, text: str) -> bool:
    held, is_new = IncidentIsan.objects.get_or_create(
        key=isan.parse(text).key, defaults={"incident": incident, "text": text}
    )
    if held.incident_id != incident.id:
        raise Conflict(f"isan: it belongs to the incident {held.incident.name}.")
    return is_new
