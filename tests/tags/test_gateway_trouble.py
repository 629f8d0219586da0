"""A gateway between a server and a radio that misbehave."""

import asyncio
import json
import logging
from contextlib import asynccontextmanager, closing
from dataclasses import replace

import pytest
from bleak.backends.device import BLEDevice
from bleak.exc import BleakDBusError

from tag_firmware import commands, frames
from tags.gateway import Gateway, courier
from tags.gateway.backlog import Backlog, Lane
from tags.gateway.clock import Clock
from tags.gateway.listener import why_deaf
from tags.gateway.sightings import Sightings
from tests.tags.stand_ins import BRISK, Adapter, Server, running, unsealed, until

COMMAND = "00" * commands.LENGTH
EMPTY_RECEIPT = {"taken": 0, "stale": 0, "refused": 0, "waiting": [], "now": "2026-05-01T12:00:00Z"}


class Scene:
    def __init__(self, queue):
        self.queue, self.server, self.adapter = queue, Server(), Adapter()

    @asynccontextmanager
    async def gateway(self, **pace):
        async with self.server:
            options = {"scanner_options": self.adapter.options, "pace": replace(BRISK, **pace)}
            async with running(Gateway(self.server.url, "t", self.queue, verify=False, **options)):
                yield

    def play(self, story, **pace):
        async def played():
            async with self.gateway(**pace):
                await story()

        asyncio.run(played())


@pytest.fixture
def scene(tmp_path, caplog):
    caplog.set_level(logging.INFO, "tags.gateway")
    return Scene(tmp_path / "queue")


@pytest.mark.parametrize(
    ("fault", "said"),
    [
        ((200, "<html>Welcome to the hotel's network</html>"), "is not Larrey"),
        ((302, ""), "is not Larrey"),
        ((200, "{}"), "is not Larrey"),
        ((200, " " * 1_100_000), "is not Larrey"),
        ((200, json.dumps(EMPTY_RECEIPT)), "does not match"),
        ((500, "Oh dear"), "status 500"),
        ((401, '{"error": {"code": "not_signed_in", "message": ""}}'), "does not know this token"),
        ((503, '{"error": {"code": "unavailable", "message": "Disk full"}}'), "Disk full"),
        ((429, '{"error": {"code": "busy", "message": "Too many"}}'), "Too many"),
        ("silence", "no answer in time"),
    ],
    ids=["portal", "redirect", "empty", "endless", "short", "500", "401", "503", "429", "silence"],
)
def test_only_a_real_receipt_lets_go_of_a_frame(scene, caplog, fault, said):
    async def story():
        scene.server.fault = fault
        await scene.adapter.hear(frame := unsealed(1))
        await until(lambda: scene.server.faults_given >= 3)
        scene.server.fault = None
        await until(lambda: frame in scene.server.frames)

    scene.play(story, answer=0.3 if fault == "silence" else 60)
    # With so little patience, a busy computer may add an outage of its own.
    assert said in caplog.text if fault == "silence" else caplog.text.count(said) == 1


def test_repeats_and_foreign_adverts_are_not_reported(scene):
    first, last = unsealed(1), unsealed(1)

    async def story():
        await scene.adapter.hear(first, first, b"", b"\x10", first + b"!", b"\xff" * 24)
        await scene.adapter.hear(first, address="BB")
        await scene.adapter.hear(unsealed(2), company_id=0x004C)
        await scene.adapter.hear(last)
        await until(lambda: last in scene.server.frames)

    scene.play(story)
    assert scene.server.frames == [first, last]


def test_after_an_outage_presses_go_first_and_all_else_in_order(scene):
    class HourAgo(Clock):
        def steady(self):
            return super().steady() - 3600

    old = [unsealed(number, frames.PULSE) for _ in range(40) for number in range(40)]
    press = unsealed(7, frames.PRESS)
    with closing(Backlog(scene.queue, HourAgo())) as queue:
        for frame in [*(unsealed(number) for number in range(40)), *old, press]:
            queue.add(frame)
        queue.save()
        queue.strike(queue.oldest(Lane.DOUBTFUL, 40), genuine=True, server_time=None)

    scene.play(lambda: until(lambda: len(scene.server.frames) > len(old)))
    assert scene.server.frames == [press, *old]
    # It does not claim to be listening until what it says is up to date.
    claims = [report["adapter"] for report in scene.server.reports if report["frames"]]
    assert claims == [None, None, None, None, "listening"]


def test_a_real_frame_does_not_wait_behind_a_flood(scene):
    async def story():
        await scene.adapter.hear(unsealed(1))
        await until(lambda: scene.server.frames)
        await scene.adapter.hear(*map(unsealed, range(100, 5100)), real := unsealed(1))
        await until(lambda: real in scene.server.frames)
        assert scene.server.frames.index(real) == 1

    scene.play(story)


def test_an_adapter_may_be_missing_then_vanish_without_a_word_and_return(scene, caplog):
    adapter, server = scene.adapter, scene.server
    adapter.unplug()

    async def story():
        for _ in range(2):
            enough = adapter.starts + 4
            await until(lambda: adapter.starts > enough)  # noqa: B023
            await until(lambda: server.reports and server.reports[-1]["adapter"] == "missing")
            adapter.plugged_in = True
            await adapter.hear(frame := unsealed(1))
            await until(lambda: frame in server.frames)
            assert server.reports[-1]["adapter"] == "listening"
            adapter.unplug()

    scene.play(story, deaf=0.1)
    assert caplog.text.count("there is no Bluetooth adapter") == 2


def test_a_named_adapter_that_is_off_is_said_to_be():
    assert why_deaf(BleakDBusError("org.bluez.Error.NotReady", [])) == "Bluetooth is switched off"


def test_a_scan_that_hears_nothing_is_started_anew_and_mentioned_once(scene, caplog):
    scene.play(lambda: until(lambda: scene.adapter.starts > 10), deaf=0.01)
    assert caplog.text.count("hears nothing") == 1


class Crowd:
    """Devices that answer a call. Each is named for its tag's number and its manner."""

    def __init__(self, server):
        self.server = server
        self.calls, self.dialling, self.connected = [], set(), set()
        self.most_dialling = self.most_connected = 0

    def client(self, device, timeout):
        return Call(self, device.address, timeout)


class Call:
    def __init__(self, crowd, address, timeout):
        self.timeout = timeout
        number, self.manner = address.split()
        self.crowd, self.number, self.challenge = crowd, int(number), bytes(8)

    async def connect(self):
        """As on macOS, an attempt that is cancelled from outside goes on for ever."""
        crowd = self.crowd
        crowd.calls.append(self.number)
        crowd.dialling.add(self)
        crowd.most_dialling = max(crowd.most_dialling, len(crowd.dialling))
        try:
            async with asyncio.timeout(self.timeout):
                await asyncio.sleep(3600 if self.manner == "absent" else 0)
        except TimeoutError:
            crowd.dialling.remove(self)
            raise
        crowd.dialling.remove(self)
        crowd.connected.add(self)
        crowd.most_connected = max(crowd.most_connected, len(crowd.connected))

    async def read_gatt_char(self, uuid):
        await until(lambda: self.manner != "slow" or self.crowd.most_connected >= 3)
        if self.manner == "mute":
            await asyncio.sleep(3600)
        if uuid == commands.CHALLENGE:
            return self.challenge
        return b"junk" * 9 if self.manner == "babbling" else unsealed(self.number)

    async def write_gatt_char(self, uuid, data, response):
        self.challenge = bytes([self.challenge[0] + 1]) * 8
        if self.manner != "echo":
            del self.crowd.server.commands[self.number]

    async def disconnect(self):
        self.crowd.connected.discard(self)


@pytest.fixture
def crowd(scene, monkeypatch):
    crowd = Crowd(scene.server)
    monkeypatch.setattr(courier, "BleakClient", crowd.client)
    return crowd


def test_three_tags_are_told_at_once_one_is_dialled_and_the_unheard_never(scene, crowd):
    async def story():
        for number in range(8):
            await scene.adapter.hear(unsealed(number), address=f"{number} slow")
        scene.server.commands = dict.fromkeys([99, *range(8)], COMMAND)
        await until(lambda: [*scene.server.commands] == [99])

    scene.play(story)
    assert (crowd.most_dialling, crowd.most_connected) == (1, 3)
    assert 99 not in crowd.calls
    assert not crowd.connected


def test_tags_that_fail_hold_up_no_other_and_are_mentioned_once(scene, crowd, caplog):
    async def story():
        for number, manner in enumerate(["absent", "mute", "mute", "babbling", "sound"]):
            await scene.adapter.hear(unsealed(number), address=f"{number} {manner}")
        scene.server.commands = dict.fromkeys(range(5), COMMAND)
        await until(lambda: 4 not in scene.server.commands and crowd.calls.count(0) > 4)

    scene.play(story, connect=0.05, visit=0.3)
    assert crowd.most_dialling == 1
    assert crowd.calls[:5] == [0, 1, 2, 3, 4]
    assert caplog.text.count("Tag number 0 ") == 1


def test_a_replay_from_another_address_only_delays_a_command(scene, crowd):
    async def story():
        await scene.adapter.hear(frame := unsealed(1), address="1 echo")
        await scene.adapter.hear(frame, address="1 sound")
        scene.server.commands = {1: COMMAND}
        await until(lambda: not scene.server.commands)

    scene.play(story)
    assert crowd.calls == [1, 1]


def test_a_tag_is_not_lost_among_echoes_but_is_forgotten_in_time():
    sightings = Sightings(lately_s=30)
    sightings.note(1, BLEDevice("real", None, None), now=0, first=True)
    for echo in range(100):
        sightings.note(1, BLEDevice(str(echo), None, None), now=1, first=False)
    assert sightings.choose(1, attempt=0, now=2).address == "real"
    assert sightings.choose(1, attempt=0, now=32) is None
