"""WebSockets that push back. daphne by itself buffers without limit for a reader that stalls."""

# Twisted names its hooks in camel case, and daphne has no types.
# ruff: noqa: N802
# mypy: allow-subclassing-any

import asyncio
from http import HTTPStatus
from typing import Any

from daphne.ws_protocol import WebSocketProtocol

from larrey.asgi_types import Message

NORMAL_CLOSURE = 1000
INTERNAL_ERROR = 1011
STALL_SECONDS = 20


class PacedSocket(WebSocketProtocol):
    """Is its transport's producer, and so is told when the buffer fills and when it has drained."""

    def connectionMade(self) -> None:
        super().connectionMade()
        self._has_room = asyncio.Event()
        self._has_room.set()
        self.transport.unregisterProducer()  # The HTTP channel that this socket grew out of.
        self.transport.registerProducer(self, True)

    def handle_reply(self, message: Message) -> None:
        """With ASGI's denial response. daphne by itself can only refuse with an empty 403."""
        if message["type"] == "websocket.http.response.start":
            status = HTTPStatus(message["status"])
            lines = [f"HTTP/1.1 {status.value} {status.phrase}".encode(), b"connection: close"]
            lines += [name + b": " + value for name, value in message["headers"]]
            self.transport.write(b"\r\n".join([*lines, b"", b""]))
        elif message["type"] == "websocket.http.response.body":
            self.transport.write(message["body"])
            self.dropConnection(abort=False)
        else:
            super().handle_reply(message)

    def pauseProducing(self) -> None:
        self._has_room.clear()

    def resumeProducing(self) -> None:
        self._has_room.set()

    def stopProducing(self) -> None:
        self._has_room.set()

    async def wait_for_room(self) -> None:
        if self._has_room.is_set():  # A timer for every message would cost as much as sending it.
            return
        try:
            async with asyncio.timeout(STALL_SECONDS):
                await self._has_room.wait()
        except (TimeoutError, asyncio.CancelledError):
            # A close frame would only queue up behind what it is not reading, and a later
            # message would follow a gap.
            self.dropConnection(abort=True)
            raise

    def application_ended(self, task: asyncio.Future[Any]) -> None:
        # daphne would keep the socket open, with nobody behind it.
        failed = not task.cancelled() and task.exception() is not None
        self.serverClose(INTERNAL_ERROR if failed else NORMAL_CLOSURE)

    def serverSend(self, content: str | bytes, binary: bool = False) -> None:
        # autobahn raises while a socket closes, which the application cannot know of yet.
        if self.state != self.STATE_OPEN:
            return
        # It also holds what we send to the limit that is meant for what we receive.
        self.maxMessagePayloadSize = 0
        try:
            super().serverSend(content, binary)
        finally:
            self.maxMessagePayloadSize = self.factory.maxMessagePayloadSize

    def sendData(self, data: bytes, sync: bool = False, chopsize: int | None = None) -> None:
        # autobahn's own spends more on a line for its debug log than on the write.
        self.transport.write(data)

    def serverClose(self, code: int | None = None) -> None:
        # daphne's way refuses the standard codes other than 1000, such as 1013 (try again later).
        if self.state == self.STATE_OPEN:
            self.sendCloseFrame(code=code or NORMAL_CLOSURE)

    def _closeConnection(self, abort: bool = False) -> None:
        # TLS puts off its shutdown for as long as a producer is registered.
        self.transport.unregisterProducer()
        self._has_room.set()
        super()._closeConnection(abort)
