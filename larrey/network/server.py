"""daphne, with our connections, requests and sockets in place of its own."""

import asyncio
import errno
import logging
import signal
from contextlib import suppress
from typing import Any

from daphne import server as daphne
from twisted.internet.defer import Deferred
from twisted.internet.error import CannotListenError, ReactorNotRunning
from twisted.logger import globalLogPublisher

from larrey.network import pacing
from larrey.network.doorway import DoorwayFactory
from larrey.network.errors import CannotServe
from larrey.network.interfaces import Address
from larrey.network.requests import RequestFactory
from larrey.network.sockets import PacedSocket
from larrey.network.spool import reading_spools
from larrey.network.tls import Credentials
from webapi.answers import Application, Message, Scope

# Every screen comes back in the same second after a restart. Twisted's own is 50.
BACKLOG = 2048
# Screens listen, and have next to nothing to say on a socket.
MAX_SOCKET_MESSAGE_BYTES = 4096
# A handshake includes our look at the credentials, and so any wait for the database. daphne's 5 s
# would cut it off just before a connection to a dead primary is given up, and 503 is answered.
HANDSHAKE_SECONDS = 30
SHUTDOWN_SECONDS = 5

LISTEN_ADVICE = {
    errno.EADDRINUSE: "the port is in use. Is Larrey running already? Choose another with --port",
    errno.EADDRNOTAVAIL: "that is not an address of this computer. Check --host",
    errno.EACCES: "this user may not use that port. Choose one above 1023 with --port",
}

logger = logging.getLogger(__name__)


class Server(daphne.Server):  # type: ignore[misc]
    def __init__(self, application: Application) -> None:
        super().__init__(
            reading_spools(application),
            endpoints=["none"],
            signal_handlers=False,
            request_buffer_size=256 * 1024,
            websocket_max_message_size=MAX_SOCKET_MESSAGE_BYTES,
            websocket_max_frame_size=MAX_SOCKET_MESSAGE_BYTES,
            websocket_handshake_timeout=HANDSHAKE_SECONDS,
            # Never reached. daphne would answer 403, which a client takes for final.
            websocket_connect_timeout=2 * HANDSHAKE_SECONDS,
            # daphne would close each after a day, and Annex C has no cursor to resume by.
            websocket_timeout=-1,
            ready_callable=self._use_paced_sockets,
        )
        # daphne insists on an endpoint, but would only log a failure to listen on it.
        self.endpoints: list[str] = []
        self.stopping = False
        globalLogPublisher.addObserver(_log_failure)  # type: ignore[arg-type]

    def listen(self, address: Address, port: int, credentials: Credentials | None) -> None:
        factory = DoorwayFactory(RequestFactory(self), credentials)
        try:
            daphne.reactor.listenTCP(port, factory, backlog=BACKLOG, interface=str(address))
        except CannotListenError as error:
            cause = LISTEN_ADVICE.get(error.socketError.errno, error.socketError.strerror)
            raise CannotServe(f"Cannot listen on {address}, port {port}: {cause}.") from error

    def stop_on_signals(self) -> None:
        """From now on, and not only once the loop runs, a signal makes `run` return."""
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, lambda *_: daphne.reactor.callFromThread(self.stop))

    def stop(self) -> None:
        self.stopping = True
        with suppress(ReactorNotRunning):  # A second Ctrl+C.
            super().stop()

    def _use_paced_sockets(self) -> None:
        self.ws_factory.protocol = PacedSocket

    def create_application(self, protocol: Any, scope: Scope) -> Any:
        if self.stopping:
            protocol.transport.abortConnection()
            return asyncio.Queue()
        scope["root_path"] = ""  # daphne lets any client set it with a header.
        if not isinstance(protocol, PacedSocket):
            scope["spool"] = protocol.spool
            return super().create_application(protocol, scope)
        scope["scheme"] = "wss" if protocol.transport_details.is_secure else "ws"
        scope["extensions"] = {"websocket.http.response": {}}
        queue = super().create_application(protocol, scope)
        task = self.connections[protocol]["application_instance"]
        task.add_done_callback(protocol.application_ended)
        return queue

    async def handle_reply(self, protocol: Any, message: Message) -> None:
        if message["type"] == "websocket.send":
            await protocol.wait_for_room()
        if message.get("more_body") and not isinstance(protocol, PacedSocket):
            async with pacing.drained_after(protocol):
                await super().handle_reply(protocol, message)
        else:
            await super().handle_reply(protocol, message)

    def kill_all_applications(self) -> Deferred[None]:
        # daphne's own fails on a connection without an application, and waits without limit.
        return Deferred.fromFuture(asyncio.ensure_future(_end_other_tasks()))


def _log_failure(event: dict[str, Any]) -> None:
    """daphne sends Twisted's log to nowhere, and with it any exception in a connection's code."""
    if failure := event.get("log_failure"):
        logger.error("A connection failed", exc_info=failure.value)


async def _end_other_tasks() -> None:
    """Also those that Django starts for a request, and does not end with it.

    A task that is still waiting when the interpreter exits can crash Python 3.11.
    """
    with suppress(TimeoutError):
        async with asyncio.timeout(SHUTDOWN_SECONDS):
            while tasks := asyncio.all_tasks() - {asyncio.current_task()}:
                for task in tasks:
                    task.cancel()
                await asyncio.wait(tasks)
