"""A tag on a board, a radio and a clock that the test holds in its hand."""

import os

from cryptography.hazmat.primitives import ciphers

from tag_firmware import button, commands, events, frames
from tag_firmware.tag import Tag
from tags.wearable.cipher import Cipher

KEY = bytes(range(16))
IDENTITY = {"id": "GREKB000001", "number": 7, "key": KEY.hex(), "dynamic": False}
CHALLENGE, COMMAND, STATUS = 11, 12, 13
CENTRAL = (1, 0, bytes(6))


class PowerCut(BaseException):
    pass


class Board:
    def __init__(self):
        self.now = 0
        self.down = False
        self.closed = False
        self.millivolts = 4000
        self.large = self.small = None
        self.buzzing = False
        self.files = {}
        self.flash_fails = False
        self.bytes_until_power_cut = None
        self.fed_at = None

    def now_ms(self):
        return self.now

    def button_down(self):
        return self.down

    def strap_closed(self):
        return self.closed

    def battery_mv(self):
        return self.millivolts

    def light(self, category, status):
        self.large, self.small = category, status

    def buzz(self, on):
        self.buzzing = on

    def load(self, name):
        return self.files.get(name)

    def save(self, name, content):
        if self.flash_fails:
            raise OSError(5)
        left = self.bytes_until_power_cut
        self.files[name] = content[:left]
        if left is not None:
            if left <= len(content):
                self.bytes_until_power_cut = None
                raise PowerCut
            self.bytes_until_power_cut -= len(content)

    def random(self, length):
        return os.urandom(length)

    def encrypt_block(self, key, block):
        aes = ciphers.Cipher(ciphers.algorithms.AES(key), ciphers.modes.ECB())
        return aes.encryptor().update(block)

    def feed_watchdog(self):
        self.fed_at = self.now


class Sensor:
    """`measures` maps a service to its characteristic and that one's properties."""

    def __init__(self, number, rssi, measures):
        self.address = bytes([0xC0, 0, 0, 0, 0, number])
        self.rssi = rssi
        self.measures = list(measures.items())
        self.configured = {}
        self.connection = 100 + number


class Ble:
    def __init__(self):
        self.values = {}
        self.advert = None
        self.connectable = False
        self.sent = []
        self.broken = False
        self.sensors = []
        self.peer = None
        self.calls = []

    def active(self, on):
        if self.broken:
            raise OSError(19)

    def irq(self, handler):
        self.interrupt = handler

    def gatts_register_services(self, services):
        return ((CHALLENGE, COMMAND, STATUS),)

    def gatts_read(self, handle):
        return self.values[handle]

    def gatts_write(self, handle, value):
        self.values[handle] = value

    def gap_advertise(self, interval_us, adv_data=None, resp_data=None, connectable=False):
        self.active(True)
        self.advert, self.connectable = adv_data, connectable
        if adv_data:
            assert max(len(adv_data), len(resp_data)) <= 31
            self.sent.append(adv_data[7:])

    def gap_disconnect(self, connection):
        if connection == CENTRAL[0]:
            self.interrupt(events.CENTRAL_DISCONNECT, CENTRAL)
        else:
            self.peer = None
            self.interrupt(events.PERIPHERAL_DISCONNECT, (connection, 1, bytes(6)))

    def gap_scan(self, duration_ms, *_):
        for sensor in self.sensors if duration_ms is not None else ():
            advert = b"\x02\x01\x06\x03\x03" + sensor.measures[0][0].to_bytes(2, "little")
            self.interrupt(events.SCAN_RESULT, (1, sensor.address, 0, sensor.rssi, advert))

    def gap_connect(self, kind, address=None, _ms=0):
        self.calls.append(address)
        self.peer = next((each for each in self.sensors if each.address == address), None)
        if self.peer:
            self.peer.configured = {}
            self.interrupt(events.PERIPHERAL_CONNECT, (self.peer.connection, kind, address))
        else:
            self.interrupt(events.PERIPHERAL_DISCONNECT, (0xFFFF, 0xFF, bytes(6)))

    def gattc_discover_services(self, connection):
        for at, (service, _) in enumerate(self._reach().measures, 1):
            self.interrupt(events.SERVICE_RESULT, (connection, at * 10, at * 10 + 9, service))
        self.interrupt(events.SERVICE_DONE, (connection, 0))

    def gattc_discover_characteristics(self, connection, start, end):
        uuid, properties = self._reach().measures[start // 10 - 1][1]
        for handle, each in ((start + 2, uuid), (start + 5, 0x2A36)):
            found = (connection, handle + 1, handle, properties, each)
            self.interrupt(events.CHARACTERISTIC_RESULT, found)
        self.interrupt(events.CHARACTERISTIC_DONE, (connection, 0))

    def gattc_discover_descriptors(self, connection, start, end):
        for handle in (start + 3, start + 6):
            self.interrupt(events.DESCRIPTOR_RESULT, (connection, handle, 0x2902))
        self.interrupt(events.DESCRIPTOR_DONE, (connection, 0))

    def gattc_write(self, connection, handle, value, mode):
        self._reach().configured[handle] = value
        self.interrupt(events.WRITE_DONE, (connection, handle, 0))

    def measure(self, sensor, frame, service=1):
        indicates = sensor.configured.get(service * 10 + 3) == b"\x02\x00"
        borrowed = bytearray(frame)
        told = (sensor.connection, service * 10 + 2, memoryview(borrowed))
        self.interrupt(events.INDICATE if indicates else events.NOTIFY, told)
        borrowed[:] = bytes(len(frame))

    def _reach(self):
        if not self.peer:
            raise OSError(128)
        return self.peer


class Rig:
    def __init__(self, board=None, tick_ms=50, **identity):
        self.board = board or Board()
        self.ble = Ble()
        self.identity = IDENTITY | identity
        self.tick_ms = tick_ms
        self.cipher = Cipher(KEY)
        self.boot()

    def boot(self):
        self.board.now = 0
        self.tag = Tag(self.identity, self.board, self.ble, uuid=lambda value: value)
        self.tag.start()

    def wait(self, seconds):
        """Returns what the large LED, the small one and the buzzer did meanwhile."""
        seen = set(), set(), set()
        for _ in range(round(seconds * 1000 / self.tick_ms)):
            self.board.now += self.tick_ms
            self.tag.tick()
            for values, value in zip(
                seen, (self.board.large, self.board.small, self.board.buzzing), strict=True
            ):
                values.add(value)
        return seen

    def push(self, seconds, times=1):
        for _ in range(times):
            self.board.down = True
            self.wait(seconds)
            self.board.down = False
            self.wait(0.2)

    def choose(self, category):
        self.push(2.3)
        self.push(0.2, times=button.CHOICES.index(category))
        self.push(4.3 if category == "black" else 1.8)

    def seal(self, command):
        return commands.seal(self.cipher, self.ble.values[CHALLENGE], os.urandom(4), command)

    def write(self, sealed):
        self.ble.values[COMMAND] = sealed
        self.ble.interrupt(events.GATTS_WRITE, (CENTRAL[0], COMMAND))
        self.wait(self.tick_ms / 1000)

    def tell(self, command):
        self.write(self.seal(command))

    def status(self):
        value = self.ble.values[STATUS]
        return [frames.unseal(self.cipher, value[at : at + 24]) for at in range(0, len(value), 24)]

    @property
    def state(self):
        return self.status()[0]

    def listen(self, seconds):
        self.ble.sent.clear()
        self.wait(seconds)
        return [frames.unseal(self.cipher, frame) for frame in self.ble.sent]
