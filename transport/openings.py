"""Records that a crew opens by loading someone whom command did not give it.

Tags are numbered in a row, so a crew's code would otherwise read through an incident. A loading is
a fact, and a bus may take fifty, so none is refused: the records beyond the limit open later.
"""

from datetime import timedelta
from uuid import UUID

from django.utils import timezone

from transport.models import Opening

# Also for a hospital's door. It is more than either sees of people who were sent elsewhere or
# nowhere, and too few to read through an incident.
MOST_DISCLOSED = 30
WINDOW = timedelta(minutes=10)


def note(vehicle_id: UUID, incident_id: UUID, tag: str) -> None:
    own, now = Opening.objects.filter(vehicle=vehicle_id), timezone.now()
    earlier = own.order_by("-at")[MOST_DISCLOSED - 1 : MOST_DISCLOSED]
    at = max([now, *(opening.at + WINDOW for opening in earlier)])
    Opening.objects.get_or_create(
        vehicle_id=vehicle_id, incident_id=incident_id, tag=tag, defaults={"at": at}
    )


def withheld(vehicle_id: UUID) -> set[tuple[UUID, str]]:
    """By incident and tag."""
    later = Opening.objects.filter(vehicle=vehicle_id, at__gt=timezone.now())
    return set(later.values_list("incident", "tag"))
