"""The world has moved on since the backup. What must not simply go on from where it was."""

import secrets
import uuid
from datetime import datetime

from alerts.cars import keys
from incidents.models import Incident, Restoration
from tags.models import PrintRun, Wearable
from tags.wearable.telling import UNLIT

MOST_SHOW_SERIAL = 50_000


def make_safe(made_at: datetime) -> None:
    Restoration.objects.create(made_at=made_at)
    # Every cursor is void: a tablet's, a socket's, a webhook's, an uplink's.
    for incident_id in list(Incident.objects.values_list("id", flat=True)):
        Incident.objects.filter(id=incident_id).update(epoch=uuid.uuid4())
    PrintRun.objects.update(restored=True)
    keys.distrust_numbers()
    for wearable in Wearable.objects.all():
        _distrust_commands(wearable)


def _distrust_commands(wearable: Wearable) -> None:
    use = wearable.use
    # The tag may since have been put on somebody.
    use.reset_at_revision = use.errand = None
    # A press names the `Show` that it replaces. Were a serial given again, a press over the lost
    # one would overrule a triage that nobody saw. So the serials go on from a leap.
    last = max([use.state.showing if use.state else 0, *use.lights])
    if use.number is not None and last < MOST_SHOW_SERIAL:
        use.lights[last + 1000 + secrets.randbelow(9000)] = UNLIT
    wearable.save()
