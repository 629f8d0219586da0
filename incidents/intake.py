"""`POST /incidents/{id}/events` as a bare ASGI handler.

It is the hottest route, and Django's request cycle would cost several times the write itself.
Requests that wait together share one look at their tokens and one append to the journal.
`api.EventsView.post` is the same door for WSGI and the schema; both only call `Delivery`.
"""

import asyncio
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from datetime import datetime
from functools import partial
from typing import Any, NamedTuple
from uuid import UUID

from django.db import OperationalError
from django.utils import timezone

from accounts import access
from accounts.roles import RESPONDERS, UPLINKS
from incidents import meters, reach, relaying, writer
from incidents.batches import Delivery, store_all
from incidents.shapes import Receipt
from webapi import pool
from webapi.answers import Receive, Send, answer_with
from webapi.bodies import MAX_JSON_BYTES, load_json
from webapi.errors import Refusal
from webapi.together import Together

SMALL_BYTES = 8192
SENDERS = RESPONDERS | UPLINKS


class Posted(NamedTuple):
    headers: access.Headers
    incident_id: UUID
    body: bytes
    now: datetime


Answer = Receipt | Exception | None
"""None: it is an uplink's, and is served alone."""


async def post_events(
    incident_id: UUID, scope: Mapping[str, Any], receive: Receive, send: Send
) -> None:
    async def store(body: bytes) -> Receipt:
        # Read before any queueing, which would otherwise look like a slow clock.
        now = scope.get("arrived_at") or timezone.now()
        posted = Posted(access.headers_of(scope), incident_id, body, now)
        access.check_origin(posted.headers)
        # Neither a stranger nor the checking of a large batch may take up the writer's time.
        is_light = scope.get("is_known") and len(body) < SMALL_BYTES
        receipt = (is_light and await _together(posted)) or await _alone(posted)
        meters.count(result.status for result in receipt.results)
        return receipt

    await answer_with(store, receive, send, most_bytes=MAX_JSON_BYTES)


async def _alone(posted: Posted) -> Receipt:
    [caller] = await pool.read(_admit, [posted])
    if isinstance(caller, Refusal):
        raise caller

    def prepare() -> Callable[[], Receipt]:
        if caller.role in UPLINKS:
            return relaying.prepare(caller, posted.incident_id, load_json(posted.body), posted.now)
        return _check(caller, posted).store

    # A large batch must hold up neither the loop nor the threads that feed the sockets.
    return await asyncio.wrap_future(writer.submit(await asyncio.to_thread(prepare)))


async def _serve(waiting: list[Posted]) -> list[Answer]:
    by_incident: defaultdict[UUID, list[Posted]] = defaultdict(list)
    for posted in waiting:
        by_incident[posted.incident_id].append(posted)
    answers = await asyncio.gather(*map(_serve_group, by_incident.values()))
    answers_of = dict(zip(by_incident, map(iter, answers), strict=True))
    return [next(answers_of[posted.incident_id]) for posted in waiting]


async def _serve_group(group: list[Posted]) -> Sequence[Answer]:
    try:
        return await asyncio.wrap_future(writer.submit(partial(_admit_and_store, group)))
    except Exception as error:
        if len(group) == 1 or isinstance(error, OperationalError):
            return [error] * len(group)
    # What one request brings about must not keep the others out.
    return [alone for (alone,) in await asyncio.gather(*(_serve_group([it]) for it in group))]


def _admit_and_store(group: list[Posted]) -> list[Answer]:
    """All in one job, since handing work from thread to thread costs as much as doing it."""
    checked: list[Delivery | Refusal | None] = []
    for caller, posted in zip(_admit(group), group, strict=True):
        try:
            if isinstance(caller, Refusal):
                raise caller
            checked.append(None if caller.role in UPLINKS else _check(caller, posted))
        except Refusal as refusal:
            checked.append(refusal)
    deliveries = [it for it in checked if isinstance(it, Delivery)]
    receipts = iter(store_all(deliveries) if deliveries else [])
    return [next(receipts) if isinstance(it, Delivery) else it for it in checked]


def _admit(group: list[Posted]) -> list[access.Caller | Refusal]:
    callers = access.identify_all([posted.headers for posted in group])
    joined = reach.joined([caller for caller in callers if caller])
    admitted: list[access.Caller | Refusal] = []
    for caller, posted in zip(callers, group, strict=True):
        try:
            caller = access.authorise(caller, SENDERS)
            reach.check_among(joined, caller, posted.incident_id)
        except Refusal as refusal:
            admitted.append(refusal)
        else:
            admitted.append(caller)
    return admitted


def _check(caller: access.Caller, posted: Posted) -> Delivery:
    return Delivery.check(caller, posted.incident_id, load_json(posted.body), posted.now)


_together: Together[Posted, Receipt | None] = Together(_serve)
