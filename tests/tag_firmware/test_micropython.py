import asyncio
import json
import random
import signal
import subprocess
from pathlib import Path

import pytest
from bleak import BleakClient, BleakScanner

import tag_firmware
from exercise.radio import adapter
from exercise.radio.air import Air
from exercise.radio.bluetooth import BLE, UUID
from exercise.radio.node import Node
from exercise.radio.sensors import Oximeter
from tag_firmware import commands, frames, measurements
from tags.provisioning import bundle
from tags.wearable.cipher import Cipher
from tags.wearable.shapes import Identity
from tests.tag_firmware.micropython import ENVIRONMENT, MICROPYTHON, MPY_CROSS
from tests.tag_firmware.rig import IDENTITY, KEY

CIPHER = Cipher(KEY)
BUTTON, STRAP = "low-3", "low-4"


@pytest.fixture
def flash(tmp_path):
    bundle.fill(tmp_path, Identity(**IDENTITY), frames.TEST_COMPANY_ID)
    return tmp_path


def run(flash, *arguments, given=None):
    return subprocess.run(
        [MICROPYTHON, *arguments],
        cwd=flash,
        env=ENVIRONMENT,
        input=json.dumps(given),
        stdout=subprocess.PIPE,
        text=True,
    )


def test_every_file_of_a_bundle_compiles(flash):
    sources = list(flash.rglob("*.py"))
    assert len(sources) == len(list(Path(tag_firmware.__file__).parent.glob("*.py"))) - 1
    for source in sources:
        subprocess.run([MPY_CROSS, source], check=True)


def test_the_cipher_and_the_decoders_give_the_same_in_micropython(flash):
    draw = random.Random(0).randbytes
    texts = [(draw(13), draw(length)) for length in range(40)]
    measured = [(uuid, draw(n % 20)) for uuid in measurements.DECODERS for n in range(200)]
    script = f"""
import json, sys
from tag_firmware import board, ccm, measurements
texts, measured = json.load(sys.stdin)
cipher = ccm.Ccm({KEY!r}, board.Esp32C3().encrypt_block)
print(json.dumps([
    [cipher.seal(bytes(nonce), bytes(plain), 6).hex() for nonce, plain in texts],
    [str(measurements.decode(uuid, bytes(frame))) for uuid, frame in measured],
]))
"""
    given = [[[*map(list, text)] for text in texts], [[uuid, [*raw]] for uuid, raw in measured]]
    assert json.loads(run(flash, "-c", script, given=given).stdout) == [
        [CIPHER.seal(nonce, plain, 6).hex() for nonce, plain in texts],
        [str(measurements.decode(*each)) for each in measured],
    ]


def test_a_board_with_no_identity_says_so_and_does_not_look_ready(flash):
    (flash / "identity.json").unlink()
    assert run(flash, "main.py").stdout.splitlines() == [
        "This board has no identity. Run: larrey tags provision",
        "leds (0, 0, 0) (255, 64, 0)",
    ]


def test_a_crash_puts_the_category_out_and_leaves_the_watchdog_to_restart_the_tag(flash):
    script = "import main; main.sleep = lambda seconds: 1 / 0; main.run()"
    lines = run(flash, "-c", script).stdout.splitlines()
    assert [line for line in lines if line.startswith(("watchdog", "leds"))] == [
        "watchdog 8000",
        "leds (255, 255, 255) (0, 160, 160)",
        "leds (0, 0, 0) (255, 64, 0)",
    ]


class Bridge:
    """The far end of the stand-in `bluetooth` module."""

    def __init__(self, ble):
        self.ble = ble
        self.waiting = []
        self.ticks = 0
        ble.irq(lambda event, data: self.waiting.append([event, self.pack(data)]))

    async def serve(self, reader, writer):
        while line := await reader.readline():
            name, arguments, options = json.loads(line, object_hook=self.unpack)
            try:
                call = self.interrupts if name == "interrupts" else getattr(self.ble, name)
                answer = [self.pack(call(*arguments, **options)), 0]
            except OSError as error:
                answer = [None, error.errno]
            writer.write(json.dumps(answer).encode() + b"\n")
        writer.close()

    def interrupts(self):
        self.ticks += 1
        waiting, self.waiting = self.waiting, []
        return waiting

    def pack(self, value):
        if isinstance(value, UUID):
            return {"uuid": int.from_bytes(bytes(value), "little")}
        if isinstance(value, bytes | memoryview):
            return {"bytes": value.hex()}
        return [self.pack(each) for each in value] if isinstance(value, tuple) else value

    def unpack(self, value):
        if "uuid" in value:
            return UUID(value["uuid"])
        return bytes.fromhex(value["bytes"]) if "bytes" in value else value


async def until(condition):
    async with asyncio.timeout(60):
        while not condition():  # noqa: ASYNC110
            await asyncio.sleep(0.01)


async def tell(client, command):
    challenge = bytes(await client.read_gatt_char(commands.CHALLENGE))
    sealed = commands.seal(CIPHER, challenge, bytes(4), command)
    await client.write_gatt_char(commands.COMMAND, sealed, response=True)
    while await client.read_gatt_char(commands.CHALLENGE) == challenge:
        pass


def test_main_in_micropython_is_heard_and_commanded_through_bleak(flash):
    async def story():
        air = Air()
        gateway = await Node.on(air)
        bridge = Bridge(BLE(await Node.on(air)))
        oximeter = await Oximeter.at(air, 0.2)
        server = await asyncio.start_server(bridge.serve, "127.0.0.1", 0)
        port = str(server.sockets[0].getsockname()[1])
        heard, devices, processes = [], [], []

        def hear(device, advert):
            if frame := advert.manufacturer_data.get(frames.TEST_COMPANY_ID):
                devices.append(device)
                heard.append(frames.unseal(CIPHER, frame))

        def has_heard(**wanted):
            return lambda: any(wanted.items() <= vars(content).items() for content in heard)

        def printed(text):
            return lambda: text in (flash / "console").read_text()

        async def power_on():
            with (flash / "console").open("w") as console:
                options = {"cwd": flash, "env": ENVIRONMENT | {"RADIO_PORT": port}}
                started = asyncio.create_subprocess_exec(
                    MICROPYTHON, "main.py", stdout=console, **options
                )
                processes.append(await started)

        try:
            async with BleakScanner(hear, **adapter.scanner_options(gateway)):
                (flash / STRAP).touch()
                await power_on()
                await until(has_heard(category="white", battery=80, faults=0))

                (flash / BUTTON).touch()
                await until(printed("leds (255, 0, 0)"))
                (flash / BUTTON).unlink()
                released = bridge.ticks
                await until(lambda: bridge.ticks > released + 5)
                (flash / BUTTON).touch()
                await until(has_heard(revision=1, category="red", over=0))
                (flash / BUTTON).unlink()

                async with BleakClient(devices[-1], **adapter.client_options(gateway)) as client:
                    await tell(client, commands.Show(0, 1, 1, "green"))
                    await until(printed("leds (0, 128, 0)"))
                    await tell(client, commands.Errand(0, 1, "link_sensor"))
                await until(has_heard(sensor_connected=True))
                oximeter.measure(72, 97)
                await until(has_heard(first=72, second=97))

                processes[0].kill()
                await processes[0].wait()
                bridge.ble.active(False)
                (flash / STRAP).unlink()
                await power_on()
                await until(has_heard(category="green", revision=1, removed=True))
                await until(has_heard(category="red", age_s=frames.UNKNOWN_AGE))

                processes[1].send_signal(signal.SIGINT)
                await until(printed("watchdog 600000"))
        finally:
            for process in processes:
                if process.returncode is None:
                    process.kill()
                await process.wait()
            server.close()

    asyncio.run(story())
