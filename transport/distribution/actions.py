"""Turns the trips that a commander kept into missions, unless they have gone stale."""

from collections import Counter
from collections.abc import Mapping, Sequence
from uuid import UUID

from accounts.access import Caller
from incidents import journal, writer
from incidents.models import Incident
from transport import dispatch, missions
from transport.distribution import situation
from transport.distribution.parties import Carrier, Casualty, Ward
from transport.distribution.shapes import Confirmation, Trip
from transport.shapes import Bed, NewMission
from triage import victims
from triage.kinds import TRIAGED
from webapi.errors import Conflict


def confirm(incident_id: UUID, confirmation: Confirmation, by: Caller) -> None:
    """All or none. A trip that is already a mission is left as it is."""

    def job() -> None:
        incident = journal.lock(incident_id)
        known = incident.missions.filter(id__in=[trip.id for trip in confirmation.trips])
        done = set(known.values_list("id", flat=True))
        if trips := [trip for trip in confirmation.trips if trip.id not in done]:
            _check(incident, trips, confirmation.seq)
        for trip in trips:
            tags = [passenger.tag for passenger in trip.victims]
            new = NewMission.of(
                trip, incident_id=incident_id, victims=tags, urgency=None, from_hospital_id=None
            )
            missions.create(new, by)

    writer.write(job)
    dispatch.settle()


def _check(incident: Incident, trips: Sequence[Trip], seq: int) -> None:
    waiting = {casualty.tag: casualty for casualty in situation.casualties(incident)}
    free = {carrier.id: carrier for carrier in situation.carriers(incident)}
    wards = {ward.id: ward for ward in situation.wards(incident)}
    promised: Counter[tuple[UUID, Bed]] = Counter()
    all_red = True
    for trip in trips:
        aboard = _passengers(trip, waiting)
        _check_vehicle(trip, aboard, free.pop(trip.vehicle_id, None))
        ward = _ward(trip, wards)
        for passenger, casualty in zip(trip.victims, aboard, strict=True):
            all_red &= casualty.category == "red"
            promised[ward.id, casualty.bed] += passenger.has_place
            if promised[ward.id, casualty.bed] > max(ward.free[casualty.bed], 0):
                raise Conflict(
                    f"{ward.name} no longer has a {casualty.bed} place for {casualty.tag}."
                )
    if not all_red and not any(carrier.stretchers for carrier in free.values()):
        _check_for_new_reds(incident, waiting, seq)


def _passengers(trip: Trip, waiting: dict[str, Casualty]) -> list[Casualty]:
    """Takes them out of `waiting`."""
    aboard = []
    for passenger in trip.victims:
        if (now := waiting.pop(passenger.tag, None)) is None:
            raise Conflict(f"{passenger.tag} is no longer waiting at the scene.")
        if now.category != passenger.category:
            raise Conflict(f"{now.tag} is now {now.category}, not {passenger.category}.")
        if new := [need for need in now.needs if need not in passenger.needs]:
            raise Conflict(f"{now.tag} now needs a hospital for {new[0]}.")
        aboard.append(now)
    return aboard


def _check_vehicle(trip: Trip, aboard: Sequence[Casualty], carrier: Carrier | None) -> None:
    if carrier is None:
        raise Conflict(f"{trip.vehicle} is no longer free.")
    lying = sum(not casualty.can_sit for casualty in aboard)
    if lying > carrier.stretchers or len(aboard) > carrier.stretchers + carrier.seats:
        raise Conflict(f"{carrier.name} no longer has room for its victims.")


def _ward(trip: Trip, wards: Mapping[UUID, Ward]) -> Ward:
    if (ward := wards.get(trip.hospital_id)) is None:
        raise Conflict(f"{trip.hospital} no longer takes patients.")
    for reason in trip.reasons:
        if reason.code == "speciality" and reason.speciality not in ward.specialities:
            raise Conflict(f"{ward.name} no longer offers {reason.speciality}.")
    return ward


def _check_for_new_reds(incident: Incident, left: Mapping[str, Casualty], seq: int) -> None:
    """The last stretchers must not leave with others while a red waits whom nobody weighed."""
    since = incident.events.filter(seq__gt=seq, kind=TRIAGED.name, data__category="red")
    for tag in set(since.values_list("victim", flat=True)):
        victim = victims.by_tag(incident.id, tag)
        if victim and victim["id"] in left and victim["category"] == "red":
            raise Conflict(f"{victim['id']} is now red, and would be left without a vehicle.")
