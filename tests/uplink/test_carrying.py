import errno
import json
import math
import uuid
from datetime import datetime
from http.client import HTTPResponse

import pytest
from django.db import OperationalError

from incidents import anonymising
from incidents.models import Incident as IncidentRow
from tests.browser import tours
from tests.browser.network import Request, answer
from tests.clients import event, moment, refusal, succeeded, triaged
from tests.triage.test_photos import photo
from tests.uplink.pairs import Pair, entry, link_of, travelled
from triage.models import Photo
from uplink import holding
from uplink.holding import Overtaken
from webapi import room
from webapi.errors import Conflict


def sent_through(network):
    """The ids of the events that are posted from now on."""
    ids = []

    def watch(request):
        ids.extend(e["id"] for e in json.loads(request.raw.partition(b"\r\n\r\n")[2])["events"])
        return request.deliver()

    network.on(r"^POST \S+/events", watch)
    return ids


def rewriting(change):
    """Headquarters' own answer, changed on its way."""

    def handler(request: Request):
        with request.connect() as upstream, HTTPResponse(upstream) as response:
            response.begin()
            body = json.load(response)
        change(body)
        return answer(200, json.dumps(body), "application/json")

    return handler


def test_an_offered_exercise_arrives_with_its_id_isans_authors_and_both_times(
    admin, server_admin, network
):
    ours = admin.open_incident("Drill", exercise=True)
    ours.store(triaged("red", at=moment(7200)), sent_at=moment(7300))
    pair = Pair(admin, server_admin, network, ours.id)

    assert pair.settle()["state"] == "level"
    for field in ("name", "exercise", "isans", "opened_at", "counts"):
        assert pair.there.summary()[field] == ours.summary()[field]
    assert travelled(pair.there) == travelled(ours)
    assert pair.there.journal()[0]["relayed_by"] == "Scene North"
    for side in (pair.here, pair.there):
        assert "uplink" in refusal(side.client.patch(side.path, json={"exercise": False}), 409)


def test_nothing_is_sent_back_or_twice(pair):
    sent, ours = sent_through(pair.network), [triaged("red"), triaged("green", "B2")]
    pair.there.store(triaged("yellow", "C3"))
    pair.here.store(ours[0])
    pair.events._report(pair.hold.read())
    pair.events._fetch()  # While one of our own still waits.
    pair.here.store(ours[1])

    assert pair.state["events_out"] == 2
    pair.settle()
    assert sent == [one["id"] for one in ours]
    assert pair.here.victims() == pair.there.victims()


@pytest.mark.parametrize(
    "forged",
    [
        lambda _: answer(200, "<html>Accept our terms</html>"),
        lambda _: answer(200, '{"results": [], "events": []}', "application/json"),
        lambda _: b"HTTP/1.1 302 -\r\nLocation: /portal\r\nContent-Length: 0\r\n\r\n",
        lambda _: answer(502, "Bad gateway"),
        lambda _: answer(200, " " * 5000),
        lambda request: request.deliver()[:-9],
        lambda request: request.deliver()[:0],
    ],
    ids=["portal", "other JSON", "redirect", "proxy", "too large", "cut short", "lost"],
)
def test_what_is_not_headquarters_whole_answer_moves_no_cursor(pair, forged, monkeypatch):
    monkeypatch.setattr("uplink.line.MOST_ANSWER_BYTES", 4096)
    pair.there.store(triaged("green", "B2"))
    for method in ("GET", "POST"):
        pair.network.rules = {f"^{method}": forged}
        if method == "POST":
            pair.here.store(triaged("red"))

        assert pair.round() is None
        assert pair.cursors == (0, 0)
        assert pair.state["state"] == "cut"

    pair.network.heal()
    assert pair.settle()["state"] == "level"
    assert len(pair.here.journal()) == len(pair.there.journal()) == 2


def test_an_event_that_either_side_refuses_is_shown_blocks_nothing_and_can_be_tried_again(pair):
    clash, later = str(uuid.uuid4()), triaged("red", "B2")
    pair.there.store(event("noted", text="From a newer version"), triaged("green", "C3"))
    pair.network.on("^GET", rewriting(lambda page: page["events"][0].update(kind="x-rayed", new=1)))
    pair.round()
    pair.network.heal()
    pair.there.store(event("noted", id=clash, text="One thing"))
    pair.here.store(event("noted", id=clash, text="Another"), later)

    state = pair.settle()
    assert [r["kind"] for r in state["refusals"]] == ["x-rayed", "noted"]
    assert "does not know x-rayed" in state["refusals"][0]["cause"]
    assert pair.here.summary()["counts"] == pair.there.summary()["counts"]
    assert link_of(pair.there)["scenes"][0]["refused"] == 2

    succeeded(pair.here.client.post(f"{pair.here.path}/uplink/resend"))
    with pytest.raises(Overtaken):
        pair.round()
    pair.start()
    assert [r["event"] for r in pair.settle()["refusals"]] == [clash]


def test_three_servers_end_with_an_events_earliest_time_and_sockets_hear_of_it(pair):
    wrong, right = event("described", name="Ana"), event("described", at=moment(-30), name="Anna")
    pair.here.store(wrong, right)
    pair.settle()
    assert pair.there.victim()["name"] == "Ana"

    with pair.there.socket() as socket:
        earlier = entry("described", id=wrong["id"], data=wrong["data"], at=moment(-60))
        assert pair.another_scene().results(earlier)[0]["status"] == "duplicate"
        assert json.loads(socket.recv(60))["victims"][0]["name"] == "Anna"
    pair.settle()

    assert pair.here.victims() == pair.there.victims()
    assert travelled(pair.here) == travelled(pair.there)
    [retiming] = [e["data"] for e in pair.here.journal() if e["kind"] == "retimed"]
    assert datetime.fromisoformat(retiming["was"]) == datetime.fromisoformat(wrong["at"])


def test_a_scenes_fast_clock_is_shown_and_puts_nothing_into_headquarters_far_future(pair):
    ahead = [entry("described", data={"name": n}, at=moment(3600 + i)) for i, n in enumerate("AB")]
    pair.another_scene().store(*ahead, entry("registered", at=(near := moment(5))))
    pair.network.on("^PUT", rewriting(lambda standing: standing.update(now=moment(-3600))))

    assert pair.settle()["clock_offset_s"] == pytest.approx(-3600, abs=60)
    assert link_of(pair.there)["scenes"][0]["clock_offset_s"] == pytest.approx(3600, abs=60)
    times = [datetime.fromisoformat(e["at"]) for e in pair.here.journal()]
    assert times[0] < times[1] < datetime.fromisoformat(moment(31))
    assert times[2] == datetime.fromisoformat(near)


def test_a_restored_scene_sends_and_fetches_everything_again(pair):
    pair.here.store(ours := triaged("red"))
    pair.there.store(triaged("green", "B2"))
    pair.settle()
    sent = sent_through(pair.network)
    row = IncidentRow.objects.get(id=pair.here.id)
    row.events.filter(victim="B2").delete()
    row.victims.filter(tag="B2").delete()
    IncidentRow.objects.update(epoch=uuid.uuid4(), seq=1)

    pair.settle()
    assert sent == [ours["id"]]
    assert pair.here.victims() == pair.there.victims()


def test_photos_wait_their_turn_keep_their_bytes_and_are_in_both_access_logs(pair):
    ids = [succeeded(side.upload(photo()), 201)["id"] for side in (pair.here, pair.there)]
    pair.network.on(r"^\S+ \S+/images", lambda _: None)

    state = pair.settle()
    assert (state["state"], state["photos_out"], state["photos_in"]) == ("catching_up", 1, 1)
    assert pair.here.victims() == pair.there.victims()

    pair.network.heal()
    state = pair.settle()
    assert (state["state"], state["trouble"]) == ("level", None)
    for path in (f"/images/{id}{size}" for id in ids for size in ("", "/thumbnail")):
        assert pair.here.client.get(path).content == pair.there.client.get(path).content
    for side in (pair.here, pair.there):
        log = succeeded(side.client.get(f"{side.path}/access-log"))["lines"]
        assert {"journal", "photo"} <= {line["action"] for line in log if line["role"] == "uplink"}


def test_a_tablet_can_deliver_a_photo_whose_event_the_uplink_brought_first(pair):
    id = succeeded(pair.there.upload(photo()), 201)["id"]
    pair.round()

    for status in (201, 200):
        succeeded(pair.here.upload(photo(), id=id), status)
    assert pair.settle()["photos_in"] == 0


def test_headquarters_renames_for_both_and_each_side_closes_for_itself(pair):
    pair.settle()
    succeeded(pair.there.client.patch(pair.there.path, json={"name": "Two buses", "closed": True}))
    pair.here.store(triaged("red"))

    assert pair.settle()["closed"]
    assert (pair.here.summary()["name"], pair.here.summary()["closed_at"]) == ("Two buses", None)
    assert [e["late"] for e in pair.there.journal() if e["victim"]] == [True]

    succeeded(pair.there.client.patch(pair.there.path, json={"closed": False}))
    succeeded(pair.here.client.patch(pair.here.path, json={"name": "Ours", "closed": True}))
    pair.settle()
    assert (pair.there.summary()["name"], pair.there.summary()["closed_at"]) == ("Two buses", None)
    assert pair.here.summary()["name"] == "Ours"
    assert link_of(pair.there)["scenes"][0]["closed"]


def test_anonymising_a_scene_erases_nothing_at_headquarters_and_is_not_undone(pair):
    pair.here.store(event("described", name="Anna", age=34), event("noted", text="Private"))
    id = succeeded(pair.here.upload(photo()), 201)["id"]
    succeeded(pair.here.client.patch(pair.here.path, json={"closed": True}))
    with pytest.raises(Conflict, match="headquarters lacks: 4"):
        anonymising.anonymise(uuid.UUID(pair.here.id))
    pair.settle()
    before = pair.there.journal()
    anonymising.anonymise(uuid.UUID(pair.here.id))

    assert pair.settle()["refused"] == 0
    assert pair.there.journal() == before
    assert pair.there.client.get(f"/images/{id}").is_success
    assert (pair.here.victim()["name"], Photo.objects.count()) == (None, 0)
    assert link_of(pair.there)["scenes"][0]["anonymised"]


def test_a_resend_does_not_undo_anonymising_at_headquarters(caller, incident):
    scene, told = (
        caller("uplink"),
        [entry("described", data={"name": "Anna"}), entry("photographed")],
    )
    succeeded(scene.put(f"/relay/{incident.id}", json={}))
    incident.through(scene).store(*told)
    succeeded(incident.client.patch(incident.path, json={"closed": True}))
    anonymising.anonymise(uuid.UUID(incident.id))

    results = incident.through(scene).results(*told, entry("described", "B2", data={"name": "Bo"}))
    fields = {"id": told[1]["id"], "thumbnail": ""}
    upload = scene.post(f"/relay/{incident.id}/images", data=fields, files={"file": photo()})

    assert [result["status"] for result in results] == ["duplicate", "duplicate", "stored"]
    assert [victim["name"] for victim in incident.victims()] == [None, None]
    assert (upload.status_code, Photo.objects.count()) == (404, 0)


def test_an_anonymised_headquarters_is_still_sent_events_but_no_photos_and_is_not_read(
    pair, server
):
    pair.there.store(triaged("green", "B2"))
    with server.database() as database:
        database.execute(
            "UPDATE incidents_incident SET anonymised_at = opened_at WHERE id = :id",
            {"id": uuid.UUID(pair.there.id).hex},
        )
    pair.here.store(triaged("red"))
    succeeded(pair.here.upload(photo()), 201)

    state = pair.settle()
    assert (state["anonymised"], state["refused"], state["photos_out"]) == (True, 0, 0)
    assert pair.there.victim()["category"] == "red"
    assert [victim["id"] for victim in pair.here.victims()] == ["A1"]


def test_one_run_carries_a_link_until_its_claim_lapses(pair):
    pair.hold.renew()
    assert not holding.free().exists()

    overtaken = pair.events
    pair.hold.row.update(claimed_until=moment(-1))
    pair.start()

    with pytest.raises(Overtaken):
        overtaken.run()
    assert pair.round() is False


@pytest.mark.parametrize("format", ["csv", "tep.xml"])
def test_what_an_import_wrote_travels_unchanged(pair, incident, format):
    tours.fill(incident)
    exported = incident.client.get(f"{incident.path}/export.{format}").content
    files = {"file": (f"list.{format}", exported)}
    assert succeeded(pair.here.client.post(f"{pair.here.path}/import", files=files))["imported"]

    assert pair.settle()["refusals"] == []
    assert pair.here.victims() == pair.there.victims()


def test_a_scene_without_room_says_so_loses_nothing_and_fills_no_log(pair, monkeypatch, caplog):
    def without_room(*args):
        raise OperationalError from OSError(errno.ENOSPC, "No space left on device")

    pair.there.store(triaged("green", "B2"))
    pair.here.store(triaged("red"))
    with monkeypatch.context() as patch:
        patch.setattr("incidents.relaying.store", without_room)
        patch.setattr("webapi.room._lacked_at", -math.inf)
        assert [pair.round(), pair.round()] == [None, None]
        assert room.seconds_since_lack() < math.inf  # Which raises the alarm.

    assert "disk is full" in pair.state["trouble"]
    assert not any(record.exc_info for record in caplog.records)
    assert pair.there.victim()["category"] == "red"
    assert pair.settle()["state"] == "level"
    assert pair.here.victims() == pair.there.victims()
