"""Which incident an alert belongs to: that of the same event, or else a new one."""

from datetime import timedelta
from uuid import UUID

from django.dispatch import receiver
from django.utils import timezone

import isan
from alerts.models import Alert
from incidents import actions, journal
from incidents.models import Incident, IncidentIsan
from incidents.shapes import NewIncident
from isan.comparison import compare
from webapi.errors import Conflict

# An incident begins with its accident. An older time is more likely a wrong clock.
BELIEVED_FOR = timedelta(minutes=30)
# Uncertainties have no bound, and one vague ISAN would otherwise gather every later alert.
FARTHEST_M = 5000


def same_event(alert: Alert) -> UUID | None:
    """The open incident with the nearest ISAN that may be about the same event."""
    held = IncidentIsan.objects.filter(incident__closed_at=None, incident__exercise=alert.exercise)
    others = Alert.objects.filter(incident__closed_at=None, key__in=held.values("key"))
    placed = {key: (lat, lon) for key, lat, lon in others.values_list("key", "lat", "lon")}
    found = []
    for incident_id, key, text in held.values_list("incident", "key", "text"):
        if key == alert.key:
            return incident_id
        other = isan.parse(text)
        likeness = compare(alert.isan, other, at_a=alert.point, at_b=placed.get(key))  # type: ignore[arg-type]
        if likeness.same_event and (likeness.distance_m or 0) <= FARTHEST_M:
            found.append((likeness.distance_m, likeness.seconds_apart, incident_id))
    return min(found)[2] if found else None


def open_for(alert: Alert) -> UUID:
    assert alert.point, "an alert is placed before it gets an incident"
    address = alert.address
    where = f"{address.thoroughfare} {address.building}" if address else alert.system.name
    age = timezone.now() - alert.isan.time
    new = NewIncident(
        name=f"{alert.type.capitalize()}: {where}"[:200],
        lat=alert.point.lat,
        lon=alert.point.lon,
        exercise=alert.exercise,
        opened_at=alert.isan.time if timedelta() < age < BELIEVED_FOR else None,
        isans=[] if _is_held(alert) else [alert.text],
    )
    return actions.open_incident(new).id


def join(alert: Alert, incident_id: UUID, by: journal.Writer) -> None:
    alert.incident_id = incident_id
    # An incident that is closed, or an exercise, may hold its ISAN. That must not cost the alert.
    if not _is_held(alert):
        actions.add_isan(incident_id, alert.text, by)


def leave(alert: Alert) -> None:
    if alert.incident_id:
        actions.give_up_isan(Incident.objects.get(id=alert.incident_id), alert.key)


@receiver(actions.changing_world)
def _keep_world(incident: Incident, **_: object) -> None:
    """Its missions would follow it: a pretend vehicle to a real accident, or the reverse."""
    if incident.alerts.filter(state="open").exists():
        whose = "an exercise's" if incident.exercise else "a real"
        raise Conflict(
            f"exercise: {incident.name} has an open alert from {whose} system. "
            "Move or close that first."
        )


def _is_held(alert: Alert) -> bool:
    return IncidentIsan.objects.filter(key=alert.key).exists()
