"""Who takes part in an alert, and with which keys."""

from django.conf import settings
from django.db.models import Q, QuerySet
from django.utils.crypto import salted_hmac

from alerts import systems
from alerts.models import Alert, Envelope, Offer, PublishedKeys, System
from alerts.parcels import shapes
from incidents import writer
from isan_client import BadKey, PrivateKeys, PublicKeys
from isan_client.envelope import SERVER_ID
from webapi.errors import Invalid


def of(alert: Alert) -> QuerySet[System]:
    """Those whose acceptance stands. Asked at each step, since one can be taken back."""
    theirs = Q(alert=alert)
    if alert.mission_id and alert.state != "cancelled":
        # A further report of one event joins the first one's mission, and is offered to nobody.
        theirs |= Q(alert__system=alert.system_id, alert__mission=alert.mission_id)
    accepted = Offer.objects.filter(theirs, state="accepted").values("system")
    return systems.registered().filter(id__in=accepted, blocked=False).order_by("name")


def takes_part(system: System, alert: Alert) -> bool:
    return of(alert).filter(id=system.id).exists()


def keys_of(system: System) -> PublicKeys | None:
    published = PublishedKeys.objects.filter(system=system).first()
    return published.keys if published else None


def publish(system: System, new: shapes.SystemKeys) -> None:
    try:
        keys = PublicKeys.from_base64(new.encryption_key, new.signing_key)
    except BadKey as error:
        raise Invalid(str(error)) from error

    def job() -> None:
        published = PublishedKeys(system=system)
        published.keys = keys
        published.save()
        # These were sealed for the old keys.
        Envelope.objects.filter(parcel__recipient=system).delete()

    if keys_of(system) != keys:
        writer.write(job)


def server_keys() -> PrivateKeys:
    """From the data folder's secret key, so that the database alone opens nothing."""
    return PrivateKeys(salted_hmac("parcels", "", settings.SECRET_KEY, algorithm="sha256").digest())


def present(system: System, keys: PublicKeys | None = None) -> shapes.Party:
    keys = keys or keys_of(system)
    return shapes.Party.of(system, keys=keys and keys.as_base64())


def listed(alert: Alert) -> shapes.Parties:
    own = shapes.SystemKeys(**server_keys().public.as_base64())
    return shapes.Parties(
        parties=[present(system) for system in of(alert)],
        server=shapes.Party(id=SERVER_ID, name="Larrey", keys=own),
    )
