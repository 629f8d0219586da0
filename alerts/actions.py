"""What an officer, or the system that raised it, does with an alert."""

from datetime import timedelta
from uuid import UUID

from django.conf import settings
from django.utils import timezone

from alerts import joining, kinds, workflow
from alerts.models import LIVE, Alert
from alerts.shapes import AlertChange
from incidents import journal, timers, writer
from transport import missions
from webapi.errors import Conflict, Invalid
from webapi.lookup import one

HOLD = timedelta(minutes=1)
# An operator may be called away, and the alert must not wait for them for ever.
LONGEST_HOLD = timedelta(minutes=3)


def change(alert_id: UUID, change: AlertChange, by: journal.Writer, *, seen: bool = True) -> Alert:
    """`seen`: a person is behind it, so the alert need not ring any longer."""
    if (change.lat is None) != (change.lon is None):
        raise Invalid("lat and lon must be given together")

    def job() -> Alert:
        alert = one(Alert.objects.select_for_update(), id=alert_id)
        if change.lat is not None:
            _place(alert, change, by)
        if change.hold:
            _hold(alert, by)
        if change.state and change.state != alert.state:
            _set_state(alert, change.state, by)
        if change.state:
            alert.confirmed_by = by.name if change.state == "open" else ""
        if change.incident_id:
            _move(alert, change.incident_id, by)
        alert.acknowledged_by = (alert.acknowledged_by or by.name) if seen else ""
        alert.save()
        return alert

    changed = writer.write(job)
    timers.nudge()
    return changed


def cancel(alert: Alert, by: journal.Writer | None = None) -> Alert:
    """By its own system. Officers are rung again, since a crash can damage what reports it."""
    if alert.state not in LIVE:
        return alert
    by = by or journal.Author(alert.system.name)
    return change(alert.id, AlertChange(state="cancelled"), by, seen=False)


def confirm(alert: Alert, by: journal.Writer, *, by_person: bool) -> None:
    """Within a write, and with no officer behind it. `by_person`: someone in the car said so."""
    if alert.state != "open":
        _set_state(alert, "open", by)
        alert.acknowledged_by = ""
    if by_person:
        alert.confirmed_by = alert.confirmed_by or by.name
    alert.save()


def _hold(alert: Alert, by: journal.Writer) -> None:
    if alert.confirm_at is None:
        raise Conflict(f"hold: this alert is {alert.state}, and waits for no call-back.")
    latest = alert.received_at + timedelta(seconds=settings.CALLBACK_S) + LONGEST_HOLD
    alert.confirm_at = max(alert.confirm_at, min(timezone.now() + HOLD, latest))
    alert.held_by = by.name


def _place(alert: Alert, change: AlertChange, by: journal.Writer) -> None:
    if alert.point:
        raise Conflict("lat: this alert already has a place.")
    alert.lat, alert.lon = change.lat, change.lon
    if alert.state == "open":
        workflow.open_alert(alert, by)


def _set_state(alert: Alert, state: str, by: journal.Writer) -> None:
    if alert.state in ("test", "closed") or (alert.state, state) == ("cancelled", "closed"):
        raise Conflict(
            f"state: this alert is {'a test' if alert.state == 'test' else alert.state}."
        )
    if state != "open":
        workflow.end_alert(alert, "cancelled" if state == "cancelled" else "closed", by)
    elif alert.open_mission():
        alert.state = "open"  # Its crew was never called back.
    else:
        workflow.open_alert(alert, by)


def _move(alert: Alert, target: UUID | str, by: journal.Writer) -> None:
    if target == alert.incident_id:
        return
    if alert.state != "open" or alert.incident_id is None:
        raise Conflict("incident_id: only an open alert that has a place can be moved.")
    if isinstance(target, UUID):
        incident = journal.lock(target)
        if incident.closed_at or incident.exercise != alert.exercise:
            cause = (
                "closed" if incident.closed_at else "an exercise" if incident.exercise else "real"
            )
            raise Conflict(f"incident_id: {incident.name} is {cause}.")
    kinds.record(alert, "moved_out", by)
    joining.leave(alert)
    joining.join(alert, target if isinstance(target, UUID) else joining.open_for(alert), by)
    kinds.record(alert, "moved_in", by)
    if workflow.leave_mission_to_repeat(alert):
        workflow.send_for_help(alert, by)
    elif mission := alert.open_mission():
        missions.move(mission, alert.incident_id, by)
