"""A vehicle breaks down, goes off duty, or comes back."""

from incidents import journal
from transport.models import OPEN, Mission, Vehicle
from transport.passage import Passage
from transport.shapes import Duty


def set_duty(vehicle: Vehicle, duty: Duty, by: journal.Writer) -> None:
    """Within a write. Its mission goes back into the queue, with whoever is aboard."""
    vehicle.duty = duty
    vehicle.save(update_fields=["duty"])
    if duty == "available":
        resume(vehicle, by)
    elif mission := vehicle.mission():
        Passage(mission, by).lose_vehicle("broke_down" if duty == "broken" else "diverted")


def to_resume(vehicle: Vehicle) -> list[Mission]:
    """The reliefs that it can spare their journey, since they have not begun to load."""
    if (present := vehicle.mission()) and present.is_loaded:
        return []
    reliefs = vehicle.reliefs.filter(state__in=OPEN).order_by("created_at")
    waiting = [mission for mission in reliefs if not mission.aboard]
    return [mission for mission in waiting if mission.incident_id == waiting[0].incident_id]


def resume(vehicle: Vehicle, by: journal.Writer) -> None:
    """A vehicle that still has its victims drives on with them, and its relief is called off."""
    if present := vehicle.mission():
        if not to_resume(vehicle):
            return
        Passage(present, by).lose_vehicle("diverted")
    if not (waiting := to_resume(vehicle)):
        return
    passage = Passage(waiting[0], by)
    if passage.mission.vehicle:
        passage.lose_vehicle("diverted")
    passage.assign(vehicle)
    for tag in [tag for mission in waiting for tag in mission.victims]:
        passage.load(tag)
    passage.mission.relieving, passage.mission.state = None, "to_hospital"
    passage.record("departed")
