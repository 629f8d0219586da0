"""What an officer, or the system that raised it, does with an alert."""

from uuid import UUID

from alerts import joining, kinds, workflow
from alerts.models import LIVE, Alert
from alerts.shapes import AlertChange
from incidents import journal, timers, writer
from transport import missions
from transport.models import OPEN
from webapi.errors import Conflict, Invalid
from webapi.lookup import one


def change(alert_id: UUID, change: AlertChange, by: journal.Writer, *, seen: bool = True) -> Alert:
    """`seen`: a person is behind it, so the alert need not ring any longer."""
    if (change.lat is None) != (change.lon is None):
        raise Invalid("lat and lon must be given together")

    def job() -> Alert:
        alert = one(Alert.objects.select_for_update(), id=alert_id)
        if change.lat is not None:
            _place(alert, change, by)
        if change.state and change.state != alert.state:
            _set_state(alert, change.state, by)
        if change.incident_id:
            _move(alert, change.incident_id, by)
        alert.acknowledged_by = (alert.acknowledged_by or by.name) if seen else ""
        alert.save()
        return alert

    changed = writer.write(job)
    timers.nudge()
    return changed


def cancel(alert: Alert) -> Alert:
    """By its own system. Officers are rung again, since a crash can damage what reports it."""
    if alert.state not in LIVE:
        return alert
    by = journal.Author(alert.system.name)
    return change(alert.id, AlertChange(state="cancelled"), by, seen=False)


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
    elif alert.mission and alert.mission.state in OPEN:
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
    if (mission := alert.mission) and mission.state in OPEN:
        if mission.alerts.filter(state="open").exclude(id=alert.id).exists():
            workflow.send_for_help(alert, by)
        else:
            missions.move(mission, alert.incident_id, by)
