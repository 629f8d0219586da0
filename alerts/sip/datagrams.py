"""SIP over UDP."""

import asyncio
import socket
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, closing, suppress
from functools import cached_property
from ipaddress import ip_address
from typing import Any

from alerts.sip.door import Door
from alerts.sip.flows import Flow, Peer

# Room for a burst, while the loop is busy with what came before.
BUFFER_BYTES = 2 * 1024 * 1024


class Source(Flow):
    """Answers go to the port that a datagram came from, as if it had asked with `rport`."""

    transport = "UDP"

    def __init__(self, port: "Port", address: tuple[Any, ...]) -> None:
        self._port, self._address, self.peer = port, address, Peer.at(address)

    @cached_property
    def local(self) -> Peer:
        own = self._port.transport.get_extra_info("socket")
        local = Peer.at(own.getsockname())
        if ip_address(local.host).is_unspecified:
            with suppress(OSError), socket.socket(own.family, socket.SOCK_DGRAM) as probe:
                probe.connect(self._address)  # This sends nothing, and only picks a route.
                return local._replace(host=Peer.at(probe.getsockname()).host)
        return local

    def send(self, data: bytes) -> None:
        if self._port.has_room and not self._port.transport.is_closing():
            self._port.transport.sendto(data, self._address)

    def hold(self, seconds: float) -> None:
        """There is nothing to keep open."""


class Port(asyncio.DatagramProtocol):
    transport: asyncio.DatagramTransport
    has_room = True

    def __init__(self, door: Door) -> None:
        self._door = door

    def connection_made(self, transport: Any) -> None:
        self.transport = transport

    def pause_writing(self) -> None:
        self.has_room = False

    def resume_writing(self) -> None:
        self.has_room = True

    def datagram_received(self, data: bytes, address: tuple[Any, ...]) -> None:
        source = Source(self, address)
        if self._door.rates.allow(source.peer):
            self._door.take(data.lstrip(b"\r\n"), source)


@asynccontextmanager
async def listening(door: Door, address: str, port: int) -> AsyncIterator[None]:
    loop = asyncio.get_running_loop()
    transport, _ = await loop.create_datagram_endpoint(lambda: Port(door), (address, port))
    with closing(transport):
        with suppress(OSError):
            own = transport.get_extra_info("socket")
            own.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, BUFFER_BYTES)
        yield
