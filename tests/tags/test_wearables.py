"""The server's side of wearable tags, with frames made by the codec and no radio."""

import itertools
import json
from datetime import timedelta

import pytest
from django.db import connection
from django.db.models import F
from django.test.utils import CaptureQueriesContext
from django.utils import timezone
from websockets.exceptions import ConnectionClosed
from websockets.sync.client import connect

from incidents import anonymising
from tag_firmware import commands, frames
from tags.models import Gateway, Wearable
from tags.wearable import watch
from tags.wearable.cipher import Cipher
from tags.wearable.use import Use
from tests.clients import event, moment, refusal, succeeded, triaged

CHALLENGE = bytes(range(8))


class Transmitter:
    """Seals what a test wants a tag to have said."""

    def __init__(self, admin, gateway, **new):
        identity = succeeded(admin.post("/tags", json=new), 201)
        self.admin, self.gateway, self.id, self.number = (
            admin,
            gateway,
            identity["id"],
            identity["number"],
        )
        self.cipher = Cipher(bytes.fromhex(identity["key"]))
        self.counters = itertools.count(1)

    def seal(self, content):
        return frames.seal(self.cipher, self.number, next(self.counters), content)

    def state(self, use=0, **state):
        return self.seal(frames.State(use=use, **state))

    def press(self, revision, category, over=0, age_s=0, use=0):
        press = frames.Press(use=use, revision=revision, category=category, over=over, age_s=age_s)
        return self.seal(press)

    def reading(self, kind, serial, first, second=frames.NO_VALUE, age_s=0):
        return self.seal(
            frames.Reading(kind, use=0, serial=serial, age_s=age_s, first=first, second=second)
        )

    def link(self, serial, age_s=0, sensor=0xC0FFEE01):
        return self.seal(frames.Link(use=0, serial=serial, age_s=age_s, sensor=sensor))

    def report(self, *sealed, at=0, clock=0):
        heard = [{"frame": frame.hex(), "at": moment(at + clock)} for frame in sealed]
        body = {"sent_at": moment(clock), "frames": heard, "adapter": "listening"}
        return succeeded(self.gateway.post("/tags/reports", json=body))

    def command(self):
        asked = {"number": self.number, "challenge": CHALLENGE.hex()}
        sealed = succeeded(self.gateway.post("/tags/commands", json=asked))["command"]
        return sealed and commands.unseal(self.cipher, CHALLENGE, bytes.fromhex(sealed))

    def info(self):
        [info] = [tag for tag in succeeded(self.admin.get("/tags"))["tags"] if tag["id"] == self.id]
        return info


@pytest.fixture
def gateway(caller):
    return caller("gateway")


@pytest.fixture
def fresh(admin, gateway):
    return Transmitter(admin, gateway, prefix="GREKB")


@pytest.fixture
def tag(fresh, incident):
    incident.store(event("registered", fresh.id))
    watch.pair_tags()
    fresh.report(fresh.state(bound=True))
    return fresh


def of_kind(incident, kind):
    return [entry for entry in incident.journal() if entry["kind"] == kind]


def reported(incident):
    return [
        (e["data"]["condition"], e["data"]["present"]) for e in of_kind(incident, "tag_reported")
    ]


def shown(incident, tag):
    victim = incident.victim(tag.id)
    return victim["category"], victim["conflict"]


def close(incident, closed=True):
    succeeded(incident.client.patch(incident.path, json={"closed": closed}))


def test_a_static_id_never_repeats_a_printed_one(admin, gateway):
    assert admin.post("/tags/print-runs", json={"count": 2, "prefix": "GREKB"}).status_code == 201

    assert Transmitter(admin, gateway).id == "GREKB000003"
    assert "key" not in json.dumps(succeeded(admin.get("/tags")))


def test_a_tag_with_dynamic_ids_gives_its_victim_the_time_and_its_address(admin, gateway, incident):
    tag = Transmitter(admin, gateway, mac="00:00:5e:00:53:af")
    incident.store(event("registered", "00005e0053af"))
    watch.pair_tags()
    tag.report(tag.state())

    started = "".join(f"{part:02}" for part in tag.command().started)
    [victim] = incident.victims()
    assert victim["tags"] == [f"{started}00005E0053AF", "00005E0053AF"]
    assert started[:4] == f"{timezone.now():%y%m}"
    assert "already the tag" in refusal(admin.post("/tags", json={"mac": "00005E0053AF"}), 409)


def test_a_press_is_one_event_at_its_own_time_however_often_it_is_heard(incident, tag):
    press = tag.press(1, "red", age_s=600)

    tag.report(press, clock=3 * 3600)
    again = tag.report(press, tag.press(1, "red", age_s=615))

    [entry] = of_kind(incident, "triaged")
    assert (again["taken"], again["stale"]) == (0, 2)
    assert (entry["author"], entry["data"]["category"]) == (f"Tag {tag.id}", "red")
    assert moment(-630)[:19] < entry["at"][:19] < moment(-590)[:19]


def test_presses_made_out_of_range_all_arrive_in_any_order(incident, tag):
    first, second, third = tag.press(1, "red"), tag.press(2, "yellow"), tag.press(3, "green")

    for frame in (tag.state(category="green", revision=3, bound=True), third, first, second):
        tag.report(frame)

    assert len(of_kind(incident, "triaged")) == 3
    assert shown(incident, tag) == ("green", False)
    assert tag.command() is None


def test_no_altered_forged_or_replayed_frame_changes_anything(incident, tag):
    old, real = tag.state(battery=90, bound=True), tag.press(1, "black")
    tag.report(tag.state(battery=50, bound=True))
    before = tag.info(), incident.journal()
    altered = [
        (int.from_bytes(real) ^ 1 << bit).to_bytes(frames.LENGTH) for bit in range(8 * len(real))
    ]
    forged = frames.seal(Cipher(bytes(16)), tag.number, 999, frames.State(use=0, removed=True))

    receipt = tag.report(*altered, forged, real[:-1], b"", old)

    assert (receipt["taken"], receipt["stale"], receipt["refused"]) == (0, 1, len(altered) + 3)
    assert (tag.info(), incident.journal()) == before


def test_a_repeat_does_not_make_a_tag_seem_heard(tag):
    frame = tag.state(bound=True)
    tag.report(frame)
    Wearable.objects.update(heard_at=timezone.now() - timedelta(minutes=2))

    tag.report(frame)

    assert tag.info()["silent"]


def test_a_press_replaces_what_the_led_showed(incident, tag):
    incident.store(triaged("red", tag.id))
    assert tag.report()["waiting"] == [tag.number]
    show = tag.command()
    assert (show.category, show.revision) == ("red", 0)
    assert tag.report(tag.state(category="red", showing=show.serial, bound=True))["waiting"] == []

    tag.report(tag.press(1, "green", over=show.serial))

    assert shown(incident, tag) == ("green", False)


def test_a_press_and_a_change_that_cross_are_a_conflict(incident, tag):
    tag.report(tag.press(1, "yellow"), tag.state(category="yellow", revision=1, bound=True))
    incident.store(triaged("red", tag.id, over=of_kind(incident, "triaged")))
    late = tag.command()

    tag.report(tag.state(category="green", revision=2, bound=True))
    assert tag.command() is None, "the press itself has not been heard"
    tag.report(tag.press(2, "green"))

    assert shown(incident, tag) == ("red", True)
    assert (late.revision, tag.command().revision, tag.command().category) == (1, 2, "red")


def test_a_press_on_a_conflict_answers_only_the_side_that_the_led_shows(incident, tag):
    incident.store(triaged("red", tag.id), triaged("yellow", tag.id))

    tag.report(tag.press(1, "green", over=tag.command().serial))

    assert shown(incident, tag) == ("yellow", True)


def test_the_led_follows_a_linked_victim_and_goes_white_when_the_triage_is_undone(incident, fresh):
    triage = triaged("yellow", "PAPER1")
    incident.store(triage, event("linked", "PAPER1", tag=fresh.id))
    watch.pair_tags()
    fresh.report(fresh.state(bound=True))
    show = fresh.command()
    fresh.report(fresh.state(category="yellow", showing=show.serial, bound=True))

    incident.store(event("retracted", "PAPER1", event=triage["id"]))

    assert (show.category, fresh.command().category) == ("yellow", "white")


def test_a_press_in_no_incident_waits_in_the_inbox(admin, incident, fresh):
    fresh.report(fresh.press(1, "red"), fresh.state(category="red", revision=1, removed=True))
    assert (fresh.info()["readiness"], incident.victims()) == ("inbox", [])
    assert fresh.command() is None

    succeeded(admin.post(f"/tags/{fresh.id}/incident", json={"incident_id": incident.id}))

    assert shown(incident, fresh) == ("red", False)
    assert reported(incident) == [("paired", True), ("removed", True)]


def test_undoing_a_scan_frees_the_tag_for_the_right_incident(admin, incident, tag):
    [registered] = of_kind(incident, "registered")
    right = admin.open_incident("The right one")
    right.store(triaged("red", tag.id))
    watch.pair_tags()

    incident.store(event("retracted", tag.id, event=registered["id"]))
    watch.pair_tags()

    assert tag.info()["incident_id"] == right.id
    assert reported(right) == [("taken", True), ("taken", False), ("paired", True)]
    assert incident.victims() == []


def test_a_tag_is_reset_only_after_its_operation_and_never_used_in_it_again(admin, incident, tag):
    tag.report(tag.state(category="red", revision=1, bound=True))
    assert "until Bus crash is closed" in refusal(admin.post(f"/tags/{tag.id}/reset"), 409)
    assert "until Bus crash is closed" in refusal(admin.delete(f"/tags/{tag.id}"), 409)
    close(incident)
    assert succeeded(admin.post(f"/tags/{tag.id}/reset"))["readiness"] == "resetting"
    assert tag.command() is None, "its press would be lost"
    old_press = tag.press(1, "red")
    tag.report(old_press)
    assert isinstance(tag.command(), commands.Reset)

    tag.report(tag.state(use=1))
    tag.report(old_press)
    assert tag.info()["readiness"] == "ready"
    close(incident, False)
    incident.store(event("noted", tag.id, text="Found again"))
    watch.pair_tags()
    tag.report(tag.press(1, "green", use=1))

    assert shown(incident, tag) == ("red", False)
    assert reported(incident)[-1] == ("taken", True)
    assigned = admin.post(f"/tags/{tag.id}/incident", json={"incident_id": incident.id})
    assert "already used" in refusal(assigned, 409)


def test_a_press_calls_off_a_reset_that_was_asked_for_before_it(admin, fresh):
    fresh.report(fresh.state())
    succeeded(admin.post(f"/tags/{fresh.id}/reset"))

    fresh.report(fresh.press(1, "red"), fresh.state(category="red", revision=1))

    assert (fresh.info()["readiness"], fresh.command()) == ("inbox", None)


def test_a_sensor_is_taken_from_the_tag_that_had_it_even_when_that_is_heard_late(
    admin, gateway, incident, tag
):
    other, bystander = Transmitter(admin, gateway), Transmitter(admin, gateway)
    incident.store(event("measured", tag.id, resp_rate=18))
    bystander.report(bystander.link(1, sensor=0xC0FFEE02), at=-500)
    tag.report(tag.link(1), tag.reading(frames.PULSE, 1, 80), at=-600)
    tag.report(tag.state(bound=True, sensor_linked=True), tag.reading(frames.PULSE, 2, 140, 85))

    other.report(other.state(sensor_linked=True), other.link(7, age_s=120))
    receipt = tag.report(tag.link(1, age_s=600), tag.reading(frames.PULSE, 3, 160))

    vitals = incident.victim(tag.id)["vitals"]
    assert (vitals["heart_rate"], vitals["spo2"], vitals["resp_rate"]) == (80, None, 18)
    assert (tag.info()["sensor"], tag.info()["vitals"]["heart_rate"]) == ("taken", None)
    assert (receipt["waiting"], vars(tag.command())) == ([tag.number], {"use": 0, "link": 1})
    assert other.command() is None

    tag.report(tag.link(2), tag.reading(frames.PULSE, 4, 82))
    assert incident.victim(tag.id)["vitals"]["heart_rate"] == 82
    assert (tag.command(), other.command().link) == (None, 7)


@pytest.mark.parametrize("age_s", [10, frames.UNKNOWN_AGE])
def test_where_it_is_unclear_who_linked_a_sensor_last_neither_keeps_it(admin, gateway, tag, age_s):
    other = Transmitter(admin, gateway)

    tag.report(tag.link(1), other.link(1, age_s))

    assert [tag.info()["sensor"], other.info()["sensor"]] == ["taken", "taken"]


def test_a_disputed_sensor_costs_no_readings_of_the_one_before_it(admin, gateway, incident, tag):
    other = Transmitter(admin, gateway)
    other.report(other.link(1), at=-900)
    tag.report(tag.link(1, sensor=0xC0FFEE02), tag.reading(frames.PRESSURE, 1, 90, 60), at=-600)
    tag.report(tag.link(1, age_s=300, sensor=0xC0FFEE02), at=-300)

    tag.report(tag.reading(frames.PULSE, 2, 140), tag.link(2, frames.UNKNOWN_AGE))

    vitals = incident.victim(tag.id)["vitals"]
    assert (vitals["systolic"], vitals["heart_rate"], tag.info()["sensor"]) == (90, None, "taken")


def test_only_readings_that_mean_a_change_enter_the_journal_and_each_once(incident, tag):
    backlog = enumerate([80, 84, 89, 120, 0])
    tag.report(*(tag.reading(frames.PULSE, serial, pulse, 97) for serial, pulse in backlog))
    for age_s in (0, 15, 30):
        tag.report(tag.reading(frames.PRESSURE, 7, 120, 80, age_s))
    tag.report(tag.reading(frames.PRESSURE, 8, 120, 80))
    tag.report(tag.reading(frames.TEMPERATURE, 1, 9000), tag.reading(frames.TEMPERATURE, 2, 3655))

    assert [entry["data"] for entry in of_kind(incident, "measured")] == [
        *({"heart_rate": pulse, "spo2": 97} for pulse in (80, 120, 0)),
        *[{"systolic": 120, "diastolic": 80}] * 2,
        {"temperature": 36.55},
    ]
    close(incident)
    anonymising.anonymise(incident.id)
    tag.report(tag.reading(frames.PULSE, 9, 70))
    assert set(tag.info()["vitals"].values()) == {None}


def test_an_errand_is_offered_until_the_tag_has_done_it(incident, tag):
    path = f"{incident.path}/tags/{tag.id}/errands"
    assert succeeded(incident.client.post(path, json={"errand": "find"}))["errand"] == "find"
    errand = tag.command()

    tag.report(tag.state(errand=errand.serial, bound=True))

    assert (errand.what, tag.command(), tag.info()["errand"]) == ("find", None, None)
    elsewhere = incident.client.open_incident()
    refusal(
        incident.client.post(f"{elsewhere.path}/tags/{tag.id}/errands", json={"errand": "find"}),
        404,
    )


def test_a_silent_tag_is_reported_once_and_a_missing_gateway_in_its_place(incident, tag):
    long_ago = timezone.now() - timedelta(minutes=2)
    wearable = Wearable.objects.get()
    wearable.heard_at = wearable.use.paired_at = long_ago
    wearable.save()

    def tick():
        for _ in range(2):
            watch.notice_silence()
            watch.notice_missing_gateway()
        return reported(incident)[1:]

    assert tick() == [], "the gateway has only just begun to listen"
    Gateway.objects.update(heard_at=long_ago, listening_since=long_ago)
    assert tick() == [("no_gateway", True)]
    tag.report()
    assert tick()[1:] == [("no_gateway", False)]
    Gateway.objects.update(listening_since=F("listening_since") - timedelta(minutes=2))
    assert tick()[2:] == [("silent", True)]
    tag.report(tag.state(bound=True, low_battery=True))
    assert tick()[3:] == [("silent", False), ("low_battery", True)]


@pytest.mark.parametrize(
    ("state", "readiness"),
    [({}, "ready"), ({"battery": 79}, "charge"), ({"faults": 2}, "faulty")],
)
def test_the_inventory_says_whether_a_tag_is_ready(fresh, state, readiness):
    assert fresh.info()["readiness"] == "unheard"

    fresh.report(fresh.state(**state))

    assert fresh.info()["readiness"] == readiness


def test_a_board_sends_all_then_changes_and_closes_on_revocation(server, server_admin):
    kept, retired = (Transmitter(server_admin, server_admin) for _ in range(2))
    officer = server_admin.add_account("meo")
    headers = {"Authorization": f"Bearer {officer['token']}"}
    address = server.url.replace("http", "ws") + "/ws/v1/tags"

    with connect(address, additional_headers=headers, proxy=None) as socket:

        def until(found):
            while not found(message := json.loads(socket.recv(60))):
                pass
            return message

        first = until(bool)
        kept.report(kept.state(battery=42))
        changed = until(lambda m: any(tag["battery"] == 42 for tag in m["rows"]["tags"]))
        succeeded(server_admin.delete(f"/tags/{retired.id}"))
        until(lambda message: retired.id in message["gone"]["tags"])
        succeeded(server_admin.delete(f"/tokens/{officer['token_id']}"))
        with pytest.raises(ConnectionClosed) as closed:
            until(lambda _: False)

    assert first["whole"]
    assert {kept.id, retired.id} <= {tag["id"] for tag in first["rows"]["tags"]}
    assert retired.id not in {tag["id"] for tag in changed["rows"]["tags"]}
    assert closed.value.rcvd.code == 4401


def test_a_led_that_is_wrong_comes_before_tags_that_are_only_to_be_bound(admin, gateway, incident):
    first, urgent, last = tags = [Transmitter(admin, gateway, prefix="GREKB") for _ in range(3)]
    incident.store(*(event("registered", tag.id) for tag in tags), triaged("red", urgent.id))
    watch.pair_tags()

    waiting = first.report(*(tag.state() for tag in tags))["waiting"]

    assert waiting[0] == urgent.number
    assert set(waiting[1:]) == {first.number, last.number}


def test_the_led_is_not_said_to_show_what_a_press_has_since_put_out(incident, tag):
    tag.report(tag.press(1, "red"), tag.state(category="red", revision=1, bound=True))

    tag.report(tag.press(2, "green"))

    assert tag.info()["led"] == "green"


def test_reopening_an_incident_calls_off_the_reset_of_its_victims_tags(admin, incident, tag):
    close(incident)
    succeeded(admin.post(f"/tags/{tag.id}/reset"))

    close(incident, False)

    assert (tag.info()["readiness"], tag.command()) == ("in_use", None)
    close(incident)
    assert (tag.info()["readiness"], tag.command()) == ("spent", None)


def test_a_late_record_from_before_a_reset_does_not_claim_the_tag(incident, fresh):
    fresh.report(fresh.state())
    fresh.report(fresh.state(use=1))

    incident.store(triaged("black", fresh.id, at=moment(-3600)))
    watch.pair_tags()

    assert fresh.info()["readiness"] == "ready"


def test_a_tag_reset_unknown_to_a_restored_server_can_still_serve(admin, incident, fresh):
    fresh.report(fresh.state(), at=-3600)
    incident.store(event("registered", fresh.id, at=moment(-5)))
    watch.pair_tags()

    fresh.report(fresh.state(use=2), fresh.press(1, "red", use=2))

    assert reported(incident) == [("paired", True), ("paired", False)]
    assert fresh.info()["readiness"] == "inbox"
    succeeded(admin.post(f"/tags/{fresh.id}/incident", json={"incident_id": incident.id}))
    assert shown(incident, fresh) == ("red", False)


def test_a_press_is_filed_although_the_same_report_tells_of_a_reset(incident, tag):
    tag.report(tag.press(1, "red"), tag.state(use=1), tag.press(1, "green", use=1))

    assert shown(incident, tag) == ("red", False)
    assert tag.info()["readiness"] == "inbox"


def test_tags_with_nothing_due_cost_no_query_each_and_no_report_loads_them(
    admin, gateway, incident, monkeypatch
):
    pressed, lit, linked, undone, boxed = (
        Transmitter(admin, gateway, prefix="GREKB") for _ in range(5)
    )
    mistake, other = event("registered", undone.id), admin.open_incident()
    incident.store(
        event("registered", pressed.id),
        triaged("red", lit.id),
        event("linked", "PAPER1", tag=linked.id),
        mistake,
    )
    incident.store(event("retracted", undone.id, event=mistake["id"]))
    other.store(event("registered", pressed.id))
    watch.pair_tags()
    lit.report(lit.state(bound=True), linked.state(bound=True), undone.state(), boxed.state())
    lit.report(lit.state(category="red", showing=lit.command().serial, bound=True))
    lit.report(pressed.press(1, "red"), pressed.state(category="red", revision=1, bound=True))

    with CaptureQueriesContext(connection) as queries:
        watch.pair_tags()
    monkeypatch.setattr(Use, "model_validate", lambda _: pytest.fail("a tag was loaded"))

    assert len(queries) == 4
    assert lit.report()["waiting"] == []


def test_the_timers_only_look_whether_there_are_tags_on_a_server_with_none(incident):
    with CaptureQueriesContext(connection) as queries:
        watch.pair_tags()
        watch.notice_silence()
        watch.notice_missing_gateway()

    assert ["JOIN" in query["sql"] for query in queries] == [False] * 3


def test_a_press_on_a_tag_that_nobody_reset_does_not_retriage_its_last_victim(admin, incident, tag):
    close(incident)
    admin.open_incident("The next one").store(event("registered", tag.id))
    watch.pair_tags()

    tag.report(tag.press(1, "black", age_s=600), tag.press(2, "red"))
    tag.report(tag.state(category="red", revision=2, bound=True))

    assert shown(incident, tag) == ("black", False)
    assert tag.command() is None, "the last victim's colour would be put on this one"
