"""What either side does to hold a copy of the other's incident and photos."""

from collections.abc import Iterable
from contextlib import suppress
from uuid import UUID

from django.db.models import Exists, OuterRef, QuerySet

import isan
from incidents import actions, journal
from incidents.models import Event, Incident, IncidentIsan
from incidents.shapes import NewIncident
from triage.kinds import PHOTOGRAPHED
from triage.models import Photo
from triage.pictures import Pictures
from uplink.shapes import SharedIncident
from webapi.errors import Conflict
from webapi.lookup import one


def describe(incident: Incident) -> SharedIncident:
    return SharedIncident.of(incident, isans=[held.text for held in incident.isans.all()[:1000]])


def open_copy(shared: SharedIncident) -> Incident:
    """An ISAN that another incident holds here stays with that one."""
    free = [
        text
        for text in shared.isans
        if not IncidentIsan.objects.filter(key=isan.parse(text).key).exists()
    ]
    return actions.open_incident(NewIncident.of(shared, isans=free))


def add_isans(incident_id: UUID, texts: Iterable[str], by: journal.Writer) -> None:
    for text in texts:
        with suppress(Conflict):
            actions.add_isan(incident_id, text, by)


def photographed(incident_id: UUID, *, held: bool) -> QuerySet[Event]:
    """The events of the photos that this server holds, or else of those that it lacks."""
    is_held = Exists(Photo.objects.filter(id=OuterRef("id"), incident=incident_id))
    events = Event.objects.filter(incident=incident_id, kind=PHOTOGRAPHED.name)
    return events.filter(is_held if held else ~is_held).order_by("seq")


def keep_photo(incident_id: UUID, photo_id: UUID, pictures: Pictures) -> None:
    """Within a write. Anonymising erases the events of photos, so that none comes back."""
    incident = journal.lock(incident_id)
    one(incident.events.filter(kind=PHOTOGRAPHED.name), id=photo_id)
    holder = Photo.objects.filter(id=photo_id).values_list("incident", flat=True).first()
    if holder is None:
        incident.photos.create(id=photo_id, **pictures._asdict())
    elif holder != incident_id:
        raise Conflict("id: a photo of another incident has this id.")
