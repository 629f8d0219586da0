"""`POST /incidents/{id}/events` as a bare ASGI handler.

It is the one hot route, and Django's request cycle would cost several times the write itself.
`api.EventsView.post` is the same door for WSGI and the schema; both only call `Delivery`.
"""

import asyncio
import logging
from collections.abc import Awaitable, Callable, Mapping
from datetime import datetime
from functools import partial
from typing import Any
from uuid import UUID

from django.db import OperationalError
from django.utils import timezone
from pydantic_core import to_json

from accounts import access
from accounts.roles import RESPONDERS
from incidents import reach, writer
from incidents.batches import Delivery
from webapi import pool
from webapi.answers import Send, answer, refuse
from webapi.bodies import MAX_JSON_BYTES, load_json
from webapi.errors import DatabaseBusy, Failed, Refusal

Receive = Callable[[], Awaitable[Mapping[str, Any]]]

SMALL_BYTES = 8192

logger = logging.getLogger(__name__)


async def post_events(
    incident_id: UUID, scope: Mapping[str, Any], receive: Receive, send: Send
) -> None:
    body = bytearray()
    while len(body) <= MAX_JSON_BYTES:
        message = await receive()
        if message["type"] == "http.disconnect":
            return
        body += message.get("body", b"")
        if not message.get("more_body"):
            break
    # Read before any queueing here, which would otherwise look like a slow clock.
    now = timezone.now()
    try:
        headers = access.headers_of(scope)
        caller = await pool.read(_admit, headers, incident_id)
        check = partial(_check, caller, incident_id, bytes(body), now)
        # A large batch must hold up neither the loop nor the threads that feed the sockets.
        delivery = check() if len(body) < SMALL_BYTES else await asyncio.to_thread(check)
        receipt = await asyncio.wrap_future(writer.submit(delivery.store))
    except Refusal as refusal:
        await refuse(send, refusal)
    except Exception as error:
        logger.exception("A batch for incident %s was not stored", incident_id)
        await refuse(send, DatabaseBusy() if isinstance(error, OperationalError) else Failed())
    else:
        await answer(send, 200, to_json(receipt))


def _admit(headers: access.Headers, incident_id: UUID) -> access.Caller:
    access.check_origin(headers)
    caller = access.authorise(access.identify(headers), RESPONDERS)
    reach.check(caller, incident_id)
    return caller


def _check(caller: access.Caller, incident_id: UUID, body: bytes, now: datetime) -> Delivery:
    return Delivery.check(caller, incident_id, load_json(body), now)
