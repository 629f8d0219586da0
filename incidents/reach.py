"""Which incidents a caller may see. A role says what someone may do, and this says where."""

from collections.abc import Iterable
from uuid import UUID

from django.db.models import QuerySet

from accounts.access import Caller
from accounts.roles import UPLINKS
from incidents.models import Device, Incident
from webapi.errors import Forbidden
from webapi.lookup import one


def incidents_of(caller: Caller) -> QuerySet[Incident]:
    if _is_confined(caller):
        return Incident.objects.filter(devices__token=caller.token_id)
    return Incident.objects.all()


def check(caller: Caller, incident_id: UUID) -> None:
    check_among(joined([caller]), caller, incident_id)


def joined(callers: Iterable[Caller]) -> set[tuple[UUID, UUID]]:
    """The tokens of the confined among `callers`, each with an incident that it has joined."""
    if not (confined := [caller.token_id for caller in callers if _is_confined(caller)]):
        return set()
    return set(Device.objects.filter(token__in=confined).values_list("token", "incident"))


def check_among(joined: set[tuple[UUID, UUID]], caller: Caller, incident_id: UUID) -> None:
    if _is_confined(caller) and (caller.token_id, incident_id) not in joined:
        raise Forbidden("This device has not joined that incident.")


def incident(caller: Caller, incident_id: UUID) -> Incident:
    check(caller, incident_id)
    return one(Incident.objects.all(), id=incident_id)


def _is_confined(caller: Caller) -> bool:
    """To the incidents that it has joined."""
    return caller.is_guest or caller.role in UPLINKS
