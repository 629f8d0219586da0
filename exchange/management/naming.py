"""Who acts on the command line, and which incident they mean."""

from uuid import UUID

from accounts.access import Caller
from accounts.roles import Role
from incidents.models import Incident
from webapi.errors import Invalid

# Whoever can run a command has the data folder, and no token.
COMMAND_LINE = Caller(UUID(int=0), UUID(int=0), "command line", Role.ADMIN, is_guest=False)

_SHORTEST_ID = 4


def incident_named(text: str) -> Incident:
    incidents, wanted = list(Incident.objects.order_by("-opened_at")), text.casefold()
    found = [
        incident
        for incident in incidents
        if incident.name.casefold() == wanted
        or (len(wanted) >= _SHORTEST_ID and str(incident.id).startswith(wanted))
    ]
    if len(found) == 1:
        return found[0]
    choice = "".join(f"\n  {it.id}  {it.name}" for it in (found or incidents)[:20])
    raise Invalid(f"{'Several incidents fit' if found else 'No incident fits'} {text}.{choice}")
