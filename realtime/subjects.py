"""What each board shows, and to whom."""

from functools import partial
from uuid import UUID

from accounts.access import Caller
from accounts.roles import OFFICERS, READERS
from incidents import reach
from realtime.boards import Subject
from tags.wearable import inventory


def all_tags(caller: Caller) -> Subject:
    return Subject("tags", OFFICERS, inventory.listed)


def tags_in_incident(caller: Caller, incident_id: UUID) -> Subject:
    reach.incident(caller, incident_id)
    return Subject(("tags", incident_id), READERS, partial(inventory.listed, incident_id))
