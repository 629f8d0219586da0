"""SIP over TCP and TLS."""

import asyncio
import socket
import ssl
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager, closing, suppress

from aiosipua.message import SipRequest

from alerts.sip import messages
from alerts.sip.door import Door
from alerts.sip.flows import Flow, Peer
from alerts.sip.framing import PING, PONG, Framer, Unframed

MOST_CONNECTIONS, MOST_PER_ADDRESS = 1000, 128
IDLE_S = 30
MAX_UNSENT_BYTES = 256 * 1024
READ_BYTES = 4096
PAUSE_S = 0.05
# A peer that has vanished without a word is found out within a minute and a half.
PROBES = {"TCP_KEEPIDLE": 60, "TCP_KEEPINTVL": 10, "TCP_KEEPCNT": 3}

Certificate = Callable[[], ssl.SSLContext]
"""Gives the context for the next connection."""


class Connection(Flow):
    def __init__(self, writer: asyncio.StreamWriter, peer: Peer, transport: str) -> None:
        self._writer, self.peer, self.transport = writer, peer, transport
        self._local = Peer.at(writer.get_extra_info("sockname"))
        self._loop = asyncio.get_running_loop()
        self._idle = self._loop.call_later(IDLE_S, self.abort)
        self.is_proven = False
        own = writer.get_extra_info("socket")
        with suppress(OSError, AttributeError):  # Not every system has each of them.
            own.setsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE, 1)
            for option, value in PROBES.items():
                own.setsockopt(socket.IPPROTO_TCP, getattr(socket, option), value)

    @property
    def local(self) -> Peer:
        return self._local

    def send(self, data: bytes) -> None:
        if self.is_open and not self._writer.is_closing():
            self._writer.write(data)
            if self._writer.transport.get_write_buffer_size() > MAX_UNSENT_BYTES:
                self.abort()

    def hold(self, seconds: float) -> None:
        self.is_proven = True
        self.stay(seconds + IDLE_S)

    def stay(self, seconds: float) -> None:
        if self.is_open and self._loop.time() + seconds > self._idle.when():
            self._idle.cancel()
            self._idle = self._loop.call_later(seconds, self.abort)

    def abort(self) -> None:
        self.is_open = False
        self._idle.cancel()
        self._writer.transport.abort()


class Port:
    def __init__(self, door: Door, certificate: Certificate | None) -> None:
        self._door, self._certificate = door, certificate
        self._connections: list[Connection] = []

    def accept(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        address = writer.get_extra_info("peername")
        if not (address and self._make_room(peer := Peer.at(address))):
            writer.transport.abort()
            return
        connection = Connection(writer, peer, "TLS" if self._certificate else "TCP")
        self._connections.append(connection)
        self._door.tasks.start(self._serve(connection, reader, writer))

    def _make_room(self, peer: Peer) -> bool:
        """The oldest stranger gives way, so that idle connections cannot keep an alert out."""
        self._connections = rivals = [each for each in self._connections if each.is_open]
        own = [each for each in rivals if each.peer.sender == peer.sender]
        if len(own) >= MOST_PER_ADDRESS:
            rivals = own
        elif len(rivals) < MOST_CONNECTIONS:
            return self._door.rates.allow(peer)
        stranger = next((each for each in rivals if not each.is_proven), None)
        if stranger and self._door.rates.allow(peer):
            stranger.abort()
            return True
        return False

    async def _serve(
        self, connection: Connection, reader: asyncio.StreamReader, writer: asyncio.StreamWriter
    ) -> None:
        try:
            with suppress(OSError):
                if self._certificate:
                    # Here and not by the server, so that a handshake counts as a connection.
                    await writer.start_tls(self._certificate())
                await self._read(connection, reader)
        finally:
            connection.abort()

    async def _read(self, connection: Connection, reader: asyncio.StreamReader) -> None:
        framer = Framer()
        answering: set[asyncio.Task[None]] = set()
        try:
            while connection.is_open and (data := await reader.read(READ_BYTES)):
                await self._pace(connection)
                for index, frame in enumerate(framer.feed(data)):
                    if index:
                        await self._pace(connection)
                    connection.stay(IDLE_S)
                    if frame == PING:
                        connection.send(PONG)
                    elif task := self._door.take(frame, connection):
                        answering.add(task)
                        task.add_done_callback(answering.discard)
        except Unframed as fault:
            request = messages.read(fault.head)
            if isinstance(request, SipRequest) and request.method != "ACK":
                connection.send(messages.refusing(request, connection.peer, fault.refusal))
            # Closing with its bytes unread would reset the connection, and lose our answer.
            with suppress(TimeoutError):
                async with asyncio.timeout(1):
                    while await reader.read(READ_BYTES):
                        await self._pace(connection)
        # A client may close its half of the connection, and still wait for the answer.
        if answering:
            await asyncio.wait(answering)
        await asyncio.sleep(0)

    async def _pace(self, connection: Connection) -> None:
        while not self._door.rates.allow(connection.peer):  # noqa: ASYNC110
            await asyncio.sleep(PAUSE_S)
        await asyncio.sleep(0)  # Reading what is buffered never yields to other connections.


@asynccontextmanager
async def listening(
    door: Door, address: str, port: int, certificate: Certificate | None = None
) -> AsyncIterator[None]:
    own = socket.create_server(
        (address, port),
        family=socket.AF_INET6 if ":" in address else socket.AF_INET,
        dualstack_ipv6=address == "::" and socket.has_dualstack_ipv6(),
    )
    accept = Port(door, certificate).accept
    with closing(await asyncio.start_server(accept, sock=own, backlog=MOST_CONNECTIONS)):
        yield
