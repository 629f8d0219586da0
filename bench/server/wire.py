"""A client that costs next to nothing, since it shares the machine with what it measures."""

import asyncio
import os
from base64 import b64encode
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, closing
from typing import NamedTuple


class Request(NamedTuple):
    method: str
    path: str
    body: bytes = b""


class Connection(NamedTuple):
    reader: asyncio.StreamReader
    writer: asyncio.StreamWriter
    authorization: str

    async def ask(self, request: Request) -> bytes:
        """The body of the answer, which must be a success."""
        head = (
            f"{request.method} {request.path} HTTP/1.1\r\nHost: 127.0.0.1\r\n"
            f"Authorization: {self.authorization}\r\nContent-Type: application/json\r\n"
            f"Content-Length: {len(request.body)}\r\n\r\n"
        )
        self.writer.write(head.encode() + request.body)
        status, *lines = (await self.reader.readuntil(b"\r\n\r\n")).lower().strip().split(b"\r\n")
        headers = dict(line.split(b": ", 1) for line in lines)
        if length := headers.get(b"content-length"):
            body = await self.reader.readexactly(int(length))
        else:
            body = b"".join([chunk async for chunk in self._chunks()])
        if not status.startswith(b"http/1.1 20"):
            raise RuntimeError(f"{request.path}: {status!r} {body[:300]!r}")
        return body

    async def upgrade(self, path: str) -> None:
        """To a WebSocket, which only listens. It answers no ping, and so lasts half a minute."""
        head = (
            f"GET {path} HTTP/1.1\r\nHost: 127.0.0.1\r\nAuthorization: {self.authorization}\r\n"
            "Upgrade: websocket\r\nConnection: Upgrade\r\nSec-WebSocket-Version: 13\r\n"
            f"Sec-WebSocket-Key: {b64encode(os.urandom(16)).decode()}\r\n\r\n"
        )
        self.writer.write(head.encode())
        if not (answer := await self.reader.readuntil(b"\r\n\r\n")).startswith(b"HTTP/1.1 101"):
            raise RuntimeError(f"{path}: {answer[:300]!r}")

    async def message(self) -> bytes:
        _, length = await self.reader.readexactly(2)
        if length >= 126:
            length = int.from_bytes(await self.reader.readexactly(2 if length == 126 else 8))
        return await self.reader.readexactly(length)

    async def _chunks(self) -> AsyncIterator[bytes]:
        while size := int(await self.reader.readline(), 16):
            yield (await self.reader.readexactly(size + 2))[:-2]
        await self.reader.readline()


@asynccontextmanager
async def connection(port: int, authorization: str) -> AsyncIterator[Connection]:
    reader, writer = await asyncio.open_connection("127.0.0.1", port, limit=2**22)
    with closing(writer):
        yield Connection(reader, writer, authorization)
