import pytest

from tag_firmware import events, frames, signals
from tag_firmware.commands import Errand, Release, Reset
from tests.tag_firmware.rig import Rig, Sensor

NOTIFIES, INDICATES = 0x10, 0x20
STRAP = {0x180D: (0x2A37, NOTIFIES)}
OXIMETER = {0x1822: (0x2A5F, NOTIFIES)}
CUFF = {0x1810: (0x2A35, INDICATES)}
THERMOMETER = {0x1809: (0x2A1C, INDICATES)}
SPEAKER = {0x110B: (0x2A37, NOTIFIES)}


def linked(*sensors):
    rig = Rig()
    rig.ble.sensors = list(sensors)
    rig.tell(Errand(0, 1, "link_sensor"))
    rig.wait(5)
    return rig


def readings(rig):
    measured = [each for each in rig.status() if isinstance(each, frames.Reading)]
    return {each.kind: (each.first, each.second) for each in measured}


def links(rig):
    return [(each.serial, each.sensor) for each in rig.status() if each.kind == frames.LINK]


def test_only_the_nearest_sensor_is_linked_and_read():
    far, near = Sensor(1, -60, OXIMETER), Sensor(2, -45, OXIMETER)
    rig = linked(far, near, Sensor(3, -30, SPEAKER))
    assert (rig.state.sensor_linked, rig.state.sensor_connected) == (True, True)
    rig.ble.measure(far, bytes.fromhex("00 5000 9600"))
    rig.wait(1)
    assert readings(rig) == {}
    rig.ble.measure(near, bytes.fromhex("00 6100 4800"))
    rig.wait(1)
    assert readings(rig) == {frames.PULSE: (72, 97)}

    rig.ble.sensors = [far]
    rig.ble.gap_disconnect(near.connection)
    rig.wait(60)
    assert (rig.state.sensor_linked, rig.state.sensor_connected) == (True, False)
    assert set(rig.ble.calls) == {near.address}
    assert len(rig.ble.calls) < 8


@pytest.mark.parametrize("strengths", [[], [-80], [-50, -54]])
def test_with_no_sensor_clearly_nearest_none_is_linked(strengths):
    rig = Rig()
    rig.ble.sensors = [Sensor(at, rssi, STRAP) for at, rssi in enumerate(strengths)]
    rig.tell(Errand(0, 1, "link_sensor"))
    rig.wait(3.1)
    assert rig.wait(1)[1] == {signals.ORANGE}
    assert (rig.state.sensor_linked, rig.ble.calls) == (False, [])


def test_five_taps_and_a_hold_link_a_sensor_and_choose_nothing():
    rig = Rig()
    rig.ble.sensors = [Sensor(1, -40, STRAP)]
    rig.push(0.2, times=5)
    rig.push(2.3)
    assert rig.wait(5)[0] == {(255, 255, 255)}
    assert rig.state.sensor_connected


def test_a_monitor_with_several_services_is_heard_in_each_and_all_get_their_turn():
    monitor = Sensor(1, -40, CUFF | THERMOMETER | OXIMETER | STRAP)
    rig = linked(monitor)
    assert monitor.configured == {13: b"\2\0", 23: b"\2\0", 33: b"\1\0", 43: b"\1\0"}
    for service, frame in enumerate(["00 7800 5000", "00 6e0100ff", "00 6100 4800", "00 49"], 1):
        rig.ble.measure(monitor, bytes.fromhex(frame), service)
    assert {content.kind for content in rig.listen(10)} == {0, 2, 3, 4, 5}
    assert readings(rig) == {
        frames.PRESSURE: (120, 80),
        frames.TEMPERATURE: (3660, frames.NO_VALUE),
        frames.PULSE: (72, 97),
    }


def test_a_stream_is_thinned_and_its_last_value_keeps_its_serial_as_it_ages():
    strap = Sensor(1, -40, STRAP)
    rig = linked(strap)
    serials = set()
    for pulse in range(60, 80):
        rig.ble.measure(strap, bytes([0, pulse]))
        rig.wait(1)
        serials.add(rig.status()[1].serial)
    assert len(serials) == 4
    rig.wait(1)
    last = rig.status()[1]
    rig.wait(60)
    assert (rig.status()[1].first, rig.status()[1].serial) == (79, last.serial)
    assert rig.status()[1].age_s > 45


def test_the_link_outlasts_twenty_drops_one_in_mid_discovery_and_a_power_cut():
    strap = Sensor(1, -40, STRAP)
    rig = linked(strap)
    for ticks in range(20):
        rig.ble.gap_disconnect(strap.connection)
        while not rig.ble.peer:
            rig.wait(0.05)
        rig.wait(0.05 * ticks)
    assert rig.tag.state().sensor_connected
    rig.boot()
    rig.wait(2)
    assert rig.state.sensor_connected
    assert (links(rig), rig.status()[1].age_s) == ([(1, 1)], frames.UNKNOWN_AGE)


def test_a_late_release_does_not_undo_a_newer_link():
    rig = linked(Sensor(1, -40, STRAP))
    rig.ble.sensors = [Sensor(2, -40, STRAP)]
    rig.tell(Errand(0, 2, "link_sensor"))
    rig.wait(5)
    rig.tell(Release(0, 1))
    assert (links(rig), rig.state.sensor_connected) == ([(2, 2)], True)


@pytest.mark.parametrize("command", [Errand(0, 2, "unlink_sensor"), Release(0, 1), Reset(0, 0)])
def test_a_sensor_that_is_let_go_takes_its_readings_with_it(command):
    strap = Sensor(1, -40, STRAP)
    rig = linked(strap)
    for _ in range(2):
        rig.ble.measure(strap, b"\0\x48")
        rig.wait(1)
    rig.tell(command)
    rig.ble.measure(strap, b"\0\x48")
    rig.wait(10)
    assert (rig.status()[1:], rig.state.sensor_linked, rig.ble.peer) == ([], False, None)


def test_a_flood_of_adverts_neither_fills_the_heap_nor_hides_a_disconnection():
    queue = events.Events(int, [])
    for _ in range(1000):
        queue.interrupt(events.SCAN_RESULT, (0, bytes(6), 0, -50, bytes(31)))
    queue.interrupt(events.PERIPHERAL_DISCONNECT, (1, 0, bytes(6)))
    assert len(queue.waiting) == events.MOST_WAITING + 1
