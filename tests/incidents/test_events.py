"""The events route, on a real server: there the fast intake answers it."""

import json
import uuid
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime, timedelta

import pytest

from tests.clients import Client, event, moment, refusal, succeeded, triaged

HOUR = 3600


@pytest.fixture
def incident(live_incident):
    return live_incident


@pytest.fixture
def responder(server, server_admin, incident):
    def make(name):
        return incident.through(Client(server.url, server_admin.add_account("mer", name)["token"]))

    return make


def statuses(results):
    return [result["status"] for result in results]


def seconds_ago(time):
    return (datetime.now(UTC) - datetime.fromisoformat(time)).total_seconds()


def test_events_are_numbered_from_one_and_stamped_from_the_credentials(incident, responder):
    alpha = responder("Alpha 1")
    forged = event("registered") | {"author": "The Chief", "seq": 99}

    assert alpha.results(forged, second := triaged("red")) == [
        {"id": forged["id"], "status": "stored"},
        {"id": second["id"], "status": "stored"},
    ]

    device = succeeded(alpha.client.get("/session"))["device"]
    stamps = [(e["seq"], e["author"], e["device"], e["relayed_by"]) for e in incident.journal()]
    assert stamps == [(1, "Alpha 1", device, None), (2, "Alpha 1", device, None)]


def test_a_relayed_event_keeps_its_claimed_author_beside_who_delivered_it(incident, responder):
    carried = triaged("red") | {"origin": {"author": "Alpha 1"}}

    responder("Bravo 2").store(carried)

    assert statuses(responder("Alpha 1").results(carried | {"origin": None})) == ["duplicate"]
    assert [(e["author"], e["relayed_by"]) for e in incident.journal()] == [("Alpha 1", "Bravo 2")]


def test_an_entry_read_from_one_journal_is_relayed_to_another(incident, responder, server_admin):
    responder("Alpha 1").store(triaged("red", at=moment(-60)))
    [entry], other = incident.journal(), server_admin.open_incident()

    other.store(entry, sent_at=moment(HOUR))

    [copy] = other.journal()
    assert (copy["author"], copy["at"], bool(copy["relayed_by"])) == ("Alpha 1", entry["at"], True)


def test_an_endless_number_costs_only_its_event(incident):
    batch = {"sent_at": moment(), "events": [event("described", age="N"), triaged("red")]}
    body = json.dumps(batch).replace('"N"', "9" * 5000)

    receipt = succeeded(incident.client.post(f"{incident.path}/events", content=body))

    assert statuses(receipt["results"]) == ["rejected", "stored"]


def test_a_batch_whose_answer_is_lost_five_times_is_stored_once(incident):
    batch = [event("registered"), event("measured", spo2=91.0), event("triaged", category="red")]
    incident.store(*batch)

    for _ in range(5):
        assert statuses(incident.results(*batch)) == ["duplicate"] * 3
    assert (incident.summary()["seq"], incident.summary()["total"]) == (3, 1)


def test_the_same_content_in_another_spelling_is_a_duplicate(incident):
    first = event("triaged", "a 1", category="red")
    again = first | {"id": first["id"].upper(), "victim": "A1", "at": moment(-9)}

    results = incident.results(first, again | {"data": {"category": "red", "replaces": []}})

    assert statuses(results) == ["stored", "duplicate"]


@pytest.mark.parametrize("other", [{"victim": "B2"}, {"data": {"category": "green"}}])
def test_a_known_id_with_other_content_is_rejected(incident, other):
    incident.store(first := triaged("red"))

    [result] = incident.results(first | other)

    assert (result["status"], result["error"]["code"]) == ("rejected", "conflict")
    assert [victim["category"] for victim in incident.victims()] == ["red"]


FAULTY = [
    ("event", "text"),
    ("event", None),
    ("id", event("registered", id="7")),
    ("id", event("registered") | {"id": {"a": 1}}),
    ("id", event("registered", id="\ud800")),
    ("kind", event("teleported")),
    ("kind", event("photographed")),
    ("kind", event("incident_changed", None, closed=True)),
    ("victim", event("registered", None)),
    ("victim", event("registered", "A/1")),
    ("victim", event("registered", "1" * 65)),
    ("at", event("registered", at="2026-05-01T12:00:00")),
    ("at", event("registered", at="2026-02-30T12:00:00Z")),
    ("at", event("registered", at="0001-01-01T00:00:00+14:00")),
    ("at", event("registered", at=1777636800)),
    ("date: no such field", event("measured") | {"date": {"resp_rate": 0}}),
    ("offset_s", event("registered") | {"offset_s": 1e300}),
    ("data", event("registered") | {"data": []}),
    ("data.category", triaged("white")),
    ("data.category", event("triaged")),
    ("data.replaces", event("triaged", category="red", replaces=["7"])),
    ("data.findings", event("triaged", category="red", findings={"walking": [[]]})),
    ("data.age", event("described", age="7")),
    ("data.age", event("described", age=True)),
    ("data.age", event("described", age=10**400)),
    ("data.name", event("described", name="a\0b")),
    ("data.name", event("described", name="\ud83d")),
    ("data.name", event("described", name="x" * 201)),
    ("data.nmae", event("described", nmae="Ann")),
    ("data", event("described", **{"\ud83d": 1})),
    ("data.spo2", event("measured", spo2=float("nan"))),
    ("data.spo2", event("measured", spo2=101)),
    ("data.lat", event("moved", lat=91, lon=0)),
    ("data: lat and lon", event("moved", lat=52)),
    ("data.text", event("noted", text="x" * 4001)),
    ("data.tag", event("linked", tag="")),
    ("data.event", event("retracted")),
]


@pytest.mark.parametrize(("named", "faulty"), FAULTY, ids=range(len(FAULTY)))
def test_one_bad_event_is_rejected_alone_and_its_field_is_named(incident, named, faulty):
    results = incident.results(triaged("red", "A1"), faulty, triaged("green", "A2"))

    assert statuses(results) == ["stored", "rejected", "stored"]
    assert results[1]["error"]["message"].startswith(named)
    assert [e["seq"] for e in incident.journal()] == [1, 2]


@pytest.mark.parametrize(
    ("body", "status", "cause"),
    [
        (b"", 400, "not JSON"),
        (b'{"events": [', 400, "not JSON"),
        (b"\xff\xfe\x00", 400, "not JSON"),
        (b"[" * 100_000, 400, "not JSON"),
        (b"[]", 400, "body: must be an object"),
        (b'{"events": []}', 400, "sent_at"),
        (b'{"sent_at": "2026-05-01T12:00:00Z", "events": {}}', 400, "events"),
        (b" " * (16 * 2**20 + 1), 413, "16 MiB"),
    ],
    ids=range(8),
)
def test_a_faulty_batch_is_refused_with_the_cause(incident, body, status, cause):
    assert cause in refusal(incident.client.post(f"{incident.path}/events", content=body), status)


def test_a_batch_holds_5000_events_and_the_journal_comes_in_pages(incident):
    events = [triaged("green", f"T{number}") for number in range(5001)]

    assert "5000" in refusal(incident.post(*events), 400)
    incident.store(*events[:5000])

    first = succeeded(incident.client.get(f"{incident.path}/events"))
    assert (len(first["events"]), first["seq"], first["more"]) == (1000, 1000, True)
    assert [e["id"] for e in incident.journal()] == [e["id"] for e in events[:5000]]
    assert incident.summary()["total"] == 5000


@pytest.mark.parametrize("after", ["-1", "x", "9" * 30])
def test_a_faulty_cursor_is_named(incident, after):
    assert "after" in refusal(incident.client.get(f"{incident.path}/events?after={after}"), 400)


def test_an_unknown_incident_is_named(server_admin):
    missing, batch = uuid.uuid4(), {"sent_at": moment(), "events": []}

    assert str(missing) in refusal(
        server_admin.post(f"/incidents/{missing}/events", json=batch), 404
    )


def test_writers_at_once_leave_no_gap_and_no_repeat(incident):
    shared = [event("noted", text=str(number)) for number in range(15)]

    def write(writer):
        return [r for one in shared for r in incident.results(one, triaged("red", f"W{writer}"))]

    with ThreadPoolExecutor(12) as threads:
        results = [result for some in threads.map(write, range(12)) for result in some]

    assert statuses(results).count("stored") == 15 + 12 * 15
    assert [e["seq"] for e in incident.journal()] == list(range(1, 15 + 12 * 15 + 1))


@pytest.mark.parametrize("wrong_by", [3 * HOUR, -3 * HOUR, -56 * 365 * 24 * HOUR])
def test_a_wrong_clock_does_not_overrule_a_later_correction(incident, responder, wrong_by):
    first = event("described", at=moment(wrong_by - 600), name="Ana")
    responder("B").store(event("described", at=moment(-540), name="Anna"))

    receipt = succeeded(responder("A").post(first, sent_at=moment(wrong_by)))

    assert incident.victim()["name"] == "Anna"
    assert receipt["clock_offset_s"] == pytest.approx(-wrong_by, abs=30)
    stored = incident.journal()[-1]
    assert seconds_ago(stored["at"]) == pytest.approx(600, abs=30)
    assert datetime.fromisoformat(stored["device_at"]) == datetime.fromisoformat(first["at"])
    assert incident.devices()[-1]["clock_offset_s"] == receipt["clock_offset_s"]


def test_network_delay_shifts_nothing(incident):
    incident.store(event("registered", at="2026-05-01T14:00:00.123456+02:00"), sent_at=moment(-4))

    assert incident.journal()[0]["at"] == "2026-05-01T12:00:00.123456Z"


def test_an_event_with_its_own_offset_ignores_the_batch_clock(incident):
    relayed = event("registered", at="2026-05-01T12:00:00Z") | {"offset_s": -90}

    incident.store(relayed, sent_at=moment(3 * HOUR))

    assert incident.journal()[0]["at"] == "2026-05-01T11:58:30Z"


def test_no_event_lies_in_the_future_and_their_order_is_kept(incident):
    ahead = [event("described", at=moment(HOUR + age), age=age) for age in range(20)]

    receipt = succeeded(incident.post(*ahead))

    latest = max(datetime.fromisoformat(e["at"]) for e in incident.journal())
    assert datetime.fromisoformat(receipt["now"]) - latest == timedelta()
    assert incident.victim()["age"] == 19
