"""After a restore, an uplink brings back what this server had said of missions that it has lost.

Left as the last word, that would pass for another server's plan, on both sides. Their victims
would be in no proposal, and nobody would come for them.
"""

from collections.abc import Iterator
from datetime import datetime
from functools import partial
from typing import Any
from uuid import UUID

from incidents import journal, timers, writer
from incidents.models import Event, Incident, Restoration
from transport.kinds import MISSION_CHANGED, own_mark
from transport.models import OPEN, Mission
from transport.passage import Passage


@timers.every_second
def restate() -> None:
    if (restoration := Restoration.objects.last()) is None:
        return
    restored_at = restoration.restored_at
    earlier = Incident.objects.filter(closed_at=None, opened_at__lt=restored_at)
    for incident_id in list(earlier.values_list("id", flat=True)):
        if any(_echoes(incident_id, restored_at)):
            writer.write(partial(_answer, incident_id, restored_at))


def _echoes(incident_id: UUID, restored_at: datetime) -> Iterator[dict[str, Any]]:
    told = Event.objects.filter(incident=incident_id, victim="", kind=MISSION_CHANGED.name)
    # Two servers that began from one backup share a mark, and would answer each other for ever.
    returned = told.exclude(relayed_by="").filter(
        device_at__lt=restored_at, data__server=own_mark()
    )
    if rows := set(returned.values_list("row", flat=True)):
        latest = dict(told.order_by("seq").values_list("data__mission", "row"))
        last_words = told.filter(row__in=rows.intersection(latest.values()))
        yield from last_words.filter(data__state__in=OPEN).values_list("data", flat=True)


def _answer(incident_id: UUID, restored_at: datetime) -> None:
    for data in list(_echoes(incident_id, restored_at)):
        if mission := Mission.objects.filter(id=data["mission"], incident=incident_id).first():
            Passage(mission, journal.SERVER).tell("changed")
        else:  # If a crew is on its way after all, its next step brings the mission back.
            ended = data | {"change": "cancelled", "state": "cancelled", "overload": []}
            draft = journal.Draft(MISSION_CHANGED, ended)
            journal.append(journal.lock(incident_id), [draft], journal.SERVER)
