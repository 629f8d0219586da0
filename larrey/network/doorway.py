"""One port for TLS and plain HTTP, so that a mistyped `http://` is answered and not reset."""

# Twisted names its hooks in camel case, and has types only in part.
# ruff: noqa: N802
# mypy: allow-untyped-calls

from typing import Any

from OpenSSL import SSL
from twisted.internet.interfaces import IOpenSSLServerConnectionCreator
from twisted.internet.protocol import Factory, Protocol
from twisted.protocols.policies import TimeoutMixin
from twisted.protocols.tls import TLSMemoryBIOFactory
from zope.interface import implementer  # type: ignore[import-untyped]

from larrey.network.tls import Credentials

TLS_HANDSHAKE = b"\x16"
FIRST_BYTE_SECONDS = 20


class Doorway(Protocol, TimeoutMixin):
    """Holds a new connection until its first byte says what it speaks."""

    transport: Any

    def __init__(self, plain: Any, secure: Any | None) -> None:
        self.plain, self.secure = plain, secure

    def connectionMade(self) -> None:
        self.transport.setTcpNoDelay(True)
        self.transport.setTcpKeepAlive(True)  # A tablet that leaves the Wi-Fi says no goodbye.
        self.setTimeout(FIRST_BYTE_SECONDS)

    def dataReceived(self, data: bytes) -> None:
        self.setTimeout(None)
        factory = self.secure if data.startswith(TLS_HANDSHAKE) else self.plain
        if factory is None:
            self.transport.loseConnection()
            return
        # Replaced, not wrapped: daphne swaps the transport's protocol again for a WebSocket.
        protocol = self.transport.protocol = factory.buildProtocol(self.transport.getPeer())
        protocol.makeConnection(self.transport)
        protocol.dataReceived(data)

    def connectionLost(self, reason: object = None) -> None:
        self.setTimeout(None)


class DoorwayFactory(Factory[Any]):
    def __init__(self, http: Any, credentials: Credentials | None) -> None:
        self.plain = http
        self.secure: TLSMemoryBIOFactory | None = None
        if credentials:
            latest: Any = _Latest(credentials)
            self.secure = TLSMemoryBIOFactory(latest, isClient=False, wrappedFactory=http)

    def buildProtocol(self, addr: object) -> Doorway:
        return Doorway(self.plain, self.secure)


@implementer(IOpenSSLServerConnectionCreator)
class _Latest:
    """Gives each connection the certificate of the moment."""

    def __init__(self, credentials: Credentials) -> None:
        self.credentials = credentials

    def serverConnectionForTLS(self, protocol: object) -> SSL.Connection:
        return SSL.Connection(self.credentials.context)
