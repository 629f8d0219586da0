import asyncio
import logging
import time
from collections.abc import Awaitable, Callable
from functools import partial
from typing import Any
from urllib.parse import parse_qsl

from channels.exceptions import StopConsumer
from channels.generic.websocket import AsyncWebsocketConsumer
from django.db import OperationalError

from accounts import access
from accounts.roles import READERS, SIGNED_IN, Roles
from incidents import access_log, reach
from incidents.models import Incident
from incidents.shapes import Cursor
from realtime import boards
from realtime.feed import Feed, Message, listen
from webapi import pool
from webapi.answers import refuse_socket
from webapi.bodies import parse_form
from webapi.errors import NotFound, Refusal, refusal_for
from webapi.logs import Public

HEARTBEAT_S = 10

# Close codes. After any but REVOKED, connect again with the cursor.
REVOKED = 4401
TOO_SLOW = 4408
START_AGAIN = 4503

# Sends until there is a reason to close, and gives its code.
Relay = Callable[[], Awaitable[int]]

logger = logging.getLogger(__name__)


class Socket(AsyncWebsocketConsumer):
    """Admits a caller as HTTP would, and then sends until there is a reason to close."""

    # The database is the only channel. A layer would cost a thread hop per message and socket.
    channel_layer_alias = "none"
    sending: asyncio.Task[None] | None = None

    def admit(self, **route: Any) -> Relay:
        """Raise a refusal, or give what sends. It runs on a thread, and may use the database."""
        raise NotFound("There is no such socket.")

    def caller(self, roles: Roles) -> access.Caller:
        headers = access.headers_of(self.scope)
        access.check_origin(headers)
        return access.authorise(access.identify(headers), roles)

    async def connect(self) -> None:
        try:
            relay = await pool.read(partial(self.admit, **self.scope["url_route"]["kwargs"]))
        except (Refusal, OperationalError) as error:
            await self.deny(error if isinstance(error, Refusal) else refusal_for(error))
            return
        await self.accept()
        self.sending = asyncio.create_task(self.run(relay))

    async def disconnect(self, code: int) -> None:
        if self.sending:
            self.sending.cancel()

    async def deny(self, refusal: Refusal) -> None:
        await refuse_socket(self.scope, self.base_send, refusal)
        raise StopConsumer

    async def run(self, relay: Relay) -> None:
        try:
            code = await relay()
        except TimeoutError:
            code = TOO_SLOW
        except Exception:
            logger.exception("The socket %s failed", Public(type(self).__name__))
            code = START_AGAIN
        await self.close(code)

    async def deliver(self, text: str) -> None:
        """Waits while the reader is behind. Our server ends a long wait with a `TimeoutError`."""
        await self.send(text)


class IncidentConsumer(Socket):
    """Sends an incident's journal from a cursor onwards, in order and without gaps."""

    logged_as: access_log.Served = "journal"

    async def tell(self, message: Message) -> None:
        await self.deliver(message.text)

    def admit(self, **route: Any) -> Relay:
        caller = self.caller(READERS)
        incident = reach.incident(caller, route["incident_id"])
        query = dict(parse_qsl(self.scope["query_string"].decode("latin-1")))
        return partial(self.follow, incident, caller, parse_form(Cursor, query).after)

    async def follow(self, incident: Incident, caller: access.Caller, after: int | None) -> int:
        async with listen(incident, caller.token_id) as feed:
            if after is not None and after > incident.seq:
                # The reader knows more than the journal does. A lower `seq` tells it so.
                await self.tell(feed.heartbeat(incident.seq))
            start = incident.seq if after is None else min(after, incident.seq)
            return await self.relay(feed, caller, start)

    async def relay(self, feed: Feed, caller: access.Caller, cursor: int) -> int:
        last_sent = time.monotonic()
        watch = access_log.Watch(caller, feed.incident_id, self.logged_as)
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
            await self.tell(message)
            cursor, last_sent = message.seq, time.monotonic()
        return START_AGAIN


class BoardConsumer(Socket):
    """Sends a whole board, and then what changes on it."""

    def __init__(self, subject: Callable[..., boards.Subject]) -> None:
        super().__init__()
        self.subject = subject

    def admit(self, **route: Any) -> Relay:
        caller = self.caller(SIGNED_IN)
        subject = self.subject(caller, **route)
        caller.require(subject.roles)
        return partial(self.relay, subject, caller)

    async def relay(self, subject: boards.Subject, caller: access.Caller) -> int:
        sent, last_sent = 0, time.monotonic()
        async with boards.watch(subject, caller.token_id) as board:
            while not board.ended:
                if caller.token_id in board.revoked:
                    return REVOKED
                if board.version > sent:
                    text = board.change if sent and board.version == sent + 1 else board.whole()
                elif sent and time.monotonic() - last_sent >= HEARTBEAT_S:
                    text = board.heartbeat()
                else:
                    await board.next_read()
                    continue
                sent, last_sent = board.version, time.monotonic()
                await self.deliver(text)
        return START_AGAIN
