"""From an open alert to an incident and a mission, and to its end. All of it within a write.

Each step leaves on the alert's row what is still sought, and `advancing` takes it from there. So
an alert outlasts a restart, and a system that does not answer, at any point.
"""

from alerts import joining, kinds, offers
from alerts.models import Alert, Offer
from incidents import journal
from isan.comparison import compare
from maps.geometry import Point
from transport import missions
from transport.models import OPEN
from transport.passage import Passage
from transport.shapes import NewMission


def open_alert(alert: Alert, by: journal.Writer) -> None:
    """The alert is confirmed, or has been given its place."""
    alert.state, alert.confirm_at = "open", None
    if alert.point:
        joining.join(alert, joining.same_event(alert) or joining.open_for(alert), by)
        kinds.record(alert, "raised", by)
    if earlier := _said_before(alert):
        _share_mission(alert, earlier)
    else:
        send_for_help(alert, by)
    alert.save()


def send_for_help(alert: Alert, by: journal.Writer) -> None:
    """An alert that had no place may have found its responder and its hospital meanwhile."""
    if alert.point and alert.incident_id:
        wanted = NewMission(incident_id=alert.incident_id, lat=alert.point.lat, lon=alert.point.lon)
        alert.mission = missions.create(wanted, by)
    alert.save()
    standing = offers.standing(alert)
    if offer := standing.get("responding"):
        offers.hand_to(alert, offer)
    else:
        offers.seek_responder(alert)
    cure = standing.get("curing")
    alert.seeks_curing = cure is None
    offers.send_to(alert, cure.system.hospital if cure and cure.state == "accepted" else None)


def relocate(alert: Alert, to: Point, by: journal.Writer) -> None:
    """Its system knows better where it is. A crew on its way is sent there."""
    had_place = alert.point is not None
    alert.lat, alert.lon = to.lat, to.lon
    if alert.state == "open" and not had_place:
        open_alert(alert, by)
    elif (mission := alert.open_mission()) and not (mission.victims or mission.arrived):
        mission.lat, mission.lon = to.lat, to.lon
        Passage(mission, by).record("changed")


def end_alert(alert: Alert, how: kinds.Change, by: journal.Writer) -> None:
    """A crew that has reached the scene, or has victims, is not called back."""
    is_shared = leave_mission_to_repeat(alert)
    alert.state, alert.confirm_at = how, None
    alert.seeks_responder = alert.seeks_curing = False
    alert.save()
    needless = offers.STANDING if how == "cancelled" else ["offered"]
    alert.offers.filter(state__in=needless).update(state="withdrawn")
    kinds.record(alert, how, by)
    if not is_shared and (mission := alert.open_mission()):
        if mission.agency:
            Passage(mission, by).end("cancelled" if how == "cancelled" else "done")
        elif not (mission.victims or mission.arrived or mission.state == "to_hospital"):
            Passage(mission, by).end("cancelled")


def leave_mission_to_repeat(alert: Alert) -> bool:
    """False: no other open alert has its mission.

    The offers go with it, or the mission would wait for an agency that has been called off.
    """
    mission = alert.open_mission()
    others = mission.alerts.filter(state="open").exclude(id=alert.id) if mission else None
    if others is None or (heir := others.order_by("received_at").first()) is None:
        return False
    alert.offers.update(alert=heir)
    heir.seeks_responder |= alert.seeks_responder
    heir.seeks_curing |= alert.seeks_curing
    heir.hospital = heir.hospital or alert.hospital
    heir.save()
    return True


def _said_before(alert: Alert) -> Alert | None:
    """A system that goes on reporting one event does not get a vehicle each time."""
    earlier = alert.system.alerts.filter(
        state="open", type=alert.type, incident=alert.incident_id, mission__state__in=OPEN
    )
    for other in earlier.exclude(id=alert.id):
        if compare(alert.isan, other.isan, at_a=alert.point, at_b=other.point).same_event:
            return other
    return None


def _share_mission(alert: Alert, earlier: Alert) -> None:
    """It may have found a responder while it had no place. That one goes, if no other does."""
    alert.mission, alert.hospital = earlier.mission, earlier.hospital
    alert.seeks_responder = alert.seeks_curing = False
    needless = alert.offers.filter(state__in=offers.STANDING)
    offer, mission = offers.standing(alert).get("responding"), alert.open_mission()
    if offer and offer.state == "accepted" and mission and mission.state == "queued":
        needless = needless.exclude(id=offer.id)
        asked = Offer.objects.filter(alert__mission=mission, system__kind="responding")
        asked.filter(state="offered").update(state="withdrawn")
        mission.alerts.update(seeks_responder=False)
        offers.hand_to(alert, offer)
    needless.update(state="withdrawn")
