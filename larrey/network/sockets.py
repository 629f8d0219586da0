"""WebSockets that push back. daphne by itself buffers without limit for a reader that stalls."""

# Twisted names its hooks in camel case, and daphne has no types.
# ruff: noqa: N802
# mypy: allow-subclassing-any

import asyncio
from http import HTTPStatus
from typing import Any

from daphne.ws_protocol import WebSocketProtocol

from larrey.network.pacing import Room
from webapi.answers import Message

NORMAL_CLOSURE = 1000
GOING_AWAY = 1001
POLICY_VIOLATION = 1008
INTERNAL_ERROR = 1011

MOST_UNREAD_MESSAGES = 100
STALL_SECONDS = 20


class PacedSocket(WebSocketProtocol):
    def connectionMade(self) -> None:
        super().connectionMade()
        self._has_room = Room()
        self.transport.unregisterProducer()  # The HTTP channel that this socket grew out of.
        self.transport.registerProducer(self._has_room, True)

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

    def onMessage(self, payload: bytes, isBinary: bool) -> None:  # noqa: N803
        # daphne queues without limit what the application has not read yet.
        if self.application_queue.qsize() < MOST_UNREAD_MESSAGES:
            super().onMessage(payload, isBinary)
        else:
            self.serverClose(POLICY_VIOLATION)

    def onClose(self, *args: Any) -> None:
        if hasattr(self, "server"):  # daphne's fails after a handshake that autobahn refused.
            super().onClose(*args)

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
        if task.cancelled():
            self.serverClose(GOING_AWAY)
        else:
            self.serverClose(INTERNAL_ERROR if task.exception() else NORMAL_CLOSURE)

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
