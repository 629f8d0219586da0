"""`POST /incidents/{id}/events` as a bare ASGI handler.

It is the hottest route, and Django's request cycle would cost several times the write itself.
`api.EventsView.post` is the same door for WSGI and the schema; both only call `Delivery`.
"""

import asyncio
from collections.abc import Mapping
from datetime import datetime
from functools import partial
from typing import Any
from uuid import UUID

from django.utils import timezone

from accounts import access
from accounts.roles import RESPONDERS
from incidents import reach, writer
from incidents.batches import Delivery
from incidents.shapes import Receipt
from webapi import pool
from webapi.answers import Receive, Send, answer_with
from webapi.bodies import MAX_JSON_BYTES, load_json

SMALL_BYTES = 8192


async def post_events(
    incident_id: UUID, scope: Mapping[str, Any], receive: Receive, send: Send
) -> None:
    async def store(body: bytes) -> Receipt:
        # Read before any queueing here, which would otherwise look like a slow clock.
        now = timezone.now()
        caller = await pool.read(_admit, access.headers_of(scope), incident_id)
        check = partial(_check, caller, incident_id, body, now)
        # A large batch must hold up neither the loop nor the threads that feed the sockets.
        delivery = check() if len(body) < SMALL_BYTES else await asyncio.to_thread(check)
        return await asyncio.wrap_future(writer.submit(delivery.store))

    await answer_with(store, receive, send, most_bytes=MAX_JSON_BYTES)


def _admit(headers: access.Headers, incident_id: UUID) -> access.Caller:
    access.check_origin(headers)
    caller = access.authorise(access.identify(headers), RESPONDERS)
    reach.check(caller, incident_id)
    return caller


def _check(caller: access.Caller, incident_id: UUID, body: bytes, now: datetime) -> Delivery:
    return Delivery.check(caller, incident_id, load_json(body), now)
