"""Answering in bare ASGI, where there is no Django response."""

from collections.abc import Awaitable, Callable
from typing import Any, Literal

from webapi.errors import Refusal

Send = Callable[[Any], Awaitable[None]]
Kind = Literal["http.response", "websocket.http.response"]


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
