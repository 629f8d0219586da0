"""`POST /alerts` as a bare ASGI handler.

Django's request cycle gives each request a thread and a connection of its own, so a flood would
crowd out the other systems. `api.alerts.AlertsView.post` is the same door for WSGI and the schema.
"""

import asyncio
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from accounts import access
from alerts import inbox, receiving, systems
from alerts.shapes import AlertInfo, NewAlert
from webapi import pool
from webapi.answers import Created, Receive, Send, answer_with
from webapi.bodies import load_json, parse
from webapi.errors import Throttled, TooLarge
from webapi.turns import Turns

MOST_BYTES = 64 * 1024
# Refusing takes the processor too, so a system that is over its limit waits for each refusal.
REFUSAL_S = 0.02

_threads = ThreadPoolExecutor(max_workers=4, thread_name_prefix="alerts")
_senders = Turns(at_once=1, most_waiting=500)


async def post_alert(scope: Mapping[str, Any], receive: Receive, send: Send) -> None:
    headers = access.headers_of(scope)

    async def take(body: bytes) -> AlertInfo | Created:
        async with _senders.of(headers.get("authorization", "")):
            try:
                return await pool.run_on(_threads, _raise, headers, body)
            except Throttled:
                await asyncio.sleep(REFUSAL_S)
                raise

    await answer_with(take, receive, send, most_bytes=MOST_BYTES)


def _raise(headers: access.Headers, body: bytes) -> AlertInfo | Created:
    access.check_origin(headers)
    system = systems.of(access.authorise(access.identify(headers), systems.SYSTEMS))
    if len(body) > MOST_BYTES:
        raise TooLarge(f"The body is larger than {MOST_BYTES // 1024} KiB.")
    alert, is_new = receiving.receive(system, parse(NewAlert, load_json(body)))
    shown = inbox.present_raised(alert, is_new=is_new)
    return Created(shown) if is_new else shown
