"""How much room hospitals have, counting those who are on their way."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from datetime import timedelta
from typing import get_args
from uuid import UUID

from django.db.models import F, Q, QuerySet
from django.utils import timezone

from incidents.models import Incident
from transport.models import OPEN, Hospital, Mission
from transport.shapes import Bed, Beds, HospitalInfo
from triage import victims
from triage.heads import Category
from triage.models import VictimRow

BEDS: tuple[Bed, ...] = get_args(Bed)
# Whoever is not plainly green is given the benefit of the doubt. The dead take no place.
BED_OF: dict[Category, Bed] = {
    "red": "red",
    "silver": "red",
    "yellow": "yellow",
    "blue": "yellow",
    "white": "yellow",
    "green": "green",
}
# Ambulances are still driving, and hospitals still admitting, when a scene is closed.
AFTERMATH = timedelta(hours=12)
GONE = ("released", "mortuary")
ARRIVED = ("hospital", *GONE)


def current_incidents() -> QuerySet[Incident]:
    recent = Q(closed_at=None) | Q(closed_at__gt=timezone.now() - AFTERMATH)
    return Incident.objects.filter(recent, anonymised_at=None)


def patients(hospitals: Collection[Hospital]) -> QuerySet[VictimRow]:
    """The victims who were sent to these hospitals, or have arrived there."""
    rows = VictimRow.objects.filter(incident__in=current_incidents())
    # Anyone may write any id into an event, and an exercise must not take a real bed that way.
    theirs = Q()
    for exercise in (False, True):
        ids = [str(hospital.id) for hospital in hospitals if hospital.exercise == exercise]
        theirs |= Q(hospital_id__in=ids, incident__exercise=exercise)
    return rows.filter(theirs).exclude(category="").exclude(stage__in=GONE)


def transferees(hospitals: Collection[Hospital]) -> Iterator[tuple[Mission, victims.State]]:
    """Those who are to come to these hospitals, and whose record still has them in another."""
    bound = Mission.objects.filter(state__in=OPEN, hospital__in=hospitals)
    for mission in bound.exclude(from_hospital=None).exclude(from_hospital=F("hospital")):
        for tag in mission.victims:
            victim = victims.by_tag(mission.incident_id, tag)
            if victim and mission.transfers(victim["stage"], victim["hospital_id"]):
                yield mission, victim


def patient_id(incident_id: UUID, tag: str) -> str:
    return f"{incident_id}/{tag}"


def present(hospitals: Collection[Hospital]) -> list[HospitalInfo]:
    counted = {str(hospital.id): set(hospital.counted) for hospital in hospitals}
    arrived: Counter[tuple[str, str]] = Counter()
    coming: Counter[tuple[str, str]] = Counter()
    fields = ("hospital_id", "incident", "tag", "category", "stage")
    for there, incident_id, tag, category, stage in patients(hospitals).values_list(*fields):
        if (bed := BED_OF.get(category)) is None:
            continue
        if stage != "hospital":
            coming[there, bed] += 1
        elif patient_id(incident_id, tag) not in counted[there]:
            arrived[there, bed] += 1
    for mission, victim in transferees(hospitals):
        if bed := BED_OF.get(victim["category"]):
            coming[str(mission.hospital_id), bed] += 1

    def one(hospital: Hospital) -> HospitalInfo:
        id = str(hospital.id)
        left = {bed: hospital.capacity[bed] - arrived[id, bed] for bed in BEDS}
        return HospitalInfo.of(
            hospital,
            capacity=Beds(**left),
            coming=Beds(**{bed: coming[id, bed] for bed in BEDS}),
            free=Beds(**{bed: left[bed] - coming[id, bed] for bed in BEDS}),
        )

    return [one(hospital) for hospital in hospitals]


def state_capacity(hospital: Hospital, stated: dict[Bed, int]) -> None:
    """From now on, count down from these figures."""
    [now] = present([hospital])
    here = patients([hospital]).filter(stage="hospital").values_list("incident", "tag")
    hospital.capacity = {bed: stated.get(bed, getattr(now.capacity, bed)) for bed in BEDS}
    hospital.counted = [patient_id(*patient) for patient in here]
    hospital.capacity_at = timezone.now()


def overload(hospital: HospitalInfo, categories: Iterable[Category]) -> list[Bed]:
    needed = {BED_OF.get(category) for category in categories}
    return [bed for bed in BEDS if bed in needed and getattr(hospital.free, bed) < 0]
