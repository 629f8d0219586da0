import asyncio
import logging
import time
from collections.abc import Mapping
from typing import Any
from urllib.parse import parse_qsl

from channels.exceptions import StopConsumer
from channels.generic.websocket import AsyncWebsocketConsumer

from accounts import access
from accounts.roles import READERS
from incidents import access_log, reach
from incidents.models import Incident
from incidents.shapes import Cursor
from realtime.feed import Feed, Message, listen
from webapi import pool
from webapi.answers import refuse
from webapi.bodies import parse_form
from webapi.errors import NotFound, Refusal

HEARTBEAT_S = 10
SEND_TIMEOUT_S = 20

# Close codes. After any but REVOKED, connect again with the cursor.
REVOKED = 4401
TOO_SLOW = 4408
START_AGAIN = 4503

logger = logging.getLogger(__name__)


class Socket(AsyncWebsocketConsumer):
    # The journal is the only channel. A layer would cost a thread hop per message and socket.
    channel_layer_alias = "none"

    async def deny(self, refusal: Refusal) -> None:
        """With the status and the error that HTTP would give, where the server can send them."""
        if "websocket.http.response" not in (self.scope.get("extensions") or {}):
            await self.close()
            return
        await refuse(self.base_send, refusal, "websocket.http.response")
        raise StopConsumer


class IncidentConsumer(Socket):
    """Sends an incident's journal from a cursor onwards, in order and without gaps."""

    following: asyncio.Task[None] | None = None

    async def connect(self) -> None:
        try:
            caller, incident, after = await pool.read(_admit, self.scope)
        except Refusal as refusal:
            await self.deny(refusal)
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


class NoSuchSocket(Socket):
    async def connect(self) -> None:
        await self.deny(NotFound("There is no such socket."))


def _admit(scope: Mapping[str, Any]) -> tuple[access.Caller, Incident, int | None]:
    headers = access.headers_of(scope)
    access.check_origin(headers)
    caller = access.authorise(access.identify(headers), READERS)
    incident = reach.incident(caller, scope["url_route"]["kwargs"]["incident_id"])
    return (
        caller,
        incident,
        parse_form(Cursor, dict(parse_qsl(scope["query_string"].decode("latin-1")))).after,
    )
