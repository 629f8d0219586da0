"""Who was given which victim's data, and when. Every door that hands any out tells this log."""

import logging
import math
import time
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import timedelta
from functools import partial
from queue import SimpleQueue
from typing import Literal, NamedTuple
from uuid import UUID

from django.db import DatabaseError
from django.utils import timezone

from accounts.access import Caller
from incidents import writer
from incidents.models import Access
from webapi.logs import Public

Served = Literal[
    "victim",
    "list",
    "photo",
    "thumbnails",
    "journal",
    "atmist",
    "report",
    "parcel",
    "export",
    "webhook",
    "backup",
]
# A device holds the journal, so only the device knows of these.
Reported = Literal["opened", "searched", "saved_file", "handed_over"]
Action = Literal[Served, Reported]

# The same credential doing the same again within this time gets no new line.
FOLD = timedelta(minutes=10)

logger = logging.getLogger(__name__)


class Reading(NamedTuple):
    caller: Caller
    incident_id: UUID
    action: Served
    tag: str


_watched: SimpleQueue[Reading] = SimpleQueue()


def note(caller: Caller, incident_id: UUID, action: Served, tag: str = "") -> None:
    """Call it before answering. With no tag, the whole incident was read."""
    if not (unlogged := _without_repeats([Reading(caller, incident_id, action, tag)])):
        return
    try:
        writer.write(partial(_add, unlogged))
    except DatabaseError as error:
        # A full disk must not keep a medic from a patient's record.
        logger.error(
            "Not in the access log: the token %s read (%s) in the incident %s: %s",
            *(caller.token_id, Public(action), incident_id, error),
        )


@dataclass
class Watch:
    """A socket's reading. It never waits, so the event loop may call it."""

    caller: Caller
    incident_id: UUID
    action: Served = "journal"
    tag: str = ""
    _noted: float = -math.inf

    def note(self) -> None:
        # A little longer than the fold, or every second line would be taken for a repeat.
        if time.monotonic() - self._noted > FOLD.total_seconds() + 30:
            self._noted = time.monotonic()
            _watched.put(Reading(self.caller, self.incident_id, self.action, self.tag))
            writer.submit(_add_watched)


def _add_watched() -> None:
    """One event is read by every screen at once. The first job writes the lines of them all."""
    if readings := [_watched.get() for _ in range(_watched.qsize())]:
        _add(readings)


def _add(readings: Sequence[Reading]) -> None:
    Access.objects.bulk_create(
        Access(
            incident_id=incident_id,
            action=action,
            tag=tag,
            person=caller.name,
            role=caller.role,
            device=caller.token_id,
        )
        for caller, incident_id, action, tag in _without_repeats(readings)
    )


def _without_repeats(readings: Sequence[Reading]) -> list[Reading]:
    new = {(it.caller.token_id, it.incident_id, it.action, it.tag): it for it in readings}
    devices, _, actions, tags = map(set, zip(*new, strict=True))
    recent = Access.objects.filter(
        device__in=devices,
        action__in=actions - {"export", "backup"},  # Each makes a file that leaves our hands.
        tag__in=tags,
        at__gt=timezone.now() - FOLD,
    )
    logged = set(recent.values_list("device", "incident", "action", "tag"))
    return [reading for line, reading in new.items() if line not in logged]
