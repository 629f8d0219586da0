import asyncio
import logging
import time
from collections.abc import Mapping
from typing import Any

from channels.generic.websocket import AsyncWebsocketConsumer
from django.http import QueryDict

from accounts import access
from accounts.roles import READERS
from incidents import access_log, reach
from incidents.models import Incident
from incidents.shapes import Cursor
from realtime.feed import Feed, Message, listen
from webapi import pool
from webapi.bodies import parse_form
from webapi.errors import Refusal

HEARTBEAT_S = 10
SEND_TIMEOUT_S = 20

# Close codes. After any but REVOKED, connect again with the cursor.
REVOKED = 4401
TOO_SLOW = 4408
START_AGAIN = 4503

logger = logging.getLogger(__name__)


class IncidentConsumer(AsyncWebsocketConsumer):
    """Sends an incident's journal from a cursor onwards, in order and without gaps."""

    # The journal is the only channel. A layer would cost a thread hop per message and socket.
    channel_layer_alias = "none"
    following: asyncio.Task[None] | None = None

    async def connect(self) -> None:
        try:
            caller, incident, after = await pool.read(_admit, self.scope)
        except Refusal:
            await self.close()
            return
        await self.accept()
        self.following = asyncio.create_task(self.follow(incident, caller, after))

    async def disconnect(self, code: int) -> None:
        if self.following:
            self.following.cancel()

    async def follow(self, incident: Incident, caller: access.Caller, after: int | None) -> None:
        try:
            async with listen(incident, caller.token_id) as feed:
                if after is not None and after > incident.seq:
                    # The reader knows more than the journal does. A lower `seq` tells it so.
                    await self.deliver(feed.heartbeat(incident.seq))
                start = incident.seq if after is None else min(after, incident.seq)
                code = await self.relay(feed, caller, start)
        except TimeoutError:
            code = TOO_SLOW
        except Exception:
            logger.exception("A socket on incident %s failed", incident.id)
            code = START_AGAIN
        await self.close(code)

    async def relay(self, feed: Feed, caller: access.Caller, cursor: int) -> int:
        """Send until there is a reason to close, and give its code."""
        last_sent = time.monotonic()
        watch = access_log.Watch(caller, feed.incident_id)
        while not feed.ended:
            if caller.token_id in feed.revoked:
                return REVOKED
            if cursor < feed.seq:
                message = await feed.message_after(cursor)
                watch.note()
            elif time.monotonic() - last_sent >= HEARTBEAT_S:
                message = feed.heartbeat(cursor)
            else:
                await feed.next_read()
                continue
            await self.deliver(message)
            cursor, last_sent = message.seq, time.monotonic()
        return START_AGAIN

    async def deliver(self, message: Message) -> None:
        async with asyncio.timeout(SEND_TIMEOUT_S):
            await self.send(message.text)


class NoSuchSocket(AsyncWebsocketConsumer):
    async def connect(self) -> None:
        await self.close()


def _admit(scope: Mapping[str, Any]) -> tuple[access.Caller, Incident, int | None]:
    headers = access.headers_of(scope)
    access.check_origin(headers)
    caller = access.authorise(access.identify(headers), READERS)
    incident = reach.incident(caller, scope["url_route"]["kwargs"]["incident_id"])
    return caller, incident, parse_form(Cursor, QueryDict(scope["query_string"])).after
