"""Listeners beside the site's own port, such as SIP and CoAP.

They share a thread and an event loop of their own, so a busy one delays no screen.
"""

import asyncio
import ssl
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractAsyncContextManager, AsyncExitStack, contextmanager, suppress
from functools import partial
from typing import NamedTuple

from larrey.network.errors import CannotServe

SHUTDOWN_SECONDS = 5


class Listener(NamedTuple):
    name: str
    """As in "Cannot listen for SIP on port 5060"."""
    open: Callable[[str], AbstractAsyncContextManager[object]]
    """Takes the address to bind, and listens for as long as its block lasts."""


class TlsListener(NamedTuple):
    """One that presents the server's certificate, even where the site itself does not."""

    name: str
    open: Callable[[Callable[[], ssl.SSLContext], str], AbstractAsyncContextManager[object]]
    """Takes what gives the context for each new connection, and then the address."""

    def presenting(self, context: Callable[[], ssl.SSLContext]) -> Listener:
        return Listener(self.name, partial(self.open, context))


@contextmanager
def running(listeners: Sequence[Listener], address: str) -> Iterator[None]:
    if not listeners:
        yield
        return
    loop, stack = asyncio.new_event_loop(), AsyncExitStack()
    threading.Thread(target=loop.run_forever, name="listeners", daemon=True).start()
    try:
        for listener in listeners:
            opening = stack.enter_async_context(listener.open(address))
            try:
                asyncio.run_coroutine_threadsafe(opening, loop).result()
            except OSError as error:
                cause = error.strerror or error
                raise CannotServe(f"Cannot listen for {listener.name}: {cause}.") from error
        yield
    finally:
        with suppress(TimeoutError):
            asyncio.run_coroutine_threadsafe(stack.aclose(), loop).result(SHUTDOWN_SECONDS)
        loop.call_soon_threadsafe(loop.stop)
