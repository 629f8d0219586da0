"""HTTP requests with a bounded body. daphne by itself stores any body whole before anyone looks."""

# Twisted names its hooks in camel case, and daphne has no types.
# ruff: noqa: N802
# mypy: allow-subclassing-any

from contextlib import suppress
from typing import Any

from daphne.http_protocol import HTTPFactory, WebRequest
from django.conf import settings

from webapi.errors import Refusal, TooLarge, refusal_for

LINGER_SECONDS = 30


class BoundedRequest(WebRequest):
    received = 0
    hang_up: Any = None
    """Set once the request has been refused."""

    def __init__(self, *args: Any) -> None:
        # Twisted would parse a form in memory and on the event loop, only for Django to redo it.
        super().__init__(*args, parsePOSTFormSubmission=False)

    def gotLength(self, length: int | None) -> None:
        if length is not None and length > settings.MAX_REQUEST_BYTES:
            self.requestHeaders.removeHeader(b"Expect")  # Or Twisted invites the body.
            self._refuse(_too_large())
            return
        try:
            super().gotLength(length)
        except OSError as error:  # A large body goes to a temporary file.
            self.requestHeaders.removeHeader(b"Expect")
            self._refuse(refusal_for(error))

    def handleContentChunk(self, data: bytes) -> None:
        if self.hang_up:
            return
        self.received += len(data)
        if self.received > settings.MAX_REQUEST_BYTES:
            self._refuse(_too_large())
            return
        try:
            super().handleContentChunk(data)
            self.content.flush()  # Or a full disk would show only where nobody answers.
        except OSError as error:
            self._refuse(refusal_for(error))

    def requestReceived(self, command: bytes, path: bytes, version: bytes) -> None:
        if self.hang_up:
            self.channel.loseConnection()
            return
        if self.requestHeaders.hasHeader(b"Transfer-Encoding"):
            # Django REST framework takes a body without a length for an empty one.
            self.requestHeaders.removeHeader(b"Transfer-Encoding")
            self.requestHeaders.setRawHeaders(b"Content-Length", [b"%d" % self.received])
        super().requestReceived(command, path, version)

    def connectionLost(self, reason: object) -> None:
        if self.hang_up and self.hang_up.active():
            self.hang_up.cancel()
        super().connectionLost(reason)

    def _refuse(self, refusal: Refusal) -> None:
        if self.content:
            with suppress(OSError):
                self.content.close()
        headers = [
            (b"Content-Type", b"application/json"),
            (b"Content-Length", b"%d" % len(refusal.body)),
            (b"Connection", b"close"),
            *((name.encode(), value.encode()) for name, value in refusal.headers.items()),
        ]
        self.channel.writeHeaders(b"HTTP/1.1", b"%d" % refusal.status, b"Refused", headers)
        self.channel.write(refusal.body)
        # Closing on a client that is still sending resets the connection, and it never reads the
        # answer. So the rest is thrown away as it comes, for a while.
        self.hang_up = self.channel.callLater(LINGER_SECONDS, self.transport.abortConnection)


def _too_large() -> TooLarge:
    return TooLarge(f"The body is larger than {settings.MAX_REQUEST_BYTES // 2**20} MiB.")


class RequestFactory(HTTPFactory):
    def buildProtocol(self, addr: object) -> Any:
        protocol = super().buildProtocol(addr)
        protocol.requestFactory = BoundedRequest
        return protocol
