"""A responder who records at a steady pace whatever the server does, and their tablet's outbox.

What was acknowledged is never sent again, so that a server's loss cannot be made good unnoticed.
"""

import time
from collections import deque
from collections.abc import Iterator
from itertools import count, islice
from random import Random
from typing import Any

from drills.audit import Json
from drills.retrying import answer
from exercise import portrait
from tests.clients import event, triaged

BATCH_SIZE = 100
VICTIMS = 60
EVENTS_PER_PHOTO = 20
# A kill seldom falls between a commit and its answer, so this share of answers is ignored.
ANSWERS_LOST = 0.05


class Tablet:
    def __init__(self, incident: Any, seed: int) -> None:
        self.incident = incident
        self.recorded: list[Json] = []
        self.recorded_at: dict[str, float] = {}
        self.acknowledged_at: dict[str, float] = {}
        self.in_doubt = 0
        """Events that the server had stored when it was sent them again."""
        self.is_sending = False
        self._work, self._luck = _work(Random(seed)), Random(seed)
        self._events: deque[Json] = deque()
        self._photos: deque[Json] = deque()

    def has_sent_all_before(self, moment: float) -> bool:
        waiting = [*self._events.copy(), *self._photos.copy()]
        return all(self.recorded_at[each["id"]] > moment for each in waiting)

    def record(self) -> None:
        new = next(self._work)
        self.recorded.append(new)
        self.recorded_at[new["id"]] = time.monotonic()
        (self._photos if new["kind"] == "photographed" else self._events).append(new)

    def send_events(self) -> None:
        while batch := list(islice(self._events.copy(), BATCH_SIZE)):
            self.is_sending = True
            try:
                results = answer(self.incident.post(*batch))["results"]
            finally:
                self.is_sending = False
            if self._luck.random() < ANSWERS_LOST:
                continue
            for result in results:
                self.in_doubt += result["status"] == "duplicate"
                if result["status"] != "rejected":
                    self.acknowledged_at[result["id"]] = time.monotonic()
                self._events.popleft()

    def send_photos(self) -> None:
        while self._photos:
            id, tag, at = (self._photos[0][field] for field in ("id", "victim", "at"))
            stored = answer(self.incident.upload(portrait.draw(tag), tag, id=id, at=at))
            if self._luck.random() < ANSWERS_LOST:
                continue
            if stored["id"] == id:
                self.acknowledged_at[id] = time.monotonic()
            self._photos.popleft()


def _work(rng: Random) -> Iterator[Json]:
    """All tablets share the victims, so that their writes meet on the same rows."""
    triages: dict[str, list[Json]] = {}
    for number in count(rng.randrange(EVENTS_PER_PHOTO)):
        tag = f"DRILL-{rng.randrange(VICTIMS)}"
        if number % EVENTS_PER_PHOTO == 0:
            yield event("photographed", tag)
        elif number % 3 == 0:
            category = rng.choice(["red", "yellow", "green"])
            triages[tag] = [triaged(category, tag, over=triages.get(tag, []))]
            yield from triages[tag]
        elif number % 3 == 1:
            yield event("measured", tag, heart_rate=rng.randrange(40, 160))
        else:
            yield event("described", tag, age=rng.randrange(100))
