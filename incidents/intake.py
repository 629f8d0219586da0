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
from itertools import chain
from typing import Any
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


async def post_events(
    incident_id: UUID, scope: Mapping[str, Any], receive: Receive, send: Send
) -> None:
    async def store(body: bytes) -> Receipt:
        # Read before any queueing, which would otherwise look like a slow clock.
        now = scope.get("arrived_at") or timezone.now()
        headers = access.headers_of(scope)
        access.check_origin(headers)
        caller = await _admit((headers, incident_id))
        if caller.role in UPLINKS:
            job = await asyncio.to_thread(_check_relayed, caller, incident_id, body, now)
            return await asyncio.wrap_future(writer.submit(job))
        if len(body) < SMALL_BYTES:
            return await _store(_check(caller, incident_id, body, now))
        # A large batch must hold up neither the loop nor the threads that feed the sockets.
        delivery = await asyncio.to_thread(_check, caller, incident_id, body, now)
        return await asyncio.wrap_future(writer.submit(delivery.store))

    async def store_and_count(body: bytes) -> Receipt:
        receipt = await store(body)
        meters.count(result.status for result in receipt.results)
        return receipt

    await answer_with(store_and_count, receive, send, most_bytes=MAX_JSON_BYTES)


def _check(caller: access.Caller, incident_id: UUID, body: bytes, now: datetime) -> Delivery:
    return Delivery.check(caller, incident_id, load_json(body), now)


def _check_relayed(
    caller: access.Caller, incident_id: UUID, body: bytes, now: datetime
) -> Callable[[], Receipt]:
    return relaying.prepare(caller, incident_id, load_json(body), now)


def _admit_all(requests: list[tuple[access.Headers, UUID]]) -> list[access.Caller | Refusal]:
    callers = access.identify_all([headers for headers, _ in requests])
    joined = reach.joined([caller for caller in callers if caller])
    admitted: list[access.Caller | Refusal] = []
    for caller, (_, incident_id) in zip(callers, requests, strict=True):
        try:
            caller = access.authorise(caller, SENDERS)
            reach.check_among(joined, caller, incident_id)
        except Refusal as refusal:
            admitted.append(refusal)
        else:
            admitted.append(caller)
    return admitted


async def _store_all(deliveries: list[Delivery]) -> list[Receipt | Exception]:
    by_incident: defaultdict[UUID, list[Delivery]] = defaultdict(list)
    for delivery in deliveries:
        by_incident[delivery.incident_id].append(delivery)
    groups = list(by_incident.values())
    receipts = await asyncio.gather(*map(_store_group, groups))
    receipt_of = dict(zip(map(id, chain(*groups)), chain(*receipts), strict=True))
    return [receipt_of[id(delivery)] for delivery in deliveries]


async def _store_group(group: list[Delivery]) -> Sequence[Receipt | Exception]:
    try:
        return await asyncio.wrap_future(writer.submit(partial(store_all, group)))
    except Exception as error:
        if len(group) == 1 or isinstance(error, OperationalError):
            return [error] * len(group)
    # What one delivery brings about must not keep the others out.
    return [alone for (alone,) in await asyncio.gather(*(_store_group([it]) for it in group))]


_admit: Together[tuple[access.Headers, UUID], access.Caller] = Together(
    lambda requests: pool.read(_admit_all, requests)
)
_store = Together(_store_all)
