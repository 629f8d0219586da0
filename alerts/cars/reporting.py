"""What a car's message does: it raises an alert, adds to one, cancels one, or repeats itself."""

from typing import NamedTuple

from django.utils import timezone

from alerts import actions, receiving, systems, workflow
from alerts.cars import accidents, calls, numbering
from alerts.cars.msd import Msd
from alerts.models import LIVE, Alert, CarKey, System
from alerts.shapes import NewAlert
from incidents import journal, timers, writer
from webapi.errors import Forbidden, NotSignedIn

LATEST_ALERTS = 50


class Earlier(NamedTuple):
    alert: Alert
    said: Msd


def report_plain(msd: Msd) -> Alert:
    """From a sender that has only named a VIN, which anyone can read through a windscreen."""
    cars = systems.registered().filter(kind="alerting", identifier_key=msd.vin)
    # If a real car and an exercise share a VIN, it must not be the accident that is lost.
    car = cars.order_by("exercise").first()
    if car is None:
        raise Forbidden("vin: no car is registered with it.")
    if CarKey.objects.filter(system=car).exists():
        raise NotSignedIn("This car has OSCORE credentials, and must use them.")
    return report(car, msd, is_proven=False)


def report(car: System, msd: Msd, *, is_proven: bool = True) -> Alert:
    """The alert, which is on disk by then. No refusal names the car's owner to a stranger."""
    if msd.vin != car.identifier_key:
        raise Forbidden("vin: it is not that of the car with these credentials.")
    status = car.status(timezone.now())
    if status == "blocked":
        raise Forbidden("This car is blocked.")
    if msd.test:
        systems.keep_alive(car)
    elif status == "inactive":
        raise Forbidden("This car is inactive: it has missed too many keep-alives. Send a test.")
    # Before the writer, so that repeats never queue up in front of other cars' alerts.
    if (known := _earlier(car, msd)) and not accidents.is_news(known.said, msd):
        return known.alert

    def job() -> Alert:
        # Another server on this database may have the car's previous message in hand.
        System.objects.select_for_update().get(id=car.id)
        if (earlier := _earlier(car, msd)) is None:
            return _raise(car, msd)
        if accidents.is_news(earlier.said, msd):
            _add(earlier, msd, is_proven)
        return Alert.objects.get(id=earlier.alert.id)

    alert = writer.write(job)
    timers.nudge()
    return alert


def _earlier(car: System, msd: Msd) -> Earlier | None:
    now, found = timezone.now(), []
    for alert in car.alerts.filter(vehicle__isnull=False).order_by("-received_at")[:LATEST_ALERTS]:
        said = Msd.model_validate(alert.vehicle)
        if accidents.is_same(said, msd, age=now - alert.received_at, is_live=alert.state in LIVE):
            found.append(Earlier(alert, said))
    return min(found, key=lambda earlier: abs(earlier.said.time - msd.time), default=None)


def _raise(car: System, msd: Msd) -> Alert:
    number = numbering.number(msd, timezone.now())
    new = NewAlert(isan=str(number), type=None if car.alert_types else "crash")
    # A cancellation that has overtaken its notification waits for it as a cancelled alert.
    start: receiving.Start = "test" if msd.test else "cancelled" if msd.cancel else "unconfirmed"
    alert, is_new = receiving.receive(car, new, start=start, vehicle=msd)
    if is_new:
        calls.ask_for(alert, msd)
    return alert


def _add(earlier: Earlier, msd: Msd, is_proven: bool) -> None:
    alert = Alert.objects.select_for_update().get(id=earlier.alert.id)
    said, by = earlier.said, journal.Author(alert.system.name)
    may_overrule = is_proven or not (alert.state == "open" and alert.confirmed_by)
    if msd.cancel and not may_overrule:
        raise Forbidden("cancel: a person has confirmed this alert, so plain CoAP cannot end it.")
    known = accidents.merged(said, msd)
    alert.vehicle = known.model_dump(mode="json")
    if msd.cancel:
        alert.save()
        actions.cancel(alert)
        return
    is_asked_again = said.cancel and alert.state == "cancelled"
    if alert.state in LIVE or is_asked_again:
        if (known.passengers or 0) > (said.passengers or 0):
            alert.acknowledged_by = ""
        if may_overrule or alert.point is None:
            _follow(alert, said, known, by)
        calls.ask_for(alert, known)
    alert.save()
    if is_asked_again:
        actions.confirm(alert, by, by_person=False)


def _follow(alert: Alert, said: Msd, known: Msd, by: journal.Writer) -> None:
    before, circle = numbering.whereabouts(said), numbering.whereabouts(known)
    if circle is None or circle == before:
        return
    is_placed_by_hand = before is None and alert.point is not None
    if is_placed_by_hand and circle.radius_m > numbering.TRUSTED_M:
        return
    number = numbering.number(known, alert.received_at)
    # Once an incident or another system has the ISAN, it is the alert's name for good.
    is_private = alert.state == "unconfirmed"
    if is_private and not Alert.objects.filter(key=number.key, exercise=alert.exercise).exists():
        alert.text, alert.key = str(number), number.key
    if alert.state == "open" or is_placed_by_hand:
        alert.acknowledged_by = ""
    workflow.relocate(alert, circle.centre, by)
