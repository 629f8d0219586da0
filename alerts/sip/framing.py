"""Cuts a TCP or TLS stream into messages."""

import re
from collections.abc import Iterator

from alerts.sip.messages import MAX_BYTES, MAX_HEAD_BYTES, too_large
from webapi.errors import Invalid, Refusal

PING, PONG = b"\r\n\r\n", b"\r\n"

_LENGTH = re.compile(rb"\n(?:content-length|l)[ \t]*:([^\n]*)", re.IGNORECASE)


class Unframed(Exception):
    """Nobody can tell where the next message begins, so the stream must end."""

    def __init__(self, head: bytes, refusal: Refusal) -> None:
        self.head, self.refusal = head, refusal


class Framer:
    def __init__(self) -> None:
        self._buffer = bytearray()

    def feed(self, data: bytes) -> Iterator[bytes]:
        """The messages and pings that are now whole."""
        self._buffer += data
        while size := self._next_size():
            frame = bytes(self._buffer[:size])
            del self._buffer[:size]
            if frame == PING or frame.strip():
                yield frame

    def _next_size(self) -> int:
        buffer = self._buffer
        if PING.startswith(buffer[:4]):
            return len(PING) if buffer.startswith(PING) else 0
        if buffer[0] in b"\r\n":
            return 1
        # By the first line, since a header of raw bytes can hold two bare line feeds.
        first_line = buffer[: buffer.find(b"\n") + 1]
        blank = b"\r\n\r\n" if first_line.endswith(b"\r\n") else b"\n\n"
        if (end := buffer.find(blank, 0, MAX_HEAD_BYTES)) < 0:
            if len(buffer) >= MAX_HEAD_BYTES:
                raise Unframed(bytes(buffer[:MAX_HEAD_BYTES]), too_large())
            return 0
        head = bytes(buffer[: end + len(blank)])
        length, *others = {text.strip() for text in _LENGTH.findall(head)} or {b"0"}
        if others or not length.isdigit():
            raise Unframed(head, Invalid("Content-Length: it must be one number."))
        if len(length) > 9 or (size := len(head) + int(length)) > MAX_BYTES:
            raise Unframed(head, too_large())
        return size if size <= len(buffer) else 0
