"""Files between the systems of an alert: sealed on the way out, and checked on the way in."""

import hashlib
from uuid import UUID

from isan_client import envelope
from isan_client.answers import Parcel, Party
from isan_client.client import Client
from isan_client.files import File, Kind
from isan_client.keys import PrivateKeys, PublicKeys
from isan_client.pins import Pins


class Exchange:
    def __init__(self, client: Client, keys: PrivateKeys, pins: Pins | None = None) -> None:
        """Publishes the public keys."""
        self.client, self.keys, self.pins = client, keys, pins or Pins()
        self.own = client.insist(lambda: client.publish(keys.public))

    def send(
        self, isan: str, to: Party, kind: Kind, file: File | None, request_id: UUID | None = None
    ) -> None:
        """`isan` is as the server spells it. Only a request can be answered with no file."""
        self._send(isan, to.id, self.pins.keys_of(to), kind, file, request_id)

    def copy_to_server(self, isan: str, server: Party, kind: Kind, file: File) -> None:
        """The server can read this copy. That is why no pin applies, and `send` never does it."""
        self._send(isan, envelope.SERVER_ID, server.public_keys(), kind, file, None)

    def open(self, parcel: Parcel) -> File | None:
        """None: its sender has no such file. It stays on the server until `client.discard`."""
        sender = self.pins.keys_of(parcel.sender)
        sealed = self.client.envelope(parcel.id)
        return envelope.unseal(sealed, parcel.label(self.own.id), sender, self.keys)

    def _send(
        self,
        isan: str,
        recipient_id: UUID,
        keys: PublicKeys,
        kind: Kind,
        file: File | None,
        request_id: UUID | None,
    ) -> None:
        digest = file and hashlib.sha256(file.content).digest()
        label = envelope.Label(
            id=self.keys.id_for(
                isan, str(recipient_id), keys.fingerprint, kind, str(request_id), digest
            ),
            isan=isan,
            sender_id=self.own.id,
            recipient_id=recipient_id,
            kind=kind,
            request_id=request_id,
        )
        self.client.send(label, envelope.seal(file, label, self.keys, keys))
