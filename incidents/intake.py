"""`POST /incidents/{id}/events` as a bare ASGI handler.

It is the one hot route, and Django's request cycle would cost several times the write itself.
`api.EventsView.post` is the same door for WSGI and the schema; both only call `Delivery`.
"""

import asyncio
import logging
from collections.abc import Awaitable, Callable, Mapping
from datetime import datetime
from typing import Any
from uuid import UUID

from django.utils import timezone
from pydantic_core import to_json

from accounts import access
from accounts.roles import RESPONDERS
from incidents import reach, writer
from incidents.batches import Delivery
from webapi import pool
from webapi.bodies import MAX_JSON_BYTES, load_json
from webapi.errors import ErrorBody, Failed, Refusal
from webapi.shapes import Shape

Receive = Callable[[], Awaitable[Mapping[str, Any]]]
Send = Callable[[Mapping[str, Any]], Awaitable[None]]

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
        delivery = await pool.read(_check, headers, incident_id, bytes(body), now)
        receipt = await asyncio.wrap_future(writer.submit(delivery.store))
    except Refusal as refusal:
        await _refuse(send, refusal)
    except Exception:
        logger.exception("A batch for incident %s was not stored", incident_id)
        await _refuse(send, Failed())
    else:
        await _answer(send, 200, receipt, {})


def _check(headers: access.Headers, incident_id: UUID, body: bytes, now: datetime) -> Delivery:
    access.check_origin(headers)
    caller = access.authorise(access.identify(headers), RESPONDERS)
    reach.check(caller, incident_id)
    return Delivery.check(caller, incident_id, load_json(body), now)


async def _refuse(send: Send, refusal: Refusal) -> None:
    await _answer(send, refusal.status, ErrorBody(error=refusal.problem), refusal.headers)


async def _answer(send: Send, status: int, shape: Shape, extra: Mapping[str, str]) -> None:
    body = to_json(shape)
    headers = {
        "Content-Type": "application/json",
        "Content-Length": str(len(body)),
        "X-Content-Type-Options": "nosniff",
        **extra,
    }
    encoded = [(name.lower().encode(), value.encode()) for name, value in headers.items()]
    await send({"type": "http.response.start", "status": status, "headers": encoded})
    await send({"type": "http.response.body", "body": body})
