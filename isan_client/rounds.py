"""What a system does about once a second. A fault in one errand never holds up the others."""

import math
import time
from collections.abc import Callable, Hashable, Sequence
from functools import partial
from pathlib import Path

from isan_client.answers import Alert, Offer, Parcel, Party, Request
from isan_client.client import logger
from isan_client.errors import BadEnvelope, ClientError, Unreachable
from isan_client.exchange import Exchange
from isan_client.files import File, Kind

PERIOD_S = 1
RETRY_S = 10


class Rounds:
    def __init__(self, exchange: Exchange) -> None:
        self.exchange, self.client = exchange, exchange.client
        self.faults: dict[Hashable, str] = {}
        """Of the errands that have failed, and not succeeded since."""
        self._due: dict[Hashable, float] = {}

    def round(self) -> None:
        raise NotImplementedError

    def run(self, seconds: float = math.inf) -> None:
        """At least one round. Raises `Refused` if the system itself is no longer admitted."""
        end = time.monotonic() + seconds
        self.client.insist(self.round)
        while time.monotonic() < end:
            self.client.sleep(PERIOD_S)
            self.client.insist(self.round)

    def _once(self, key: Hashable, errand: Callable[[], object]) -> None:
        if time.monotonic() < self._due.get(key, -math.inf):
            return
        try:
            errand()
        except ClientError as error:
            if self.faults.get(key) != str(error):
                logger.warning("%s", error)
            self.faults[key] = str(error)
            self._due[key] = time.monotonic() + (0 if isinstance(error, Unreachable) else RETRY_S)
        else:
            self.faults.pop(key, None)
            self._due[key] = math.inf


class Provider(Rounds):
    """The alerting system's side. A file is read when it is sent, so asking again gets news."""

    def __init__(
        self,
        exchange: Exchange,
        alert: Alert,
        *,
        pushed: Sequence[tuple[Kind, Path]] = (),
        on_request: Sequence[tuple[Kind, Path]] = (),
        copy_to_server: bool = False,
    ) -> None:
        """Of several files of one kind, the last answers a request."""
        super().__init__(exchange)
        self.alert, self.pushed, self.held = alert, pushed, dict([*pushed, *on_request])
        self.copied = [*pushed, *on_request] if copy_to_server else []

    def round(self) -> None:
        found = self.client.parties(self.alert.id)
        for party in found.parties:
            for kind, path in self.pushed if party.keys else ():
                self._once((party, kind, path), partial(self._push, party, kind, path))
        for request in self.client.requests():
            if request.isan == self.alert.isan:
                self._once(request, partial(self._answer, request))
        for kind, path in self.copied:
            self._once((kind, path), partial(self._copy, found.server, kind, path))

    def _push(self, party: Party, kind: Kind, path: Path) -> None:
        self.exchange.send(self.alert.isan, party, kind, File.read(path))
        logger.info("Sent %s to %s.", kind, party.name)

    def _answer(self, request: Request) -> None:
        file = File.read(path) if (path := self.held.get(request.kind)) else None
        self.exchange.send(self.alert.isan, request.asker, request.kind, file, request.id)
        outcome = "sent" if file else "there is none"
        logger.info("%s asked for %s: %s.", request.asker.name, request.kind, outcome)

    def _copy(self, server: Party, kind: Kind, path: Path) -> None:
        self.exchange.copy_to_server(self.alert.isan, server, kind, File.read(path))
        logger.info("Sent %s to the server, which can read it.", kind)


class Listener(Rounds):
    """The responding or curing system's side."""

    def __init__(
        self, exchange: Exchange, folder: Path, *, accept: bool = False, ask: Sequence[Kind] = ()
    ) -> None:
        """`accept`: every alert that is offered. `ask`: for these, of each accepted alert."""
        super().__init__(exchange)
        self.folder, self.accept, self.ask = folder, accept, ask

    def round(self) -> None:
        for offer in self.client.offers():
            self._once((offer.id, offer.state), partial(self._heed, offer))
        for parcel in self.client.parcels():
            self._once(parcel.id, partial(self.collect, parcel))

    def collect(self, parcel: Parcel) -> Path | None:
        """Where its file now lies, if it has one. The server's copy goes only after that."""
        about = f"{parcel.kind} of {parcel.isan} from {parcel.sender.name}"
        try:
            file = self.exchange.open(parcel)
        except BadEnvelope as error:
            self.client.discard(parcel.id)
            raise BadEnvelope(f"Refused {about}: {error}.") from error
        path = file.save(self.folder, parcel.kind, parcel.id) if file else None
        self.client.discard(parcel.id)
        logger.info("Got %s: %s", about, path or "it has none.")
        return path

    def _heed(self, offer: Offer) -> None:
        logger.info("Alert %s: %s, %s", offer.state, offer.type, offer.isan)
        if offer.state == "offered" and self.accept:
            self.client.answer(offer.id, accepted=True)
        for kind in self.ask if offer.state == "accepted" else ():
            self.client.ask(self.exchange.keys.id_for(str(offer.id), kind), offer.isan, kind)
