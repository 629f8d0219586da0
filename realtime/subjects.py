"""What each board shows, and to whom."""

from functools import partial
from uuid import UUID

from accounts.access import Caller
from accounts.roles import OFFICERS, OVERSEERS, READERS
from alerts import inbox
from health import alarms
from incidents import reach
from realtime.boards import Subject
from tags.wearable import inventory
from transport import boards, postings
from transport.models import Hospital, Vehicle
from transport.postings import CREWS, WARDS

# Short enough that a position is on the screen within a second.
FLEET_PERIOD_S = 0.4
# Each look costs a commit.
STORAGE_PERIOD_S = 2.0


def all_tags(caller: Caller) -> Subject:
    return Subject("tags", OFFICERS, inventory.listed)


def tags_in_incident(caller: Caller, incident_id: UUID) -> Subject:
    reach.incident(caller, incident_id)
    return Subject(("tags", incident_id), READERS, partial(inventory.listed, incident_id))


def fleet(caller: Caller, incident_id: UUID) -> Subject:
    caller.require(OVERSEERS)
    reach.incident(caller, incident_id)
    read = partial(boards.fleet, incident_id)
    return Subject(("fleet", incident_id), OVERSEERS, read, FLEET_PERIOD_S)


def hospital(caller: Caller, hospital_id: UUID) -> Subject:
    caller.require(WARDS)
    postings.reach(caller, Hospital, hospital_id)
    return Subject((caller, hospital_id), WARDS, boards.StationReader(caller, hospital_id).hospital)


def crew(caller: Caller, vehicle_id: UUID) -> Subject:
    caller.require(CREWS)
    postings.reach(caller, Vehicle, vehicle_id)
    return Subject((caller, vehicle_id), CREWS, boards.StationReader(caller, vehicle_id).crew)


def storage(caller: Caller) -> Subject:
    return Subject("storage", OFFICERS, alarms.present, STORAGE_PERIOD_S)


def alerts(caller: Caller) -> Subject:
    return Subject("alerts", OVERSEERS, inbox.listed)
