"""Virtual tags, sensors and real gateways, for tests that are not asynchronous.

def test_something(radio, live_incident):
    radio.gateway()
    tag = radio.tag()
    live_incident.store(event("registered", tag.id))
    tag.choose("red")
    eventually(lambda: tag.led == "red")
"""

import asyncio
import uuid
from contextlib import contextmanager

from bleak import BleakClient

from exercise.radio import adapter
from exercise.radio.air import Air
from exercise.radio.node import Node
from exercise.radio.tag import VirtualTag
from exercise.radio.thread import RadioThread
from tags.gateway import Gateway
from tests.clients import succeeded


class Remote:
    """Something on the radio's thread. Its methods run there, and are waited for."""

    def __init__(self, thread, target):
        vars(self).update(thread=thread, target=target)

    def __getattr__(self, name):
        found = self.thread.call(lambda: getattr(self.target, name))
        if not callable(found):
            return found
        return lambda *args, **options: self.thread.call(lambda: found(*args, **options))


class Radio:
    def __init__(self, thread, server, admin, folder):
        self.thread, self.server, self.admin, self.folder = thread, server, admin, folder
        self.air = Air(seed=1)
        self.failures = []

    def tag(self, identity=None, position_m=0.0, **new):
        """A `VirtualTag`, switched on. Unless it has an identity, it is enrolled with `new`."""
        identity = identity or succeeded(self.admin.post("/tags", json=new), 201)
        return self._remote(lambda: VirtualTag.at(self.air, identity, position_m))

    def sensor(self, kind, *, on=None, position_m=0.0):
        """One of `exercise.radio.sensors`, worn with the tag `on` if there is one."""
        position_m = on.node.position_m if on else position_m
        sensor = self._remote(lambda: kind.at(self.air, position_m))
        if on:
            on.sensors.append(sensor.target)
        return sensor

    def gateway(self, name=None):
        """The real gateway, with an account and an adapter of its own. `cancel()` ends it."""
        token = self.admin.add_account("gateway", name)["token"]

        async def start():
            node = await Node.on(self.air)
            gateway = Gateway(
                self.server.url,
                token,
                self.folder / f"queue-{uuid.uuid4().hex}",
                verify=self.server.ssl_context if self.server.tls else True,
                scanner_options=adapter.scanner_options(node),
                client_options=adapter.client_options(node),
            )
            task = asyncio.create_task(gateway.run())
            task.add_done_callback(lambda _: task.cancelled() or self.failures.append(task))
            return task

        return self._remote(start)

    def client(self, tag):
        """A `BleakClient` for the tag, not yet connected, on an adapter of its own."""

        async def make():
            return BleakClient(
                tag.target.node.mac, **adapter.client_options(await Node.on(self.air))
            )

        return self._remote(make)

    def _remote(self, make):
        return Remote(self.thread, self.thread.call(make))


@contextmanager
def virtual_radio(server, admin, folder):
    with RadioThread() as thread:
        radio = Radio(thread, server, admin, folder)
        yield radio
    for ended in radio.failures:
        ended.result()
