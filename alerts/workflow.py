"""From an open alert to an incident, a mission, a responder and a hospital.

Each step leaves on the alert's row what is still sought, and the timer takes it from there. So an
alert outlasts a restart, and a system that does not answer, at any point.
"""

from collections.abc import Callable
from datetime import timedelta
from functools import partial
from uuid import UUID

from django.conf import settings
from django.db.models import Q, QuerySet
from django.utils import timezone

from alerts import choosing, joining, kinds
from alerts.models import Alert, Offer, System
from incidents import journal, timers, writer
from isan.comparison import compare
from maps.geometry import Point
from transport import agencies, missions
from transport.models import OPEN, Mission
from transport.passage import Passage
from transport.shapes import NewMission
from webapi.errors import Conflict
from webapi.lookup import one

STANDING = ("offered", "accepted")
# Choosing a hospital takes road times, and the next alert's vehicle must not wait for many.
HOSPITALS_AT_ONCE = 3
# For alerts that never had an incident, and so are never anonymised with one.
KEEP_VEHICLE_DATA = timedelta(days=30)


def open_alert(alert: Alert, by: journal.Writer) -> None:
    """Within a write: the alert is confirmed, or has been given its place."""
    alert.state, alert.confirm_at = "open", None
    if alert.point:
        joining.join(alert, joining.same_event(alert) or joining.open_for(alert), by)
        kinds.record(alert, "raised", by)
    if earlier := _said_before(alert):
        alert.mission, alert.hospital = earlier.mission, earlier.hospital
        _withdraw_offers(alert)
    else:
        send_for_help(alert, by)
    alert.save()


def send_for_help(alert: Alert, by: journal.Writer) -> None:
    """An alert that had no place may have found its responder and its hospital meanwhile."""
    if alert.point and alert.incident_id:
        wanted = NewMission(incident_id=alert.incident_id, lat=alert.point.lat, lon=alert.point.lon)
        alert.mission = missions.create(wanted, by)
    alert.save()
    standing = _standing(alert)
    if offer := standing.get("responding"):
        _hand_to(alert, offer)
    else:
        _seek_responder(alert)
    if cure := standing.get("curing"):
        alert.hospital = cure.system.hospital if cure.state == "accepted" else None
        _send_to_hospital(alert)
    else:
        alert.seeks_curing = True


def relocate(alert: Alert, to: Point, by: journal.Writer) -> None:
    """Within a write: its system knows better where it is. A crew on its way is sent there."""
    had_place = alert.point is not None
    alert.lat, alert.lon = to.lat, to.lon
    if alert.state == "open" and not had_place:
        open_alert(alert, by)
    elif (mission := _open_mission(alert)) and not (mission.victims or mission.arrived):
        mission.lat, mission.lon = to.lat, to.lon
        Passage(mission, by).record("changed")


def end_alert(alert: Alert, how: kinds.Change, by: journal.Writer) -> None:
    """Within a write. A crew that has reached the scene, or has victims, is not called back."""
    alert.state, alert.confirm_at = how, None
    alert.seeks_responder = alert.seeks_curing = False
    alert.save()
    alert.offers.filter(state__in=STANDING if how == "cancelled" else ["offered"]).update(
        state="withdrawn"
    )
    kinds.record(alert, how, by)
    if (mission := _open_mission(alert)) and not mission.alerts.filter(state="open").exists():
        if mission.agency:
            Passage(mission, by).end("cancelled" if how == "cancelled" else "done")
        elif not (mission.victims or mission.arrived or mission.state == "to_hospital"):
            Passage(mission, by).end("cancelled")


def answer(system: System, offer_id: UUID, accepted: bool) -> Offer:
    """A system takes an alert, or does not. It may also give back one that it had taken."""

    def job() -> Offer:
        offer = one(system.offers.select_for_update(), id=offer_id)
        alert = Alert.objects.select_for_update().get(id=offer.alert_id)
        if offer.state not in STANDING or alert.state != "open":
            if accepted and offer.state != "accepted":
                raise Conflict(f"This offer is {offer.state}, so the alert is not yours.")
        elif not accepted:
            _pass_on(offer, alert, "declined")
        elif offer.state == "offered":
            offer.state = "accepted"
            offer.save()
            kinds.record(alert, "taken", journal.Author(system.name))
            if system.kind == "responding":
                _hand_to(alert, offer)
            else:
                alert.hospital = system.hospital
                _send_to_hospital(alert)
            alert.save()
        return offer

    answered = writer.write(job)
    timers.nudge()
    return answered


@timers.every_second
def advance() -> None:
    now = timezone.now()
    unanswered = Alert.objects.filter(state="unconfirmed", confirm_at__lte=now)
    outlived = Alert.objects.filter(state="open", incident__closed_at__isnull=False)
    seeking = Alert.objects.filter(state="open", seeks_responder=True)
    late = Offer.objects.filter(state="offered", deadline__lte=now)

    def expire(offer_id: UUID) -> None:
        for offer in late.select_for_update().filter(id=offer_id):
            _pass_on(offer, Alert.objects.select_for_update().get(id=offer.alert_id), "expired")

    # A commander has sent a vehicle of our own, or called the mission off.
    overtaken = Offer.objects.filter(
        Q(alert__mission__vehicle__isnull=False) | Q(alert__mission__state="cancelled"),
        state__in=STANDING,
        system__kind="responding",
        alert__state="open",
    )
    if overtaken.exists():
        writer.write(lambda: overtaken.update(state="withdrawn"))
    for offer_id in late.values_list("id", flat=True):
        writer.write(partial(expire, offer_id))
    _each(unanswered, lambda alert: open_alert(alert, journal.SERVER))
    _each(outlived, lambda alert: end_alert(alert, "closed", journal.SERVER))
    # Those that have no place and no responder stay here, so look before writing.
    for alert in seeking:
        if choosing.responder(alert):
            _each(seeking.filter(id=alert.id), _seek_responder)
    _seek_hospitals()
    stale = Q(incident=None, vehicle__isnull=False, received_at__lt=now - KEEP_VEHICLE_DATA)
    if Alert.objects.filter(stale).exists():
        writer.write(lambda: Alert.objects.filter(stale).update(vehicle=None))


def _each(due: QuerySet[Alert], step: Callable[[Alert], None]) -> None:
    def job(alert_id: UUID) -> None:
        for alert in due.select_for_update(of=["self"]).filter(id=alert_id):
            step(alert)
            alert.save()

    for alert_id in list(due.order_by("received_at").values_list("id", flat=True)):
        writer.write(partial(job, alert_id))


def _said_before(alert: Alert) -> Alert | None:
    """A system that goes on reporting one event does not get a vehicle each time."""
    earlier = alert.system.alerts.filter(
        state="open", incident=alert.incident_id, mission__state__in=OPEN
    )
    for other in earlier.exclude(id=alert.id):
        if compare(alert.isan, other.isan, at_a=alert.point, at_b=other.point).same_event:
            return other
    return None


def _standing(alert: Alert) -> dict[str, Offer]:
    """By the kind of system."""
    return {offer.system.kind: offer for offer in alert.offers.all() if offer.state in STANDING}


def _withdraw_offers(alert: Alert) -> None:
    alert.seeks_responder = alert.seeks_curing = False
    alert.offers.filter(state="offered").update(state="withdrawn")


def _open_mission(alert: Alert) -> Mission | None:
    still_open = Mission.objects.select_for_update().filter(state__in=OPEN)
    return still_open.filter(id=alert.mission_id).first() if alert.mission_id else None


def _offer(alert: Alert, system: System) -> Offer:
    deadline = timezone.now() + timedelta(seconds=settings.ACCEPT_S)
    return alert.offers.create(system=system, deadline=deadline)


def _seek_responder(alert: Alert) -> None:
    mission = _open_mission(alert)
    is_settled = alert.mission_id is not None and (
        mission is None or mission.vehicle_id is not None
    )
    system = None if is_settled else choosing.responder(alert)
    alert.seeks_responder = system is None and alert.mission_id is None
    if system:
        _hand_to(alert, _offer(alert, system))
    elif mission and mission.agency:
        agencies.take_back(mission)


def _hand_to(alert: Alert, offer: Offer) -> None:
    if (mission := _open_mission(alert)) and not mission.vehicle_id:
        agencies.hand_to(mission, offer.system.name, accepted=offer.state == "accepted")


def _pass_on(offer: Offer, alert: Alert, why: str) -> None:
    offer.state = why
    offer.save()
    if offer.system.kind == "responding":
        _seek_responder(alert)
    else:
        alert.seeks_curing = True
    alert.save()


def _seek_hospitals() -> None:
    seeking = Alert.objects.filter(state="open", seeks_curing=True)

    def settle(choice: choosing.Curing | None, alert: Alert) -> None:
        alert.seeks_curing = False
        if choice and choice.system:
            _offer(alert, choice.system)
        elif choice:
            alert.hospital = choice.hospital
            _send_to_hospital(alert)

    due = list(seeking.order_by("received_at")[: HOSPITALS_AT_ONCE + 1])
    for alert in due[:HOSPITALS_AT_ONCE]:
        _each(seeking.filter(id=alert.id), partial(settle, choosing.curing(alert)))
    if len(due) > HOSPITALS_AT_ONCE:
        timers.nudge()


def _send_to_hospital(alert: Alert) -> None:
    """Once a crew has victims, their hospital is no longer for an alert to choose."""
    if (mission := _open_mission(alert)) and alert.hospital and not mission.victims:
        mission.hospital = alert.hospital
        Passage(mission, journal.SERVER).record("changed")
