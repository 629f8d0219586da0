"""What time brings about for alerts. One that fails holds up no other."""

from collections.abc import Callable
from datetime import datetime, timedelta
from functools import partial
from uuid import UUID

from django.db.models import Q, QuerySet
from django.utils import timezone

from alerts import choosing, offers, systems, workflow
from alerts.models import LIVE, Alert, Offer
from incidents import journal, timers, writer
from transport.models import OPEN, Mission

# Choosing a hospital takes road times, and the next alert's vehicle must not wait for many.
HOSPITALS_AT_ONCE = 3
# While dispatch is behind, as in a burst, a hospital is put off for at most this long.
VEHICLES_FIRST_FOR = timedelta(seconds=10)
# For alerts that never had an incident, and so are never anonymised with one.
KEEP_VEHICLE_DATA = timedelta(days=30)


@timers.every_second
def advance() -> None:
    now = timezone.now()
    stale = Q(incident=None, vehicle__isnull=False, received_at__lt=now - KEEP_VEHICLE_DATA)
    if Alert.objects.filter(stale).exists():
        writer.write(lambda: Alert.objects.filter(stale).update(vehicle=None))
    if not Alert.objects.filter(state__in=LIVE).exists():
        return
    standing = Offer.objects.filter(state__in=offers.STANDING, alert__state="open")
    _withdraw_overtaken(standing)
    _pass_on(standing.filter(state="offered", deadline__lte=now), "expired")
    # Such a system can neither give an alert back nor be called off.
    shut_out = standing.filter(Q(system__blocked=True) | Q(system__retired=True))
    is_needed = Q(alert__mission=None) | Q(alert__mission__state__in=OPEN)
    _pass_on(shut_out.filter(is_needed), "withdrawn")
    _watch_silence(standing.filter(is_needed, state="accepted", system__kind="responding"), now)
    unanswered = Alert.objects.filter(state="unconfirmed", confirm_at__lte=now)
    _each(unanswered, "The confirmation", partial(workflow.open_alert, by=journal.SERVER))
    outlived = Alert.objects.filter(state="open", incident__closed_at__isnull=False)
    _each(outlived, "The closing", partial(workflow.end_alert, how="closed", by=journal.SERVER))
    _seek_responders()
    _seek_hospitals()


def _withdraw_overtaken(standing: QuerySet[Offer]) -> None:
    """A commander has sent a vehicle of our own, or called the mission off."""
    is_overtaken = Q(alert__mission__agency="") | Q(alert__mission__state="cancelled")
    overtaken = standing.filter(is_overtaken, system__kind="responding")
    if overtaken.exists():
        writer.write(lambda: overtaken.update(state="withdrawn"))


def _watch_silence(taken: QuerySet[Offer], now: datetime) -> None:
    """Its crew may well be on the way, so officers are rung long before another is sent."""
    lost = []
    for offer in taken.select_related("system"):
        system = offer.system
        is_silent = not system.is_listening(now) and now - system.seen_at > systems.LISTENS_FOR
        if is_silent != (offer.silent_since is not None):
            with timers.alone(f"The watch on offer {offer.id}"):
                writer.write(partial(offers.note_silence, offer, now if is_silent else None))
        # After an outage of our own all look inactive, and must have time to come back.
        is_overdue = now - (offer.silent_since or now) > systems.LISTENS_FOR
        if is_overdue and system.status(now) == "inactive":
            lost.append(offer.id)
    if lost:
        _pass_on(taken.filter(id__in=lost), "withdrawn")


def _pass_on(due: QuerySet[Offer], why: str) -> None:
    def job(offer_id: UUID) -> None:
        for offer in due.select_for_update(of=["self"]).filter(id=offer_id):
            alert = Alert.objects.select_for_update().get(id=offer.alert_id)
            offers.pass_on(offer, alert, why)
            alert.save()

    for offer_id in list(due.values_list("id", flat=True)):
        with timers.alone(f"The passing on of offer {offer_id}"):
            writer.write(partial(job, offer_id))


def _seek_responders() -> None:
    """For those that nobody goes to. They may stay for long, so look before writing."""
    is_waiting = Q(mission__state="queued", mission__waiting=True, mission__victims=[])
    seeking = Alert.objects.filter(Q(mission=None) | is_waiting, state="open", seeks_responder=True)
    if not (seeking.exists() and choosing.listening("responding")):
        return
    for alert in list(seeking.order_by("received_at")):
        with timers.alone(f"The choice of a responder for alert {alert.id}"):
            if choosing.responder(alert):
                _write(seeking, alert.id, offers.seek_responder)


def _seek_hospitals() -> None:
    seeking = Alert.objects.filter(state="open", seeks_curing=True)
    if Mission.objects.filter(state="queued", agency="", waiting=False).count() > 1:
        seeking = seeking.filter(received_at__lt=timezone.now() - VEHICLES_FIRST_FOR)
    settled = 0
    for alert in list(seeking.order_by("received_at")):
        if settled == HOSPITALS_AT_ONCE:
            timers.nudge()
            return
        with timers.alone(f"The choice of a hospital for alert {alert.id}"):
            _write(seeking, alert.id, partial(offers.settle_curing, choosing.curing(alert)))
            settled += 1


def _each(due: QuerySet[Alert], what: str, step: Callable[[Alert], None]) -> None:
    for alert_id in list(due.order_by("received_at").values_list("id", flat=True)):
        with timers.alone(f"{what} of alert {alert_id}"):
            _write(due, alert_id, step)


def _write(due: QuerySet[Alert], alert_id: UUID, step: Callable[[Alert], None]) -> None:
    """It looks again, since things may have changed before the write's turn came."""

    def job() -> None:
        for alert in due.select_for_update(of=["self"]).filter(id=alert_id):
            step(alert)
            alert.save()

    writer.write(job)
