"""GATT requests over a link that may break at any moment."""

import asyncio
from collections.abc import Awaitable, Callable
from typing import TypeVar

from bumble.device import Connection

T = TypeVar("T")


class LinkLost(Exception):
    pass


def is_up(connection: Connection) -> bool:
    return connection.device.connections.get(connection.handle) is connection


async def over(connection: Connection, request: Callable[[], Awaitable[T]]) -> T:
    """Bumble cancels a request whose link breaks, which would end the caller's whole task."""
    # Its handle may be another link's by now.
    if not is_up(connection):
        raise LinkLost
    try:
        return await request()
    except asyncio.CancelledError:
        task = asyncio.current_task()
        if task and task.cancelling():
            raise
        raise LinkLost from None
