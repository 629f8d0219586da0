"""Holding requests and parcels until they are fetched."""

from base64 import b64decode
from datetime import timedelta
from typing import cast
from uuid import UUID

from django.db.models import Sum
from django.utils import timezone

import isan
from alerts.models import Alert, DataRequest, Envelope, Parcel, System
from alerts.parcels import parties, shapes
from incidents import timers, writer
from isan_client import BadEnvelope, Kind, PublicKeys, envelope
from isan_client.files import MOST_BYTES
from webapi.errors import Conflict, Forbidden, Invalid, NotFound, TooLarge

KEEP = timedelta(hours=72)
MOST_REQUESTS = 30  # Of one system, about one alert.
MOST_PARCELS = 50  # Of one alert, to one recipient.
MOST_HELD_BYTES = 128 * 2**20  # From one system, over all its alerts.
MOST_LISTED = 200  # The newest, so that what nobody takes up never hides the rest.


def ask(asker: System, new: shapes.NewDataRequest) -> tuple[DataRequest, bool]:
    """The request, and whether it is new."""

    def known() -> tuple[Alert, DataRequest | None]:
        alert = _alert_of(new.isan, asker)
        # The same words for an ISAN that nobody raised, or asking would tell which were.
        if alert is None or not parties.takes_part(asker, alert):
            raise Forbidden(f"isan: {asker} has not accepted such an alert, or no longer has it.")
        _refuse_anonymised(alert)
        _keys(asker)
        old = DataRequest.objects.filter(id=new.id).first()
        if old and (old.alert_id, old.asker_id, old.kind) != (alert.id, asker.id, new.kind):
            raise Conflict("id: it is that of another request.")
        if not old and alert.requests.filter(asker=asker).count() >= MOST_REQUESTS:
            raise Conflict(f"A system may ask {MOST_REQUESTS} times about one alert.")
        return alert, old

    def job() -> tuple[DataRequest, bool]:
        alert, old = known()
        return old or alert.requests.create(id=new.id, asker=asker, kind=new.kind), not old

    return (old, False) if (old := known()[1]) else writer.write(job)


def unanswered(system: System) -> list[DataRequest]:
    waiting = DataRequest.objects.filter(alert__system=system, answered=False)
    found = waiting.select_related("alert", "asker").order_by("asked_at")
    return [r for r in found if parties.takes_part(r.asker, r.alert)][-MOST_LISTED:]


def send(sender: System, new: shapes.NewParcel) -> tuple[Parcel, bool]:
    """The parcel, which is on disk by then, and whether it is new."""
    content = _decode(new)
    # Before the writer, so that neither megabytes nor refusals queue up in front of alerts.
    parcel, sealed_for = _admit(sender, new, len(content))
    if sealed_for is None:
        return parcel, False
    try:
        envelope.verify(content, label_of(parcel), parcel.keys, sealed_for)
        if parcel.recipient is None:
            envelope.unseal(content, label_of(parcel), parcel.keys, parties.server_keys())
    except BadEnvelope as error:
        raise Invalid(f"envelope: {error}") from error

    def job() -> tuple[Parcel, bool]:
        checked, keys = _admit(sender, new, len(content))
        if keys is None:
            return checked, False
        if keys != sealed_for:
            raise Conflict("recipient_id: its keys have just changed.")
        parcel.save(force_insert=True)
        Envelope.objects.create(parcel=parcel, content=content)
        if new.request_id:
            DataRequest.objects.filter(id=new.request_id).update(answered=True)
        return parcel, True

    return writer.write(job)


def waiting(system: System) -> list[Parcel]:
    held = system.parcels.filter(envelope__isnull=False)
    found = held.select_related("alert__system").order_by("sent_at")
    return [parcel for parcel in found if parties.takes_part(system, parcel.alert)][-MOST_LISTED:]


def fetch(system: System, parcel_id: UUID) -> bytes:
    held = Envelope.objects.filter(parcel=parcel_id, parcel__recipient=system).first()
    if held is None or not parties.takes_part(system, held.parcel.alert):
        raise NotFound(f"No parcel {parcel_id} waits for {system}.")
    return bytes(held.content)


def discard(system: System, parcel_id: UUID) -> None:
    """The label stays, so that the sender's retry does not deliver it again."""
    held = Envelope.objects.filter(parcel=parcel_id, parcel__recipient=system)
    if held.exists():
        writer.write(held.delete)


@timers.every_second
def expire() -> None:
    limit = timezone.now() - KEEP
    parcels = Parcel.objects.filter(sent_at__lt=limit)
    for old in (parcels, DataRequest.objects.filter(asked_at__lt=limit)):
        if old.exists():
            writer.write(old.delete)


def label_of(parcel: Parcel) -> envelope.Label:
    return envelope.Label(
        id=parcel.id,
        isan=parcel.alert.text,
        sender_id=parcel.alert.system_id,
        recipient_id=parcel.recipient_id or envelope.SERVER_ID,
        kind=cast(Kind, parcel.kind),
        request_id=parcel.request_id,
    )


def _decode(new: shapes.NewParcel) -> bytes:
    try:
        content = b64decode(new.envelope, validate=True)
    except ValueError as error:
        raise Invalid("envelope: must be base 64") from error
    if len(content) > envelope.MOST_ENVELOPE_BYTES:
        raise TooLarge(f"envelope: its file may have {MOST_BYTES // 2**20} MiB.")
    if len(content) == envelope.EMPTY_BYTES and new.request_id is None:
        raise Invalid("request_id: an empty envelope can only answer a request")
    return content


def _admit(sender: System, new: shapes.NewParcel, size: int) -> tuple[Parcel, PublicKeys | None]:
    """The parcel to store and its recipient's keys, or with no keys the one that is stored."""
    alert = _alert_of(new.isan, sender)
    if alert is None or alert.system_id != sender.id:
        raise Forbidden(f"isan: {sender} has raised no such alert.")
    _refuse_anonymised(alert)
    recipient = parties.of(alert).filter(id=new.recipient_id).first()
    if recipient is None and new.recipient_id != envelope.SERVER_ID:
        raise Forbidden("recipient_id: it has not accepted this alert, or no longer has it.")
    parcel = Parcel(
        id=new.id,
        alert=alert,
        recipient=recipient,
        kind=new.kind,
        request_id=new.request_id,
        size=size,
    )
    if old := Parcel.objects.filter(id=new.id).first():
        if label_of(old) != label_of(parcel):
            raise Conflict("id: it is that of another parcel.")
        return old, None
    parcel.keys = _keys(sender)
    asked = alert.requests.filter(asker=new.recipient_id, kind=new.kind)
    if new.request_id and not asked.filter(id=new.request_id).exists():
        raise Invalid("request_id: the recipient has made no such request for this kind")
    if alert.parcels.filter(recipient=recipient).count() >= MOST_PARCELS:
        raise Conflict(f"An alert may have {MOST_PARCELS} parcels for each recipient.")
    held = Parcel.objects.filter(alert__system=sender, envelope__isnull=False)
    if held.aggregate(bytes=Sum("size", default=0))["bytes"] + size > MOST_HELD_BYTES:
        raise TooLarge(f"The server holds at most {MOST_HELD_BYTES // 2**20} MiB from one system.")
    return parcel, _keys(recipient) if recipient else parties.server_keys().public


def _alert_of(text: str, system: System) -> Alert | None:
    return Alert.objects.filter(key=isan.parse(text).key, exercise=system.exercise).first()


def _refuse_anonymised(alert: Alert) -> None:
    if alert.incident and alert.incident.anonymised_at:
        raise Conflict("isan: its incident is anonymised, and takes no more data.")


def _keys(system: System) -> PublicKeys:
    if (keys := parties.keys_of(system)) is None:
        raise Conflict(f"{system} has published no keys.")
    return keys
