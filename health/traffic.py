"""Counts requests and sockets. A label is a route's pattern, and never what a caller sent."""

import time
from collections.abc import Awaitable, Mapping
from functools import cache
from typing import Any

from prometheus_client import Counter, Gauge, Histogram

from incidents.meters import SECONDS
from webapi.answers import Application, Receive, Scope, Send

# In a request's scope. It holds a list, which all copies of the scope share.
ROUTE = "larrey.route"
METHODS = {"GET", "HEAD", "POST", "PUT", "PATCH", "DELETE"}
# As in nginx: the caller left before there was an answer.
UNANSWERED = 499

_requests = Counter("larrey_requests", "HTTP requests.", ["method", "route", "status"])
_seconds = Histogram(
    "larrey_request_seconds", "From a request's arrival to its answer.", ["route"], buckets=SECONDS
)
_sockets = Gauge("larrey_sockets", "Open WebSockets.")


def name_route(scope: Mapping[str, Any], pattern: str) -> None:
    scope[ROUTE][0] = pattern


def counted(application: Application) -> Application:
    async def request(scope: Scope, receive: Receive, send: Send) -> None:
        began, status, route = time.perf_counter(), UNANSWERED, ["other"]

        def watched(message: Any) -> Awaitable[None]:
            nonlocal status
            status = message.get("status", status)
            return send(message)

        try:
            await application(scope | {ROUTE: route}, receive, watched)
        except Exception:
            status = 500
            raise
        finally:
            method = scope["method"] if scope["method"] in METHODS else "other"
            count, seconds = _meters(method, route[0], status)
            count.inc()
            seconds.observe(time.perf_counter() - began)

    async def socket(scope: Scope, receive: Receive, send: Send) -> None:
        with _sockets.track_inprogress():
            await application(scope, receive, send)

    async def either(scope: Scope, receive: Receive, send: Send) -> None:
        door = {"http": request, "websocket": socket}.get(scope["type"], application)
        await door(scope, receive, send)

    return either


@cache
def _meters(method: str, route: str, status: int) -> tuple[Counter, Histogram]:
    return _requests.labels(method, route, status), _seconds.labels(route)
