"""Systems that have keys, and speak through the shipped client."""

import uuid
from dataclasses import replace

from isan_client import Client, Exchange, File, PrivateKeys, envelope
from tests.clients import TRUSTS_NOBODY
from tests.systems import System

SECRET = b"Driver unresponsive, airbags fired, 47 g"
REPORT = File("Erika Mustermann.json", SECRET)


class Keyed(System):
    def __init__(self, admin, *args, **more):
        super().__init__(admin, *args, **more)
        token = self.made["token"]
        self.api = Client(admin.origin, token, ca=TRUSTS_NOBODY, transport=admin._transport)
        self.rekey()

    def rekey(self):
        self.keys = PrivateKeys.generate()
        self.exchange = Exchange(self.api, self.keys)
        self.party = self.exchange.own

    def sealed(self, alert, to, file=REPORT, **label):
        plain = envelope.Label(
            id=uuid.uuid4(),
            isan=alert.made["isan"],
            sender_id=self.party.id,
            recipient_id=to.id,
            kind="accident_report",
        )
        label = replace(plain, **label)
        return label, envelope.seal(file, label, self.keys, to.public_keys())

    def send(self, alert, to, file=REPORT, **label):
        return self.api.send(*self.sealed(alert, to, file, **label))

    def copy(self, alert, file=REPORT, **label):
        return self.send(alert, self.api.parties(alert.id).server, file, **label)

    def received(self):
        return [self.exchange.open(parcel) for parcel in self.api.parcels()]
