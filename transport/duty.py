"""A vehicle breaks down, goes off duty, or comes back."""

from accounts.access import Caller
from transport.models import Vehicle
from transport.passage import Passage
from transport.shapes import Duty


def set_duty(vehicle: Vehicle, duty: Duty, by: Caller) -> None:
    """Within a write. Its mission goes back into the queue, with whoever is aboard."""
    was, vehicle.duty = vehicle.duty, duty
    vehicle.save(update_fields=["duty"])
    if duty != "available" and (mission := vehicle.mission()):
        Passage(mission, by).lose_vehicle("broke_down" if duty == "broken" else "diverted")
    elif duty == "available" and was != duty:
        _resume(vehicle, by)


def _resume(vehicle: Vehicle, by: Caller) -> None:
    """A vehicle that still has its victims drives on with them, and its relief is called off."""
    reliefs = vehicle.reliefs.filter(state__in=("queued", "to_scene")).order_by("created_at")
    if not (waiting := [mission for mission in reliefs if not mission.aboard]):
        return
    passage = Passage(waiting[0], by)
    if passage.mission.vehicle:
        passage.lose_vehicle("diverted")
    passage.assign(vehicle)
    for tag in [tag for mission in waiting for tag in mission.victims]:
        passage.load(tag)
    passage.mission.relieving, passage.mission.state = None, "to_hospital"
    passage.record("departed")
