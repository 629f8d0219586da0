"""Keeps missions true to what others record of their victims, vehicles and incidents.

Responders write to the journal and know nothing of missions: they release someone who is planned,
withdraw a registration, or find that two tags are one person.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from uuid import UUID

from django.db.models import F

from incidents import journal, timers, writer
from transport import beds, duty, elsewhere
from transport.models import OPEN, Mission, Vehicle
from transport.passage import Passage
from triage import victims
from triage.models import VictimRow

Mending = tuple[str, Callable[[], None]]


def check() -> None:
    for find in (_needless, _outlived, _mended):
        for subject in dict(find()):
            without_tag = subject.rpartition(" on ")[2]
            with timers.alone(f"The check of {without_tag}"):
                writer.write(partial(_mend, find, subject))


def _mend(find: Callable[[], Iterator[Mending]], subject: str) -> None:
    """It looks again, since things may have changed before the write's turn came."""
    if mend := dict(find()).get(subject):
        mend()


def _needless() -> Iterator[Mending]:
    by_incident = defaultdict(list)
    for mission in Mission.objects.filter(state__in=OPEN).exclude(victims=[]):
        by_incident[mission.incident_id].append(mission)
    for incident_id, missions in by_incident.items():
        for mission, tag in _not_to_be_fetched(incident_id, missions):
            yield f"{tag} on mission {mission.id}", partial(_strike_off, mission, tag)


def _not_to_be_fetched(
    incident_id: UUID, missions: Sequence[Mission]
) -> Iterator[tuple[Mission, str]]:
    rows = VictimRow.objects.filter(incident=incident_id)
    listed = [(mission, tag) for mission in missions for tag in mission.victims]
    victim_of = dict(rows.filter(tag__in=[tag for _, tag in listed]).values_list("tag", "victim"))
    found = rows.filter(tag__in=set(victim_of.values())).values_list(
        "tag", "category", "stage", "hospital_id"
    )
    gone = {id for id, category, stage, _ in found if not category or stage in beds.ARRIVED}
    whereabouts = {id: (stage, there) for id, category, stage, there in found if category}
    aboard = {victim_of.get(tag) for mission in missions for tag in mission.aboard}
    gone.update(
        id
        for id, _, stage, _ in found
        if stage == "transport"
        and id not in aboard
        and elsewhere.taken(incident_id, victims.by_tag(incident_id, id) or {})
    )

    def is_inside(mission: Mission, tag: str) -> bool:
        return tag in mission.aboard or mission.relieving_id is not None

    listed.sort(key=lambda one: (not is_inside(*one), not one[0].vehicle_id, one[0].created_at))
    keeper: dict[str, Mission] = {}
    for mission, tag in listed:
        id = victim_of.get(tag) or tag
        # Where two vehicles each hold someone, it is the link that is in doubt.
        is_double = keeper.setdefault(id, mission) != mission and not is_inside(mission, tag)
        is_gone = id in gone
        if mission.from_hospital_id and not mission.relieving_id:
            is_gone = not mission.transfers(*whereabouts.get(id, (None, None)))
        if is_double or (is_gone and tag not in mission.aboard):
            yield mission, tag


def _strike_off(mission: Mission, tag: str) -> None:
    Passage(mission, journal.SERVER).strike_off(tag)


def _outlived() -> Iterator[Mending]:
    queue = Mission.objects.filter(state="queued")
    for mission in queue.filter(relieving=None).exclude(exercise=F("incident__exercise")):
        yield f"mission {mission.id}", partial(_change_world, mission)
    for mission in queue.exclude(incident__in=beds.current_incidents()):
        yield f"mission {mission.id}", partial(_call_off, mission)


def _change_world(mission: Mission) -> None:
    mission.exercise, mission.hospital = not mission.exercise, None
    Passage(mission, journal.SERVER).record("changed")


def _call_off(mission: Mission) -> None:
    passage = Passage(mission, journal.SERVER)
    passage.place(mission.victims, hospital_id=None)
    passage.end("cancelled")


def _mended() -> Iterator[Mending]:
    for vehicle in Vehicle.objects.filter(duty="available", reliefs__state__in=OPEN).distinct():
        if duty.to_resume(vehicle):
            yield f"vehicle {vehicle.id}", partial(duty.resume, vehicle, journal.SERVER)
