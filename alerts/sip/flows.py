"""The way back to a sender. Nothing is ever sent to an address that a header merely names."""

import asyncio
from abc import ABC, abstractmethod
from contextlib import suppress
from ipaddress import IPv6Address, ip_address, ip_network
from typing import Any, NamedTuple, Self

# The timers of RFC 3261: the first pause between repeats, the longest, and when to give up.
T1_S, T2_S, TRANSACTION_S = 0.5, 4.0, 32.0


class Peer(NamedTuple):
    host: str
    port: int

    @classmethod
    def at(cls, address: tuple[Any, ...]) -> Self:
        host = ip_address(address[0].partition("%")[0])
        return cls(str((isinstance(host, IPv6Address) and host.ipv4_mapped) or host), address[1])

    @property
    def sender(self) -> str:
        """What limits count by. Whoever has one IPv6 address has all of its network's."""
        return str(ip_network((self.host, 64), strict=False)) if ":" in self.host else self.host

    def __str__(self) -> str:
        return f"[{self.host}]:{self.port}" if ":" in self.host else f"{self.host}:{self.port}"


class Flow(ABC):
    """A connection, or the source of a datagram."""

    transport: str
    """As in a Via: UDP, TCP or TLS."""
    peer: Peer
    is_open = True

    @property
    @abstractmethod
    def local(self) -> Peer:
        """Our end, as the peer reaches it."""

    @abstractmethod
    def send(self, data: bytes) -> None: ...

    @abstractmethod
    def hold(self, seconds: float) -> None:
        """A registered system is at the other end, so stay open for that long."""

    @property
    def name(self) -> tuple[str, Peer]:
        return self.transport, self.peer

    @property
    def contact(self) -> str:
        return f"<sip:larrey@{self.local};transport={self.transport.lower()}>"

    async def repeat(self, data: bytes, until: asyncio.Event, *, always: bool = False) -> None:
        """Send until it is answered, or too late. On a connection once, unless `always`."""
        self.send(data)
        pause = T1_S
        with suppress(TimeoutError):
            async with asyncio.timeout(TRANSACTION_S):
                while not await _happens(until, within=pause):
                    if always or self.transport == "UDP":
                        self.send(data)
                    pause = min(2 * pause, T2_S)


async def _happens(event: asyncio.Event, *, within: float) -> bool:
    with suppress(TimeoutError):
        async with asyncio.timeout(within):
            await event.wait()
    return event.is_set()
