"""`/track`, where trackers report. A fleet makes it a hot route, so it has a bare ASGI door too."""

import asyncio
from collections.abc import Mapping
from functools import partial
from typing import Any
from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from django.views.decorators.csrf import csrf_exempt

from accounts.access import digest
from incidents import writer
from transport.models import Vehicle
from transport.positions import osmand, tracking
from transport.positions.fixes import Fix
from transport.shapes import Tracked
from webapi import pool
from webapi.answers import Receive, Send, answer_with
from webapi.errors import NotFound, Refusal, WrongMethod

METHODS = ("GET", "POST")
NO_POSITION = Tracked(taken=False, reason="it holds no position")


async def handler(scope: Mapping[str, Any], receive: Receive, send: Send) -> None:
    async def track(body: bytes) -> Tracked:
        vehicle_id, fix = await pool.read(_read, scope["query_string"], body)
        if fix is None:
            return NO_POSITION
        return await asyncio.wrap_future(writer.submit(partial(tracking.take, vehicle_id, fix)))

    await answer_with(track, receive, send, most_bytes=osmand.MAX_BYTES)


@csrf_exempt
def view(request: HttpRequest) -> HttpResponse:
    try:
        if request.method not in METHODS:
            raise WrongMethod(f"{request.method} is not allowed here.")
        query = request.META["QUERY_STRING"].encode()
        vehicle_id, fix = _read(query, request.read(osmand.MAX_BYTES + 1))
    except Refusal as refusal:
        return refusal.response()
    tracked = writer.write(partial(tracking.take, vehicle_id, fix)) if fix else NO_POSITION
    return HttpResponse(tracked.model_dump_json(), "application/json")


def _read(query: bytes, body: bytes) -> tuple[UUID, Fix | None]:
    message = osmand.decode(query, body, timezone.now())
    vehicles = Vehicle.objects.filter(tracker_digest=digest(message.tracker_id))
    for vehicle_id in vehicles.values_list("id", flat=True):
        return vehicle_id, message.fix
    raise NotFound("id: no vehicle has this tracker.")
