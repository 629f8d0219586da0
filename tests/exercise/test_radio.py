"""The virtual radio must be no kinder than a real one."""

import asyncio
import functools

import pytest
from bleak import BleakClient, BleakError, BleakScanner
from bleak.uuids import normalize_uuid_16
from bumble.att import Opcode

from exercise.radio import adapter
from exercise.radio.air import RANGE_M, Advert, Air
from exercise.radio.bluetooth import BLE, UUID
from exercise.radio.node import MOST_CONNECTIONS, Node
from exercise.radio.sensors import BloodPressureCuff, Oximeter

READ, WRITE = 0x02, 0x08
READABLE, WRITABLE = normalize_uuid_16(0xFFF1), normalize_uuid_16(0xFFF2)
FRAME = b"\x05\xff\xff\xff\x01\x02"


def on_a_loop(test):
    @functools.wraps(test)
    def run(**fixtures):
        asyncio.run(test(**fixtures))

    return run


class Peripheral:
    @classmethod
    async def on(cls, air):
        self = cls()
        self.node = await Node.on(air)
        self.ble = BLE(self.node)
        self.ble.active(True)
        service = (UUID(0xFFF0), [(UUID(0xFFF1), READ), (UUID(0xFFF2), WRITE)])
        [[self.readable, self.writable]] = self.ble.gatts_register_services([service])
        self.ble.gap_advertise(20_000, FRAME)
        return self


def client_of(peer, node, **options):
    return BleakClient(peer.node.mac, **adapter.client_options(node), **options)


@on_a_loop
async def test_bleak_finds_a_peripheral_and_is_held_to_its_permissions_and_buffers():
    air = Air()
    node, peer = await Node.on(air), await Peripheral.on(air)
    peer.ble.gatts_write(peer.readable, bytes(range(256)) * 2)

    async with BleakScanner(**adapter.scanner_options(node)) as scanner:
        device, advert = await anext(scanner.advertisement_data())
    assert advert.manufacturer_data == {0xFFFF: b"\x01\x02"}

    async with BleakClient(device, **adapter.client_options(node)) as client:
        assert await client.read_gatt_char(READABLE) == bytes(range(256)) * 2
        await client.write_gatt_char(WRITABLE, bytes(25), response=True)
        assert peer.ble.gatts_read(peer.writable) == bytes(20)
        with pytest.raises(BleakError, match="Read Not Permitted"):
            await client.read_gatt_char(WRITABLE)
        with pytest.raises(BleakError, match="Write Not Permitted"):
            await client.write_gatt_char(READABLE, b"x", response=True)
    assert not peer.node.peers
    with pytest.raises(OSError, match="holds 31 bytes, not 32"):
        peer.ble.gap_advertise(20_000, bytes(32))


@on_a_loop
async def test_the_same_seed_loses_the_same_advertisements():
    async def heard():
        air, numbers = Air(seed=7, loss=0.3), []
        sender, listener = await Node.on(air), await Node.on(air)
        listener.scan(lambda _, advert, rssi: numbers.append(advert.data[0]))
        for number in range(200):
            air.broadcast(sender, Advert(bytes([number])))
        return numbers

    first = await heard()
    assert first == await heard()
    assert 120 < len(first) < 160


@on_a_loop
async def test_an_adapter_has_one_attempt_at_a_time_and_few_connections():
    air = Air()
    node = await Node.on(air)
    absent, *peers = [await Peripheral.on(air) for _ in range(MOST_CONNECTIONS + 2)]
    absent.node.position_m = 2 * RANGE_M

    attempt = asyncio.create_task(client_of(absent, node, timeout=0.1).connect())
    await asyncio.sleep(0)
    with pytest.raises(BleakError, match="in progress"):
        await client_of(peers[0], node).connect()
    with pytest.raises(TimeoutError):
        await attempt

    for peer in peers[:-1]:
        await client_of(peer, node).connect()
    with pytest.raises(BleakError, match="connections at most"):
        await client_of(peers[-1], node).connect()


@pytest.mark.parametrize(
    ("lost", "stored"), [(Opcode.ATT_WRITE_REQUEST, b""), (Opcode.ATT_WRITE_RESPONSE, b"x")]
)
@on_a_loop
async def test_a_link_can_break_on_either_side_of_a_write(lost, stored):
    air, gone = Air(), asyncio.Event()
    node, peer = await Node.on(air), await Peripheral.on(air)
    peer.node.drop_at = lost

    async with client_of(peer, node, disconnected_callback=lambda _: gone.set()) as client:
        with pytest.raises(BleakError, match="Not connected"):
            await client.write_gatt_char(WRITABLE, b"x", response=True)

    assert gone.is_set()
    assert peer.ble.gatts_read(peer.writable) == stored
    assert not peer.node.peers


@pytest.mark.parametrize(
    ("kind", "values", "sent"),
    [(Oximeter, (72, None), "00ff074800"), (BloodPressureCuff, (120, 90), "0078005a006400")],
)
@on_a_loop
async def test_a_sensor_sends_its_measurement_to_its_subscriber(kind, values, sent):
    air, received = Air(), asyncio.Queue()
    node, sensor = await Node.on(air), await kind.at(air)

    async with client_of(sensor, node) as client:
        measurement = normalize_uuid_16(kind.characteristic)
        await client.start_notify(measurement, lambda _, value: received.put_nowait(value))
        sensor.measure(*values)
        assert (await received.get()).hex() == sent
