"""Files addressed to this server, for our own people, who have no keys."""

from uuid import UUID

from django.db.models import Q, QuerySet

from accounts.access import Caller
from accounts.roles import OFFICERS, Role
from alerts.models import Parcel
from alerts.parcels import parties, relay, shapes
from incidents import access_log
from isan_client import BadEnvelope, envelope
from transport import beds, postings
from transport.models import UNDER_WAY
from webapi.errors import Conflict
from webapi.lookup import one

VIEWERS = OFFICERS | {Role.CREW, Role.HOSPITAL}


def listed(caller: Caller, search: shapes.AlertFileSearch) -> shapes.AlertFiles:
    found = _visible(caller)
    if search.alert_id:
        found = found.filter(alert=search.alert_id)
    if search.vehicle_id or search.hospital_id:
        found = _at_station(found, search.vehicle_id, search.hospital_id)
    newest = found.select_related("alert__system", "alert__incident").order_by("-sent_at")
    return shapes.AlertFiles(files=[_present(parcel) for parcel in newest[: relay.MOST_LISTED]])


def read(caller: Caller, parcel_id: UUID) -> tuple[str, bytes]:
    """A safe name, and the content."""
    parcel = one(_visible(caller), id=parcel_id)
    if parcel.alert.incident_id is None:
        raise Conflict("This alert has no incident yet, so no access log. Confirm or place it.")
    label, content = relay.label_of(parcel), bytes(parcel.envelope.content)
    try:
        file = envelope.unseal(content, label, parcel.keys, parties.server_keys())
    except BadEnvelope as error:
        raise Conflict("This file is damaged, or the server's secret key has changed.") from error
    assert file, "an empty envelope answers a request, and the server makes none"
    access_log.note(caller, parcel.alert.incident_id, "parcel")
    return file.safe_name(label.kind, parcel.id), file.content


def _visible(caller: Caller) -> QuerySet[Parcel]:
    copies = Parcel.objects.filter(recipient=None)
    if caller.role in OFFICERS:
        return copies
    own = postings.station_of(caller)
    return _at_station(copies, own.vehicle_id, own.hospital_id)


def _at_station(
    copies: QuerySet[Parcel], vehicle_id: UUID | None, hospital_id: UUID | None
) -> QuerySet[Parcel]:
    """A crew's while it is on the mission, and a hospital's after the handover too."""
    if vehicle_id:
        theirs = Q(alert__mission__vehicle=vehicle_id, alert__mission__state__in=UNDER_WAY)
    elif hospital_id:
        theirs = Q(alert__mission__hospital=hospital_id) & ~Q(alert__mission__state="cancelled")
    else:
        return copies.none()
    return copies.filter(theirs, alert__incident__in=beds.current_incidents())


def _present(parcel: Parcel) -> shapes.AlertFile:
    alert = parcel.alert
    return shapes.AlertFile.of(
        parcel,
        mission_id=alert.mission_id,
        incident=alert.incident and alert.incident.name,
        system=alert.system.name,
        expires_at=parcel.sent_at + relay.KEEP,
    )
