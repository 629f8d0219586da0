import secrets
from collections.abc import Callable
from datetime import timedelta
from uuid import UUID

from django.db import transaction
from django.utils import timezone

from accounts.access import Caller
from incidents import journal, writer
from tags import actions as printing
from tags.models import Wearable
from tags.shapes import PrintOrder
from tags.wearable import pairing
from tags.wearable.shapes import Errand, Identity, NewWearable
from tags.wearable.use import PendingErrand, Use
from triage.kinds import REGISTERED
from webapi.errors import Conflict
from webapi.lookup import one

# A tag that began to beep long after it was looked for would only mislead.
ERRAND_LIFETIME = timedelta(minutes=2)


@transaction.atomic
def enrol(new: NewWearable, by: str) -> Identity:
    if new.mac:
        tag = new.mac.upper().replace(":", "").replace("-", "")
        if Wearable.objects.filter(id=tag).exists():
            raise Conflict(f"mac: this board is already the tag {tag}.")
    else:
        [tag] = printing.take_ids(PrintOrder(count=1, prefix=new.prefix), by).tag_ids()
    return _give_key(Wearable(id=tag, dynamic=bool(new.mac)))


@transaction.atomic
def rekey(tag: str) -> Identity:
    """For a board that is flashed anew. Its old key stops working."""
    wearable = one(Wearable.objects.locked(), id=tag)
    _require_free(wearable)
    wearable.leave_incident()
    return _give_key(wearable)


@transaction.atomic
def retire(tag: str) -> None:
    """Forget a tag's key. Its ID is never given out again, and its victims stay."""
    wearable = one(Wearable.objects.locked(), id=tag)
    _require_free(wearable)
    wearable.delete()


def ask(tag: str, what: Errand, *, incident_id: UUID | None = None) -> Wearable:
    def change(wearable: Wearable) -> None:
        use = wearable.use
        use.errand_serial = use.errand_serial % 15 + 1
        if use.state and use.state.errand == use.errand_serial:  # It would pass for done.
            use.errand_serial = use.errand_serial % 15 + 1
        until = timezone.now() + ERRAND_LIFETIME
        use.errand = PendingErrand(what=what, serial=use.errand_serial, until=until)

    return _change(tag, change, **({"incident": incident_id} if incident_id else {}))


def reset(tag: str) -> Wearable:
    def change(wearable: Wearable) -> None:
        _require_free(wearable)
        wearable.use.reset_at_revision = wearable.use.revision

    return _change(tag, change)


def assign(tag: str, incident_id: UUID, caller: Caller) -> Wearable:
    """Take a tag into an incident, with whatever has been chosen on it."""

    def change(wearable: Wearable) -> None:
        if wearable.incident_id == incident_id:
            return
        incident = journal.lock(incident_id)
        if incident.closed_at:
            raise Conflict(f"incident_id: {incident.name} is closed.")
        if hindrance := pairing.hindrance(wearable, incident):
            raise Conflict(hindrance)
        found_at = min((press.at for press in wearable.use.presses.values()), default=None)
        registered = journal.Draft(REGISTERED, {}, wearable.id, at=found_at or timezone.now())
        journal.append(incident, [registered], caller)
        pairing.pair(wearable, incident)

    return _change(tag, change)


def _change(tag: str, change: Callable[[Wearable], None], **where: object) -> Wearable:
    def job() -> Wearable:
        wearable = one(Wearable.objects.locked().filter(**where), id=tag)
        change(wearable)
        wearable.save()
        return wearable

    return writer.write(job)


def _require_free(wearable: Wearable) -> None:
    if wearable.is_in_open_incident and pairing.is_worn(wearable):
        raise Conflict(f"{wearable.id} is a victim's tag until {wearable.incident} is closed.")


def _give_key(wearable: Wearable) -> Identity:
    while Wearable.objects.filter(number=(number := secrets.randbits(32))).exists():
        pass
    wearable.number, wearable.key, wearable.heard_at = number, secrets.token_hex(16), None
    wearable.use = Use(tag_number=number, began_at=timezone.now())
    wearable.save()
    return Identity.of(wearable)
