"""One reader of an incident's journal for all of this process's sockets on that incident.

The feed serialises each update once. Sockets keep their own cursors and fetch the text from it,
so nothing queues up for a slow one: it falls behind and reads the journal itself.
"""

import asyncio
import logging
from collections import Counter, deque
from collections.abc import AsyncIterator, Collection
from contextlib import asynccontextmanager, suppress
from typing import Any, NamedTuple
from uuid import UUID

from django.dispatch import receiver
from pydantic_core import to_json

from accounts.access import without_access
from accounts.roles import READERS
from incidents import journal
from incidents.models import Incident
from incidents.relaying import RETIMED
from incidents.shapes import Entry
from triage import victims
from webapi import pool

# Without a hint the journal is read this often, so a lost hint costs this long and no data.
POLL_S = 1.0
EVENTS_PER_MESSAGE = 200
# Between two waves the loop sends what the first has written, and answers requests.
SOCKETS_PER_WAVE = 25

logger = logging.getLogger(__name__)


class Message(NamedTuple):
    text: str
    seq: int
    events: list[Entry]
    victims: list[victims.State]


class News(NamedTuple):
    message: Message | None
    more: bool
    revoked: set[UUID]


class Feed:
    def __init__(self, incident: Incident) -> None:
        self.incident_id = incident.id
        self.epoch = incident.epoch
        self.seq = incident.seq
        self.listeners: Counter[UUID] = Counter()
        self.revoked: set[UUID] = set()
        self.ended = False
        self._messages: dict[int, asyncio.Future[Message]] = {}
        self._waiting: deque[asyncio.Future[None]] = deque()
        self._hinted = asyncio.Event()
        self._loop = asyncio.get_running_loop()
        self._task = asyncio.create_task(self._follow())

    def hint(self) -> None:
        """Say, from any thread, that the journal has grown."""
        self._loop.call_soon_threadsafe(self._hinted.set)

    async def next_read(self) -> None:
        """Wait until the journal has been read again."""
        self._waiting.append(woken := self._loop.create_future())
        await woken

    async def message_after(self, seq: int) -> Message:
        if seq not in self._messages:
            reading = pool.read(self._read_message, seq, self.seq)
            self._messages[seq] = asyncio.ensure_future(reading)
        # Other sockets at this cursor wait for the same read, so one that closes must not end it.
        return await asyncio.shield(self._messages[seq])

    def heartbeat(self, seq: int) -> Message:
        return self._message(seq, [], [])

    def end(self) -> None:
        self.ended = True
        self._wake(len(self._waiting))
        self._task.cancel()
        if _feeds.get(self.incident_id) is self:
            del _feeds[self.incident_id]

    async def _follow(self) -> None:
        try:
            while news := await pool.read(self._read_news, set(self.listeners)):
                self.revoked = news.revoked
                # Older messages go, since the victims in them may no longer be as they say.
                self._messages = {}
                if news.message:
                    self._messages[self.seq] = latest = self._loop.create_future()
                    latest.set_result(news.message)
                    self.seq = news.message.seq
                for left in range(len(self._waiting), 0, -SOCKETS_PER_WAVE):
                    self._wake(min(left, SOCKETS_PER_WAVE))
                    await asyncio.sleep(0)
                if not news.more:
                    with suppress(TimeoutError):
                        async with asyncio.timeout(POLL_S):
                            await self._hinted.wait()
                    self._hinted.clear()
        except Exception:
            # Heartbeats from a feed that cannot read would make a stale screen look live.
            logger.exception("The feed of incident %s cannot read its journal", self.incident_id)
        self.end()

    def _wake(self, count: int) -> None:
        for _ in range(count):
            if not (woken := self._waiting.popleft()).done():
                woken.set_result(None)

    def _read_news(self, token_ids: Collection[UUID]) -> News | None:
        """None: the journal was replaced, and cursors into it are void."""
        epoch, last = Incident.objects.values_list("epoch", "seq").get(id=self.incident_id)
        if epoch != self.epoch or last < self.seq:
            return None
        message = self._read_message(self.seq, last) if last > self.seq else None
        # Read after the events, so that nobody gets one that came after their revocation.
        revoked = without_access(token_ids, READERS)
        return News(message, bool(message and message.seq < last), revoked)

    def _read_message(self, after: int, up_to: int) -> Message:
        events = journal.read(self.incident_id, after=after, up_to=up_to, limit=EVENTS_PER_MESSAGE)
        tags = {e.data["tag"] if e.kind == RETIMED.name else e.victim for e in events}
        touched = victims.touched_by(self.incident_id, {tag for tag in tags if tag})
        return self._message(events[-1].seq, events, touched)

    def _message(self, seq: int, events: list[Entry], touched: list[victims.State]) -> Message:
        content = {
            "incident_id": self.incident_id,
            "epoch": self.epoch,
            "seq": seq,
            "events": events,
            "victims": touched,
        }
        return Message(to_json(content).decode(), seq, events, touched)


_feeds: dict[UUID, Feed] = {}


@asynccontextmanager
async def listen(incident: Incident, token_id: UUID) -> AsyncIterator[Feed]:
    """The incident's feed, which runs for as long as anyone listens."""
    if (feed := _feeds.get(incident.id)) is None:
        feed = _feeds[incident.id] = Feed(incident)
    feed.listeners[token_id] += 1
    try:
        yield feed
    finally:
        feed.listeners[token_id] -= 1
        if not feed.listeners[token_id]:
            del feed.listeners[token_id]
        if not feed.listeners:
            feed.end()


@receiver(journal.committed)
def _pass_hint(incident_id: UUID, **kwargs: Any) -> None:
    if feed := _feeds.get(incident_id):
        feed.hint()
