import uuid
from datetime import datetime

import pytest
from django.utils import timezone

import isan
from tests.clients import refusal, succeeded, triaged

CAR = "0|20260501T140000+0200|0|000010|0|+52.27+10.52|0|10|||||1|aa:bb:cc:dd:ee:ff|"
CAR_RESPELT = "2 | 1777636800|1|00:00:10|0|+52.27+010.52|0|10|||||1|AA-BB-CC-DD-EE-FF"


def found_by(client, text):
    found = succeeded(client.get("/incidents", params={"isan": text}))
    return [incident["id"] for incident in found["incidents"]]


def test_an_incident_has_an_isan_of_its_place_from_the_start(admin, incident):
    admin.open_incident("Another")
    summary = incident.summary()

    [text] = summary["isans"]
    assert (isan.parse(text).lat, isan.parse(text).lon) == (52.27, 10.52)
    assert found_by(admin, text) == [incident.id]
    assert (summary["seq"], summary["total"], summary["exercise"]) == (0, 0, False)


def test_it_holds_more_isans_and_is_found_by_any_spelling_of_each(admin, incident):
    assert found_by(admin, CAR) == []

    succeeded(admin.post(f"{incident.path}/isans", json={"isan": CAR}), 201)
    again = succeeded(admin.post(f"{incident.path}/isans", json={"isan": CAR_RESPELT}), 200)

    assert again["isans"][1:] == [CAR]
    assert found_by(admin, CAR_RESPELT) == found_by(admin, again["isans"][0]) == [incident.id]
    assert [(e["kind"], e["victim"]) for e in incident.journal()] == [("isan_added", None)]


def test_an_isan_belongs_to_one_incident(admin):
    admin.open_incident("Pile-up", isans=[CAR])
    other = admin.open_incident()

    assert "Pile-up" in refusal(admin.post(f"{other.path}/isans", json={"isan": CAR}), 409)


def test_a_faulty_isan_is_named(admin):
    assert "isan: time" in refusal(admin.get("/incidents", params={"isan": "9" + CAR[1:]}), 400)


def test_a_closed_incident_takes_late_events_and_marks_them(admin, incident):
    incident.store(triaged("red", "A1"))
    assert succeeded(admin.patch(incident.path, json={"closed": True}))["closed_at"]

    incident.store(triaged("red", "A2"))

    assert [(e["kind"], e["late"]) for e in incident.journal()] == [
        ("triaged", False),
        ("incident_changed", False),
        ("triaged", True),
    ]
    assert incident.summary()["total"] == 2
    assert succeeded(admin.patch(incident.path, json={"closed": False}))["closed_at"] is None


def test_a_change_enters_the_journal_once(admin, incident):
    for _ in range(2):
        succeeded(admin.patch(incident.path, json={"exercise": True, "name": "Bus crash"}))

    assert incident.summary()["exercise"]
    assert [e["data"] for e in incident.journal()] == [{"exercise": True}]


def test_an_officer_renames_and_moves_it_and_leaves_the_rest_to_a_commander(caller, incident):
    officer = caller("meo")

    succeeded(officer.patch(incident.path, json={"name": "Level crossing", "lat": 52.3}))
    for change in {"closed": True}, {"closed": False}, {"name": "Drill", "exercise": True}:
        refusal(officer.patch(incident.path, json=change), 403)

    assert [e["data"] for e in incident.journal()] == [{"name": "Level crossing", "lat": 52.3}]


def test_a_closed_incident_is_rebuilt_as_closed(admin):
    closed_at = "2026-05-01T15:00:00Z"

    incident = admin.open_incident(opened_at="2026-05-01T12:00:00Z", closed_at=closed_at)

    assert incident.summary()["closed_at"] == closed_at
    assert [(e["at"], e["data"]) for e in incident.journal()] == [(closed_at, {"closed": True})]
    ahead = admin.open_incident("Ahead", closed_at="2998-01-01T00:00:00Z").summary()
    assert datetime.fromisoformat(ahead["closed_at"]) <= timezone.now()


def test_an_incident_can_be_rebuilt_under_its_old_id(admin):
    old = {"id": str(uuid.uuid4()), "isans": [CAR], "opened_at": "2026-05-01T12:00:00Z"}

    summary = admin.open_incident(**old).summary()

    assert {field: summary[field] for field in old} == old
    again = admin.post("/incidents", json={"name": "x", "lat": 0, "lon": 0, "id": old["id"]})
    assert "id" in refusal(again, 409)


@pytest.mark.parametrize(
    "faulty",
    [
        {"name": " "},
        {"name": "a\nb"},
        {"lat": 91},
        {"lon": "10"},
        {"exercise": "no"},
        {"opened_at": "2999-12-31T23:59:59-23:00"},
        {"opened_at": "1950-01-01T00:00:00Z"},
        {"closed_at": "2020-01-01T00:00:00Z"},
    ],
    ids=str,
)
def test_a_faulty_incident_names_its_field(admin, faulty):
    refused = admin.post("/incidents", json={"name": "x", "lat": 0, "lon": 0} | faulty)

    assert refusal(refused, 400).startswith(*faulty)
    assert succeeded(admin.get("/incidents")) == {"incidents": []}
