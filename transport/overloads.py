"""Keeps the journal true to the hospitals' room, which also changes while no mission does.

A hospital says that it is full, a walk-in takes the last place, or someone on the way gets worse.
Alarms come from the journal, so it has to hear of each.
"""

from functools import partial
from uuid import UUID

from incidents import journal, timers, writer
from transport import beds, dispatch
from transport.models import OPEN, Mission
from transport.passage import Passage


@timers.every_second
def report() -> None:
    bound = Mission.objects.filter(state__in=OPEN).exclude(hospital=None)
    if not (missions := list(bound.select_related("hospital"))):
        return
    categories = dispatch.categories_of(missions)
    for hospital in beds.present({m.hospital for m in missions if m.hospital}):
        for mission in (m for m in missions if m.hospital_id == hospital.id):
            with timers.alone(f"The overload of mission {mission.id}"):
                if beds.overload(hospital, categories[mission.id]) != mission.reported_overload:
                    writer.write(partial(_record, mission.id, mission.reported_overload))


def _record(mission_id: UUID, outdated: list[str]) -> None:
    """Unless another write has done so before this one's turn came."""
    for mission in Mission.objects.select_for_update().filter(id=mission_id, state__in=OPEN):
        if mission.reported_overload == outdated:
            Passage(mission, journal.SERVER).record("changed")
