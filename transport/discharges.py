"""Gives a victim their mission back when it was a mistake that they had left the scene."""

from collections import defaultdict
from functools import partial
from uuid import UUID

from incidents import journal, timers, writer
from transport import records
from transport.models import Mission
from transport.passage import Passage
from triage import victims


@timers.every_second
def take_back() -> None:
    """Apart from `dispatch.settle`, since such a mission has mostly ended."""
    by_incident = defaultdict(list)
    for mission in Mission.objects.filter(incident__closed_at=None).exclude(discharged={}):
        by_incident[mission.incident_id].append(mission)
    for incident_id, missions in by_incident.items():
        tags = {tag for mission in missions for tag in mission.discharged.values()}
        undone = records.retractions(incident_id, tags)
        for mission in missions:
            for event_id in undone.intersection(mission.discharged):
                with timers.alone(f"The return of a victim to mission {mission.id}"):
                    writer.write(partial(_reclaim, mission.id, event_id))
                    timers.nudge()


def _reclaim(mission_id: UUID, event_id: str) -> None:
    mission = Mission.objects.select_for_update().get(id=mission_id)
    if tag := mission.discharged.pop(event_id, None):
        mission.save(update_fields=["discharged"])
        if not (victims.by_tag(mission.incident_id, tag) or {}).get("withdrawn"):
            Passage(mission, journal.SERVER).reclaim(tag)
