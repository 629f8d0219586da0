"""The one way in for an alert, whatever its door: verified, then stored, then acknowledged."""

import math
from datetime import timedelta
from typing import Literal

from django.conf import settings
from django.utils import timezone

import isan
from alerts import systems, workflow
from alerts.cars.msd import Msd
from alerts.models import Alert, System
from alerts.shapes import NewAlert
from incidents import journal, timers, writer
from isan.comparison import place_of
from maps import addresses
from maps.geometry import Point
from webapi.errors import Forbidden, Throttled

# Of new alerts from one system. Sending one again is always answered.
MOST_ALERTS = 30
WINDOW = timedelta(minutes=1)
SERVICE_FOR = {"crash": "trauma", "fall": "trauma", "fire": "burns"}

Start = Literal["open", "unconfirmed", "test", "cancelled"]


def receive(
    system: System, new: NewAlert, *, start: Start = "open", vehicle: Msd | None = None
) -> tuple[Alert, bool]:
    """The alert, which is on disk by then, and whether it is new."""
    number = isan.parse(new.isan)
    # Before the writer, so that a flood never queues up in front of other systems' alerts.
    if known := _verify(system, number):
        return known, False
    place = locate(number)
    type = new.type or next(iter(system.alert_types), "emergency")

    def job() -> tuple[Alert, bool]:
        if known := _verify(system, number):
            return known, False
        now = timezone.now()
        alert = Alert.objects.create(
            text=str(number),
            key=number.key,
            system=system,
            exercise=system.exercise,
            type=type,
            service=new.service or SERVICE_FOR.get(type, ""),
            state=start,
            vehicle=vehicle and vehicle.model_dump(mode="json"),
            lat=place and place.lat,
            lon=place and place.lon,
            confirm_at=now + timedelta(seconds=settings.CALLBACK_S)
            if start == "unconfirmed"
            else None,
        )
        System.objects.filter(id=system.id).update(seen_at=now)
        if start == "open":
            workflow.open_alert(alert, journal.Author(system.name))
        return alert, True

    received = writer.write(job)
    timers.nudge()
    return received


def locate(number: isan.Isan) -> Point | None:
    if address := number.address:
        return addresses.locate(
            address.thoroughfare, address.building, address.post_code, address.town
        )
    place = place_of(number)
    return Point(*place) if place else None


def _verify(system: System, number: isan.Isan) -> Alert | None:
    """Raise a refusal, or give the alert if it is already stored."""
    now = timezone.now()
    systems.refuse_blocked(system)
    if system.kind != "alerting":
        raise Forbidden(f"{system} is a {system.kind} system, and raises no alerts.")
    if system.status(now) == "inactive":
        raise Forbidden(f"{system} is inactive: it has missed too many keep-alives. Send one.")
    _check_identifier(system, number)
    if known := Alert.objects.filter(key=number.key, exercise=system.exercise).first():
        if known.system.identifier_key != system.identifier_key:
            raise Forbidden("isan: another system has raised this alert.")
        return known
    recent = system.alerts.filter(received_at__gt=now - WINDOW).order_by("-received_at")
    for at in recent.values_list("received_at", flat=True)[MOST_ALERTS - 1 : MOST_ALERTS]:
        raise Throttled(math.ceil((at + WINDOW - now).total_seconds()), "alerts from this system")
    return None


def _check_identifier(system: System, number: isan.Isan) -> None:
    key = systems.identifier_key(number.identifier)
    if key == system.identifier_key:
        return
    # A sender may draw a random identifier for each ISAN, unless it draws someone else's.
    is_drawn = number.identifier_kind is isan.IdentifierKind.RANDOM
    if not is_drawn or systems.registered().filter(identifier_key=key).exists():
        raise Forbidden(f"isan: its identifier is not that of {system}.")
