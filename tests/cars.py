"""Registered cars, and what they send."""

import asyncio
import secrets
import socket
from datetime import UTC, datetime

from alerts.cars import sender
from alerts.cars.msd import Msd
from alerts.cars.shapes import OscoreCredentials
from tests.clients import succeeded
from tests.fleets import SCENE
from tests.systems import Alert, System


def free_udp_port():
    with socket.socket(type=socket.SOCK_DGRAM) as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def send(port, msd, credentials=None):
    return asyncio.run(sender.send(f"coap://127.0.0.1:{port}", msd, credentials))


class Car(System):
    def __init__(self, admin, vin=None, **more):
        super().__init__(admin, identifier=vin or f"WVW{secrets.token_hex(7).upper()}", **more)
        self.crashed_at = datetime.now(UTC)

    def msd(self, **fields):
        usual = {"time": self.crashed_at, "passengers": 2, "callback_number": "+4953100000"}
        return Msd(**usual | SCENE | {"vin": self.identifier} | fields)

    def credentials(self):
        return OscoreCredentials(**succeeded(self.admin.post(f"{self.path}/oscore"), 201))

    def alerts(self):
        """The oldest first."""
        listed = succeeded(self.admin.get("/alerts"))["alerts"]
        return [Alert(self.admin, made) for made in listed[::-1] if made["system_id"] == self.id]

    def states(self):
        return [alert.made["state"] for alert in self.alerts()]
