"""Putting an alert to responding and curing systems, and what follows from their answers.

All but `answer` is for use within a write, whose caller saves the alert.
"""

from datetime import datetime, timedelta
from uuid import UUID

from django.conf import settings
from django.utils import timezone

from alerts import choosing, kinds
from alerts.models import Alert, Offer, System
from incidents import journal, timers, writer
from transport import agencies
from transport.models import Hospital
from transport.passage import Passage
from webapi.errors import Conflict
from webapi.lookup import one

STANDING = ("offered", "accepted")


def answer(system: System, offer_id: UUID, accepted: bool) -> Offer:
    """A system takes an alert, or does not. It may also give back one that it had taken."""

    def job() -> Offer:
        offer = one(system.offers.select_for_update(), id=offer_id)
        alert = Alert.objects.select_for_update().get(id=offer.alert_id)
        if offer.state not in STANDING or alert.state != "open":
            if accepted and offer.state != "accepted":
                raise Conflict(f"This offer is {offer.state}, so the alert is not yours.")
            return offer
        if not accepted:
            pass_on(offer, alert, "declined")
        elif offer.state == "offered":
            _accept(offer, alert)
        alert.save()
        return offer

    answered = writer.write(job)
    timers.nudge()
    return answered


def standing(alert: Alert) -> dict[str, Offer]:
    """By the kind of system."""
    return {offer.system.kind: offer for offer in alert.offers.all() if offer.state in STANDING}


def pass_on(offer: Offer, alert: Alert, why: str) -> None:
    was_taken = offer.state == "accepted"
    offer.state = why
    offer.save()
    if was_taken:  # Whoever acknowledged it believes that it is seen to.
        alert.acknowledged_by = ""
    if offer.system.kind == "responding":
        seek_responder(alert)
        return
    alert.seeks_curing = True
    if was_taken:
        _forget_hospital(alert)


def note_silence(offer: Offer, since: datetime | None) -> None:
    """None: it is back."""
    Offer.objects.filter(id=offer.id).update(silent_since=since)
    if since:
        Alert.objects.filter(id=offer.alert_id).update(acknowledged_by="")


def seek_responder(alert: Alert) -> None:
    mission = alert.open_mission()
    is_settled = alert.mission_id is not None and (
        mission is None or mission.vehicle_id is not None
    )
    system = None if is_settled else choosing.responder(alert)
    alert.seeks_responder = system is None
    if system:
        hand_to(alert, _offer(alert, system))
    elif mission and mission.agency:
        agencies.take_back(mission)


def hand_to(alert: Alert, offer: Offer) -> None:
    if (mission := alert.open_mission()) and not mission.vehicle_id:
        agencies.hand_to(mission, offer.system.name, accepted=offer.state == "accepted")


def settle_curing(choice: choosing.Curing | None, alert: Alert) -> None:
    alert.seeks_curing = False
    if choice and choice.system:
        _offer(alert, choice.system)
    elif choice:
        send_to(alert, choice.hospital)


def send_to(alert: Alert, hospital: Hospital | None) -> None:
    """Once a commander has named one, or a crew has victims, it is not for an alert to choose."""
    alert.hospital = hospital
    if hospital and (mission := alert.open_mission()) and not (mission.victims or mission.hospital):
        # A curing system has said yes, and may have been sent the patient's data.
        mission.hospital, mission.hospital_is_guess = hospital, "curing" not in standing(alert)
        Passage(mission, journal.SERVER).record("changed")


def _offer(alert: Alert, system: System) -> Offer:
    deadline = timezone.now() + timedelta(seconds=settings.ACCEPT_S)
    return alert.offers.create(system=system, deadline=deadline)


def _accept(offer: Offer, alert: Alert) -> None:
    offer.state = "accepted"
    offer.save()
    kinds.record(alert, "taken", journal.Author(offer.system.name))
    if offer.system.kind == "responding":
        hand_to(alert, offer)
    else:
        send_to(alert, offer.system.hospital)


def _forget_hospital(alert: Alert) -> None:
    lost, alert.hospital = alert.hospital, None
    mission = alert.open_mission()
    if lost and mission and mission.hospital == lost and not mission.victims:
        mission.alerts.update(hospital=None)
        mission.hospital = None
        Passage(mission, journal.SERVER).record("changed")
