"""The ASGI wrapper that every request and socket passes before any of its body is read."""

import time
from collections import Counter
from typing import NamedTuple

from django.utils import timezone

from accounts import access
from larrey.limits import credentials, lanes
from webapi.answers import Application, Receive, Scope, Send, refuse, refuse_socket
from webapi.errors import Busy, NotSignedIn, Refusal, TooLarge, refusal_for

MOST_STRANGERS_BYTES = 64 * 1024
MOST_SOCKETS = 4000
# Pages, files and /healthz must not wait for the database.
WITH_CREDENTIALS = ("/api/", "/ws/")

_sockets: Counter[str] = Counter()


class Sender(NamedTuple):
    key: str
    """The id of its credential, or else its address."""
    is_known: bool = False
    failure: Exception | None = None
    """Why its credential could not be looked up."""


def limited(application: Application) -> Application:
    async def request(scope: Scope, receive: Receive, send: Send) -> None:
        scope, headers = scope | {"arrived_at": timezone.now()}, access.headers_of(scope)
        sender, size = await _sender(scope, headers), _size(headers)
        scope["is_known"] = sender.is_known
        rate, lane = lanes.choose(scope["method"], scope["path"], size)
        try:
            rate.spend(sender.key, time.monotonic())
            if size > MOST_STRANGERS_BYTES and not sender.is_known:
                raise _too_much_from(sender, scope["path"])
            async with lane.turn(sender.key):
                await application(scope, receive, send)
        except Refusal as refusal:
            await refuse(send, refusal)

    async def socket(scope: Scope, receive: Receive, send: Send) -> None:
        key = (await _sender(scope, access.headers_of(scope))).key
        try:
            lanes.OTHER_RATE.spend(key, time.monotonic())
            if _sockets[key] >= MOST_SOCKETS:
                raise Busy(10, "open sockets")
        except Refusal as refusal:
            await receive()
            await refuse_socket(scope, send, refusal)
            return
        _sockets[key] += 1
        try:
            await application(scope, receive, send)
        finally:
            _sockets[key] -= 1
            if not _sockets[key]:
                del _sockets[key]

    async def gate(scope: Scope, receive: Receive, send: Send) -> None:
        door = {"http": request, "websocket": socket}.get(scope["type"], application)
        await door(scope, receive, send)

    return gate


async def _sender(scope: Scope, headers: access.Headers) -> Sender:
    token_id, failure = credentials.remembered(headers), None
    if token_id is None and scope["path"].startswith(WITH_CREDENTIALS):
        # Before the address is charged, or a stranger could shut out all who share it.
        try:
            token_id = await credentials.look_up(headers)
        except Exception as error:
            failure = error
    if token_id:
        return Sender(token_id.hex, is_known=True)
    return Sender((scope.get("client") or [""])[0], failure=failure)


def _size(headers: access.Headers) -> int:
    if "transfer-encoding" in headers:  # Only under a server that is not our own.
        return lanes.LARGE_BYTES + 1
    length = headers.get("content-length", "")[:20]
    return int(length) if length.isdecimal() else 0


def _too_much_from(sender: Sender, path: str) -> Refusal:
    too_large = f"The body is larger than {MOST_STRANGERS_BYTES // 1024} KiB"
    if sender.failure:
        return refusal_for(sender.failure)
    if path.startswith(WITH_CREDENTIALS):
        # Not 413, on which a tablet whose sign-in has expired would give up its photo.
        return NotSignedIn(f"{too_large}, which needs credentials. Sign in, or send a valid token.")
    return TooLarge(f"{too_large}.")
