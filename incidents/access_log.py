"""Who was given which victim's data, and when. Every door that hands any out tells this log."""

import logging
import math
import time
from dataclasses import dataclass
from datetime import timedelta
from functools import partial
from typing import Literal
from uuid import UUID

from django.db import DatabaseError
from django.utils import timezone

from accounts.access import Caller
from incidents import writer
from incidents.models import Access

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
]
# A device holds the journal, so only the device knows of these.
Reported = Literal["opened", "searched", "saved_file", "handed_over"]
Action = Literal[Served, Reported]

# The same credential doing the same again within this time gets no new line.
FOLD = timedelta(minutes=10)

logger = logging.getLogger(__name__)


def note(caller: Caller, incident_id: UUID, action: Served, tag: str = "") -> None:
    """Call it before answering. With no tag, the whole incident was read."""
    if _is_repeat(caller, incident_id, action, tag):
        return
    try:
        writer.write(partial(_add, caller, incident_id, action, tag))
    except DatabaseError as error:
        # A full disk must not keep a medic from a patient's record.
        logger.error(
            "Not in the access log: the token %s read (%s) in the incident %s: %s",
            *(caller.token_id, action, incident_id, error),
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
            writer.submit(partial(_add, self.caller, self.incident_id, self.action, self.tag))


def _add(caller: Caller, incident_id: UUID, action: Served, tag: str) -> None:
    if not _is_repeat(caller, incident_id, action, tag):
        Access.objects.create(
            incident_id=incident_id,
            action=action,
            tag=tag,
            person=caller.name,
            role=caller.role,
            device=caller.token_id,
        )


def _is_repeat(caller: Caller, incident_id: UUID, action: Served, tag: str) -> bool:
    if action == "export":  # Each makes a file that leaves our hands.
        return False
    same = Access.objects.filter(device=caller.token_id, action=action, tag=tag)
    return same.filter(incident=incident_id, at__gt=timezone.now() - FOLD).exists()
