"""Alerts as officers see them, and as the systems do to which they are offered."""

from collections.abc import Iterable
from datetime import timedelta

from django.db.models import Prefetch, Q, QuerySet
from django.utils import timezone

from alerts import shapes
from alerts.models import LIVE, Alert, Offer, System
from transport.models import Mission

MOST_ENDED = 200
OFFERS_FOR = timedelta(days=1)


def listed() -> shapes.Alerts:
    """All that are live, and the latest of the others."""
    ended = Alert.objects.exclude(state__in=LIVE).order_by("-received_at")[:MOST_ENDED]
    alerts = Alert.objects.filter(Q(state__in=LIVE) | Q(id__in=ended.values("id")))
    return shapes.Alerts(alerts=present(alerts.order_by("-received_at")))


def present(alerts: QuerySet[Alert]) -> list[shapes.AlertInfo]:
    offers = Prefetch("offers", Offer.objects.select_related("system"))
    named = ("system", "call", "incident", "hospital", "mission__vehicle", "mission__hospital")
    found = alerts.select_related(*named).prefetch_related(offers)
    return [_present(alert, alert.offers.all()) for alert in found]


def present_one(alert: Alert) -> shapes.AlertInfo:
    return present(Alert.objects.filter(id=alert.id))[0]


def present_to_sender(alert: Alert) -> shapes.AlertInfo:
    """An incident is named for the alert that opened it, which may be that of another home."""
    return present_one(alert).model_copy(update={"incident": None})


def present_raised(alert: Alert, *, is_new: bool) -> shapes.AlertInfo:
    """A new one that was put to nobody is as its write left it, and need not be read again."""
    if is_new and not alert.offers.exists():
        return _present(alert, []).model_copy(update={"incident": None})
    return present_to_sender(alert)


def offered_to(system: System) -> shapes.Inbox:
    offers = system.offers.filter(offered_at__gt=timezone.now() - OFFERS_FOR)
    return shapes.Inbox(offers=[present_offer(offer) for offer in offers.select_related("alert")])


def present_offer(offer: Offer) -> shapes.Offered:
    alert = offer.alert
    return shapes.Offered.of(
        alert,
        id=offer.id,
        state=offer.state,
        deadline=offer.deadline,
        alert_id=alert.id,
        isan=alert.text,
        passengers=(alert.vehicle or {}).get("passengers"),
    )


def _present(alert: Alert, offers: Iterable[Offer]) -> shapes.AlertInfo:
    shown = [shapes.OfferInfo.of(o, system=o.system.name, kind=o.system.kind) for o in offers]
    taken = [offer for offer in shown if (offer.kind, offer.state) == ("responding", "accepted")]
    address, mission = alert.address, alert.mission
    hospital = (mission and mission.hospital) or alert.hospital
    return shapes.AlertInfo.of(
        alert,
        isan=alert.text,
        system=alert.system.name,
        time=alert.isan.time,
        address=address
        and f"{address.thoroughfare} {address.building}, {address.post_code} {address.town}",
        floor=alert.isan.floor,
        responder=taken[0].system if taken else None,
        incident=alert.incident.name if alert.incident else None,
        progress=_progress(mission) if mission else None,
        hospital=hospital.name if hospital else None,
        offers=shown,
        held_by=alert.held_by or None,
        dialler=alert.call.state if hasattr(alert, "call") else None,
        acknowledged_by=alert.acknowledged_by or None,
    )


def _progress(mission: Mission) -> shapes.Progress:
    vehicle = mission.vehicle.call_sign if mission.vehicle else None
    return shapes.Progress.of(mission, vehicle=vehicle, agency=mission.agency or None)
