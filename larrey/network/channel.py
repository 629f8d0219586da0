"""Twisted's HTTP connection, which by itself meets what it cannot parse with an empty 400."""

# Twisted names its hooks in camel case, and has types only in part.
# ruff: noqa: N802
# mypy: allow-untyped-calls

from twisted.web.http import HTTPChannel

from larrey import policies
from webapi.errors import Invalid, Refusal

MALFORMED = (
    "The request is not valid HTTP. Check that spaces and letters beyond ASCII in its address are "
    "percent-encoded, and check its headers and the length of its body."
)


class Channel(HTTPChannel):
    def refuse(self, refusal: Refusal) -> None:
        """Before there is a request to answer. The caller ends the connection."""
        headers = [*headers_of(refusal), (b"Connection", b"close")]
        self.writeHeaders(b"HTTP/1.1", b"%d" % refusal.status, b"Refused", headers)
        self.write(refusal.body)

    def lineLengthExceeded(self, line: bytes) -> None:
        self._receivedHeaderSize += len(line)
        self._respondToBadRequestAndDisconnect()

    def _respondToBadRequestAndDisconnect(self) -> None:
        cause = MALFORMED
        if self._receivedHeaderSize > self.totalHeadersSize:
            cause = f"The address and headers are larger than {self.totalHeadersSize >> 10} KiB."
        elif self._receivedHeaderCount > self.maxHeaders:
            cause = f"There are more than {self.maxHeaders} headers."
        self.refuse(Invalid(cause))
        self.loseConnection()


def headers_of(refusal: Refusal) -> list[tuple[bytes, bytes]]:
    return [
        (b"Content-Type", b"application/json"),
        (b"Content-Length", b"%d" % len(refusal.body)),
        *((name.encode(), value.encode()) for name, value in refusal.headers.items()),
        *policies.FOR_DATA,
    ]
