"""Which incidents a caller may see. A role says what someone may do, and this says where."""

from uuid import UUID

from django.db.models import QuerySet

from accounts.access import Caller
from incidents.models import Device, Incident
from webapi.errors import Forbidden
from webapi.lookup import one


def incidents_of(caller: Caller) -> QuerySet[Incident]:
    if caller.is_guest:
        return Incident.objects.filter(devices__token=caller.token_id)
    return Incident.objects.all()


def check(caller: Caller, incident_id: UUID) -> None:
    joined = Device.objects.filter(incident=incident_id, token=caller.token_id)
    if caller.is_guest and not joined.exists():
        raise Forbidden("This device has not joined that incident.")


def incident(caller: Caller, incident_id: UUID) -> Incident:
    check(caller, incident_id)
    return one(Incident.objects.all(), id=incident_id)
