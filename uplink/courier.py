"""Claims the links that nobody carries, and gives each a thread for events and one for photos."""

import logging
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any, Literal
from uuid import UUID

from django.db import connection
from django.dispatch import receiver

from incidents import journal, timers, writer
from uplink import holding, journals, photos, tokens
from uplink.holding import Hold, Overtaken
from uplink.line import Line, Trouble
from uplink.models import Link
from webapi import room

POLL_S = 1.0
# Events that come within this time travel together.
GATHER_S = 0.1
LONGEST_WAIT_S = 4.0

Lane = Callable[[Hold, Line], journals.Rounds | photos.Rounds]
Field = Literal["trouble", "photo_trouble"]

logger = logging.getLogger(__name__)


class Run:
    def __init__(self, hold: Hold) -> None:
        self.hold = hold
        self.grown = threading.Event()
        lanes = [
            (journals.Rounds, "trouble", self.grown),
            (photos.Rounds, "photo_trouble", threading.Event()),
        ]
        self.threads = [
            threading.Thread(target=_work, args=[hold, *lane], name="uplink", daemon=True)
            for lane in lanes
        ]
        for thread in self.threads:
            thread.start()


_runs: dict[UUID, Run] = {}


@timers.every_second
def carry_links() -> None:
    for incident_id, run in list(_runs.items()):
        if all(thread.is_alive() for thread in run.threads):
            writer.submit(run.hold.renew)
        else:  # Claiming it anew ends the other thread too.
            del _runs[incident_id]
    for link in holding.free():
        ours = _runs.get(link.incident_id)
        if (ours is None or ours.hold.claim != link.claim) and (hold := Hold.seize(link)):
            _runs[link.incident_id] = Run(hold)


@receiver(journal.committed)
def _pass_hint(incident_id: UUID, **kwargs: Any) -> None:
    if run := _runs.get(incident_id):
        run.grown.set()


def attempt(hold: Hold, one_round: Callable[[], bool], field: Field) -> bool | None:
    """Whether there is more to do at once. None: it failed, and the link's row says why."""
    try:
        return one_round()
    except Overtaken:
        raise
    except Trouble as trouble:
        cause = "".join(filter(str.isprintable, str(trouble)))
    except Exception as error:
        if room.is_lacking(error):
            room.note(error)
            cause = "This server's disk is full. The link goes on when there is room."
        else:
            cause = "This server could not do its part. Its log says why."
            connection.close_if_unusable_or_obsolete()
            if getattr(hold.read(), field) != cause:  # Once, and not at every try.
                logger.exception("The uplink %s failed, and is tried again", hold.link_id)
    if getattr(hold.read(), field) != cause:
        writer.write(lambda: hold.row.update(**{field: cause}))
    return None


def _work(hold: Hold, lane: Lane, field: Field, hint: threading.Event) -> None:
    try:
        with timers.alone(f"The uplink {hold.link_id}"), suppress(Overtaken):
            _keep_going(hold, lane, field, hint)
    finally:
        connection.close()


def _keep_going(hold: Hold, lane: Lane, field: Field, hint: threading.Event) -> None:
    try:
        line = Line(tokens.address_of(hold.read()))
    except Trouble as trouble:
        cause = str(trouble)
        writer.write(lambda: Link.objects.filter(id=hold.link_id).update(trouble=cause))
        return
    with line:
        rounds, wait_s = lane(hold, line), POLL_S
        while True:
            hint.clear()
            has_more = attempt(hold, rounds.run, field)
            if has_more is None:
                time.sleep(wait_s)
                wait_s = min(2 * wait_s, LONGEST_WAIT_S)
                continue
            wait_s = POLL_S
            if not has_more and hint.wait(POLL_S):
                time.sleep(GATHER_S)
