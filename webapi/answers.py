"""Bare ASGI: its types, and answering where there is no Django response."""

from collections.abc import Awaitable, Callable, Mapping
from typing import Any, Literal, NamedTuple

from pydantic_core import to_json

from webapi.errors import Refusal, refusal_for

Scope = dict[str, Any]
Message = dict[str, Any]
Receive = Callable[[], Awaitable[Message]]
Send = Callable[[Any], Awaitable[None]]
Application = Callable[[Scope, Receive, Send], Awaitable[None]]
Kind = Literal["http.response", "websocket.http.response"]


class Created(NamedTuple):
    """A result to be answered with 201."""

    result: object


async def answer_with(
    work: Callable[[bytes], Awaitable[object]], receive: Receive, send: Send, *, most_bytes: int
) -> None:
    """Answer with what `work` makes of the body. Reading stops once that is over `most_bytes`."""
    body = bytearray()
    while len(body) <= most_bytes:
        message = await receive()
        if message["type"] == "http.disconnect":
            return
        body += message.get("body", b"")
        if not message.get("more_body"):
            break
    try:
        result = await work(bytes(body))
    except Refusal as refusal:
        await refuse(send, refusal)
    except Exception as error:
        await refuse(send, refusal_for(error))
    else:
        status, result = (201, result.result) if isinstance(result, Created) else (200, result)
        await answer(send, status, to_json(result))


async def answer(
    send: Send, status: int, json: bytes, kind: Kind = "http.response", **extra: str
) -> None:
    headers = {
        "Content-Type": "application/json",
        "Content-Length": str(len(json)),
        "X-Content-Type-Options": "nosniff",
        **extra,
    }
    encoded = [(name.lower().encode(), value.encode()) for name, value in headers.items()]
    await send({"type": f"{kind}.start", "status": status, "headers": encoded})
    await send({"type": f"{kind}.body", "body": json})


async def refuse(send: Send, refusal: Refusal, kind: Kind = "http.response") -> None:
    await answer(send, refusal.status, refusal.body, kind, **refusal.headers)


async def refuse_socket(scope: Mapping[str, Any], send: Send, refusal: Refusal) -> None:
    """With the status and the error that HTTP would give, where the server can send them."""
    if "websocket.http.response" in (scope.get("extensions") or {}):
        await refuse(send, refusal, "websocket.http.response")
    else:
        await send({"type": "websocket.close"})
