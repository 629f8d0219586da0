"""Medical sensors that speak the Bluetooth SIG's standard profiles."""

import asyncio
import struct
from typing import ClassVar, Self

from bumble import core
from bumble.device import Connection

from exercise.radio.air import Advert, Air
from exercise.radio.attributes import Attributes, Properties
from exercise.radio.node import Node

_ADVERT_INTERVAL_S = 0.1
_NOT_A_NUMBER = 0x07FF


class Sensor:
    """Like most real ones, it serves one central, and advertises while it has none."""

    service: ClassVar[int]
    characteristic: ClassVar[int]
    delivery: ClassVar[Properties]

    def __init__(self, node: Node) -> None:
        self.node = node
        measurement = (core.UUID(self.characteristic), self.delivery)
        self._attributes = Attributes(node.device, [(core.UUID(self.service), [measurement])])
        self._on = False
        self._sending: set[asyncio.Task[None]] = set()
        node.device.on(node.device.EVENT_CONNECTION, self._connected)
        self.switch(on=True)

    @classmethod
    async def at(cls, air: Air, position_m: float = 0.0) -> Self:
        return cls(await Node.on(air, position_m, most_connections=1))

    @property
    def subscribed(self) -> bool:
        return bool(self.node.device.gatt_server.subscribers)

    def switch(self, *, on: bool) -> None:
        self._on = on
        if not on:
            self.node.fall_silent()
        elif not self.node.peers:
            flags_and_service = struct.pack("<5BH", 2, 0x01, 0x06, 3, 0x03, self.service)
            self.node.advertise(Advert(flags_and_service), _ADVERT_INTERVAL_S)

    def send(self, measurement: bytes) -> None:
        [[handle]] = self._attributes.handles
        task = asyncio.create_task(self._attributes.announce(handle, measurement))
        self._sending.add(task)
        task.add_done_callback(self._sending.discard)

    def _connected(self, connection: Connection) -> None:
        connection.once(Connection.EVENT_DISCONNECTION, lambda _: self.switch(on=self._on))


class HeartRateMonitor(Sensor):
    service, characteristic, delivery = 0x180D, 0x2A37, Properties.NOTIFY

    def measure(self, pulse: int) -> None:
        skin_contact = 0b110
        self.send(bytes([skin_contact, pulse]))


class Oximeter(Sensor):
    service, characteristic, delivery = 0x1822, 0x2A5F, Properties.NOTIFY

    def measure(self, pulse: int | None, spo2: int | None) -> None:
        """None is what it sends when it has slipped off the finger."""
        values = (_NOT_A_NUMBER if value is None else value for value in (spo2, pulse))
        self.send(struct.pack("<BHH", 0, *values))


class BloodPressureCuff(Sensor):
    service, characteristic, delivery = 0x1810, 0x2A35, Properties.INDICATE

    def measure(self, systolic: int, diastolic: int) -> None:
        mean = (systolic + 2 * diastolic) // 3
        self.send(struct.pack("<BHHH", 0, systolic, diastolic, mean))


class Thermometer(Sensor):
    service, characteristic, delivery = 0x1809, 0x2A1C, Properties.INDICATE

    def measure(self, celsius: float) -> None:
        tenths = round(celsius * 10).to_bytes(3, "little")
        self.send(struct.pack("<B3sb", 0, tenths, -1))
