"""The real firmware, bleak, gateway and server together. Only the radio is virtual."""

import json
from datetime import UTC, datetime, timedelta

import pytest
from bumble.att import Opcode

from exercise.radio.sensors import BloodPressureCuff, HeartRateMonitor, Oximeter, Thermometer
from tag_firmware import commands
from tag_firmware.frames import LENGTH, RESEAL_S
from tests.clients import event, moment, succeeded, triaged
from tests.servers import eventually


@pytest.fixture
def ward(radio, live_incident):
    return Ward(radio, live_incident)


class Ward:
    def __init__(self, radio, incident):
        self.radio, self.incident = radio, incident

    def worn_tags(self, count):
        """On victims, and bound: a gateway has to be running."""
        tags = [self.radio.tag(position_m=3 * n, prefix="XXAIR") for n in range(count)]
        self.incident.store(*(event("registered", tag.id) for tag in tags))
        eventually(lambda: all(tag.bound for tag in tags), "the tags to be bound")
        return tags

    def events(self, kind, tag):
        return [
            one
            for one in self.incident.journal()
            if one["kind"] == kind and tag.id in (one["victim"], one["data"].get("tag"))
        ]

    def triages(self, tag):
        return [one["data"]["category"] for one in self.events("triaged", tag)]

    def verdict(self, tag):
        victim = self.incident.victim(tag.id)
        return victim["category"], victim["conflict"]

    def reports(self, tag, condition):
        said = [one["data"] for one in self.events("tag_reported", tag)]
        return [data["present"] for data in said if data["condition"] == condition]

    def listed(self, tag):
        tags = succeeded(self.incident.client.get(f"{self.incident.path}/tags"))["tags"]
        return next(one for one in tags if one["id"] == tag.id)

    def ask(self, tag, errand):
        path = f"{self.incident.path}/tags/{tag.id}/errands"
        succeeded(self.incident.client.post(path, json={"errand": errand}))


def shows(tag, category):
    eventually(lambda: tag.led == category, f"the LED to be {category}")


def test_a_tag_and_the_app_keep_each_other_up_to_date(radio, ward):
    radio.gateway()
    [tag] = ward.worn_tags(1)

    with ward.incident.socket(after=0) as socket:
        tag.choose("yellow")
        arriving = (one for text in socket for one in json.loads(text).get("events", []))
        press = next(one for one in arriving if one["kind"] == "triaged")
    assert (press["victim"], press["author"]) == (tag.id, f"Tag {tag.id}")
    assert press["data"]["category"] == "yellow"

    ward.incident.store(triaged("red", tag.id, over=[press]))
    shows(tag, "red")
    tag.choose("black")
    eventually(lambda: ward.triages(tag) == ["yellow", "red", "black"])
    assert ward.verdict(tag) == ("black", False)

    beeps = tag.board.beeps
    ward.ask(tag, "find")
    eventually(lambda: tag.board.beeps > beeps + 1 and ward.listed(tag)["errand"] is None)

    tag.cut_strap()
    tag.set_battery(3600)
    tag.pass_time(3000)
    eventually(lambda: ward.reports(tag, "removed") == ward.reports(tag, "low_battery") == [True])


def test_each_kind_of_sensor_gives_vitals_and_a_strangers_beside_it_does_not(radio, ward):
    radio.gateway()
    measurements = [
        (HeartRateMonitor, [88], {"heart_rate": 88}),
        (Oximeter, [104, 93], {"heart_rate": 104, "spo2": 93}),
        (BloodPressureCuff, [118, 76], {"systolic": 118, "diastolic": 76}),
        (Thermometer, [36.4], {"temperature": 36.4}),
    ]
    worn = list(zip(ward.worn_tags(4), measurements, strict=True))
    sensors = [radio.sensor(kind, on=tag) for tag, (kind, *_) in worn]
    strangers = radio.sensor(Oximeter, position_m=1)

    for tag, _ in worn:
        ward.ask(tag, "link_sensor")
    eventually(lambda: all(sensor.subscribed for sensor in sensors))
    strangers.measure(40, 70)
    for sensor, (_, values, _) in zip(sensors, measurements, strict=True):
        sensor.measure(*values)

    for tag, (_, _, vitals) in worn:
        [measured] = eventually(lambda tag=tag: ward.events("measured", tag))
        assert measured["data"] == vitals
    assert not strangers.subscribed

    # The oximeter is switched off, carried to the last victim, and linked there.
    (first, _), (last, _), oximeter = worn[1], worn[3], sensors[1]
    first.switch_off()
    sensors[3].switch(on=False)
    oximeter.node.position_m = last.node.position_m
    ward.ask(last, "link_sensor")
    eventually(lambda: ward.listed(first)["sensor"] == "taken")
    first.reboot()
    eventually(lambda: not first.firmware.state().sensor_linked, "the first tag to let go")


def test_two_gateways_that_miss_a_third_of_all_advertisements_file_each_press_once(radio, ward):
    radio.air.loss = 0.3
    radio.gateway()
    radio.gateway()
    tags = ward.worn_tags(3)

    for tag in tags:
        tag.choose("green")
        tag.choose("red")

    for tag in tags:
        eventually(lambda tag=tag: len(ward.triages(tag)) >= 2)
        red = next(e for e in ward.events("triaged", tag) if e["data"]["category"] == "red")
        ward.incident.store(triaged("yellow", tag.id, over=[red]))
    for tag in tags:
        shows(tag, "yellow")
        assert sorted(ward.triages(tag)) == ["green", "red", "yellow"]
        assert ward.verdict(tag) == ("yellow", False)


def test_a_command_gets_through_although_the_link_breaks_before_or_after_it(radio, ward):
    radio.gateway()
    tags = ward.worn_tags(2)
    for tag, lost in zip(tags, [Opcode.ATT_WRITE_REQUEST, Opcode.ATT_WRITE_RESPONSE], strict=True):
        tag.node.drop_at = lost
        ward.incident.store(triaged("red", tag.id))

    for tag in tags:
        shows(tag, "red")
        assert tag.node.drop_at is None
        tag.choose("green")
    eventually(lambda: all(ward.verdict(tag) == ("green", False) for tag in tags))


def test_presses_made_out_of_range_survive_a_reboot_and_one_that_crossed_is_a_conflict(radio, ward):
    radio.gateway()
    alone, crossed = ward.worn_tags(2)
    for tag in (alone, crossed):
        tag.carry_away()

    for category in ("green", "yellow", "red"):
        alone.choose(category)
    alone.reboot()
    assert alone.led == "red"
    crossed.choose("green")
    ward.incident.store(triaged("red", crossed.id))
    for tag in (alone, crossed):
        tag.bring_back()

    eventually(lambda: len(ward.triages(alone)) == 3)
    assert ward.verdict(alone) == ("red", False)
    alone.choose("blue")
    eventually(lambda: ward.verdict(alone) == ("blue", False))

    shows(crossed, "red")
    assert ward.triages(crossed) == ["red", "green"]
    assert ward.verdict(crossed) == ("red", True)


def test_a_tag_that_reconnects_twenty_times_files_a_reading_once_and_then_its_silence(
    radio, ward, server
):
    radio.gateway()
    [tag] = ward.worn_tags(1)
    cuff = radio.sensor(BloodPressureCuff, on=tag)
    ward.ask(tag, "link_sensor")
    eventually(lambda: cuff.subscribed)
    cuff.measure(118, 76)
    [measured] = eventually(lambda: ward.events("measured", tag))

    tablet = radio.client(tag)
    for _ in range(20):
        tag.carry_away()
        tag.pass_time(RESEAL_S * 1000)
        tag.bring_back()
        tablet.connect()
        status = tablet.read_gatt_char(commands.STATUS)
        frames = [status[at : at + LENGTH].hex() for at in range(0, len(status), LENGTH)]
        report = {"sent_at": moment(), "frames": [{"frame": f, "at": moment()} for f in frames]}
        assert succeeded(radio.admin.post("/tags/reports", json=report))["refused"] == 0
    tag.carry_away()

    def silent():
        # Anew each time, since a report that was under way makes the tag heard again.
        with server.database() as database:
            earlier = datetime.now(UTC) - timedelta(minutes=2)
            stored = earlier.replace(tzinfo=None).isoformat(" ")
            database.execute("UPDATE tags_gateway SET listening_since = ?", [stored])
            database.execute(
                "UPDATE tags_wearable SET heard_at = ?,"
                " stored_use = json_set(stored_use, '$.paired_at', ?) WHERE id = ?",
                [stored, earlier.isoformat(), tag.id],
            )
        return ward.reports(tag, "silent")[-1:] == [True]

    eventually(silent)
    assert ward.events("measured", tag) == [measured]
    listed = ward.listed(tag)
    assert (listed["silent"], listed["vitals_at"]) == (True, measured["at"])

    tag.pass_time(RESEAL_S * 1000)
    tag.bring_back()
    eventually(lambda: ward.reports(tag, "silent")[-1] is False)
