"""HTTP requests with a bounded body. daphne by itself stores any body whole before anyone looks."""

# Twisted names its hooks in camel case, and daphne has no types.
# ruff: noqa: N802
# mypy: allow-subclassing-any

from contextlib import suppress
from io import BytesIO
from typing import IO, Any

from daphne.http_protocol import HTTPFactory, WebRequest
from django.conf import settings

from larrey.limits import credentials
from larrey.network.channel import Channel, headers_of
from larrey.network.spool import FREE_BYTES, Claim
from webapi.errors import Failed, Invalid, Refusal, TooLarge, refusal_for

LINGER_SECONDS = 30
# Or a body that trickles in would keep its room for ever.
UPLOAD_SECONDS = 600


class BoundedRequest(WebRequest):
    content: Any
    received = 0
    hang_up: Any = None
    """Set once the request has been refused."""
    spool: IO[bytes] | None = None
    """A large body, once it is whole."""
    claim: Claim | None = None
    deadline: Any = None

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
            if self.received > FREE_BYTES:
                self._claim_room()
            super().handleContentChunk(data)
            self.content.flush()  # Or a full disk would show only where nobody answers.
        except Refusal as refusal:
            self._refuse(refusal)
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
        if self.claim:
            self.deadline.cancel()
            self.content.seek(0)
            self.spool, self.content = self.content, BytesIO()
        super().requestReceived(command, path, version)
        if self.transport is None:  # It has become a socket, and hears of nothing more.
            self._let_go()

    def finish(self) -> None:
        self._let_go()
        super().finish()

    def basic_error(self, status: int, status_text: bytes, body: str) -> None:
        """In the shape of our errors. daphne's own is a page."""
        refusal = Invalid(f"{body}.") if status == Invalid.status else Failed()
        start = {"status": refusal.status, "headers": headers_of(refusal)}
        self.handle_reply({"type": "http.response.start", **start})
        self.handle_reply({"type": "http.response.body", "body": refusal.body})

    def connectionLost(self, reason: object) -> None:
        if self.hang_up and self.hang_up.active():
            self.hang_up.cancel()
        self._let_go()
        super().connectionLost(reason)

    def _claim_room(self) -> None:
        if self.claim is None:
            headers = {
                name.lower().decode("latin-1"): values[-1].decode("latin-1")
                for name, values in self.requestHeaders.getAllRawHeaders()
            }
            self.claim = Claim(credentials.remembered(headers))
            self.deadline = self.channel.callLater(UPLOAD_SECONDS, self.transport.abortConnection)
        self.claim.grow_to(self.received)

    def _let_go(self) -> None:
        if self.claim:
            self.claim.release()
        if self.deadline and self.deadline.active():
            self.deadline.cancel()
        if self.spool:
            self.spool.close()

    def _refuse(self, refusal: Refusal) -> None:
        if self.content:
            with suppress(OSError):
                self.content.close()
        self._let_go()
        self.channel.refuse(refusal)
        # Closing on a client that is still sending resets the connection, and it never reads the
        # answer. So the rest is thrown away as it comes, for a while.
        self.hang_up = self.channel.callLater(LINGER_SECONDS, self.transport.abortConnection)


def _too_large() -> TooLarge:
    return TooLarge(f"The body is larger than {settings.MAX_REQUEST_BYTES // 2**20} MiB.")


class RequestFactory(HTTPFactory):
    protocol = Channel

    def buildProtocol(self, addr: object) -> Any:
        protocol = super().buildProtocol(addr)
        protocol.requestFactory = BoundedRequest
        return protocol
