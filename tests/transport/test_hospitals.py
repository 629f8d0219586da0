import json
import uuid

import pytest
from django.db.models import F
from websockets.exceptions import ConnectionClosed
from websockets.sync.client import connect

from incidents.models import Access
from tests.clients import Client, event, refusal, succeeded, triaged
from tests.fleets import Hospital, Mission, Vehicle, north, whereabouts
from transport import admissions, boards, openings, overloads
from transport.models import Opening


@pytest.fixture
def hospital(admin):
    return Hospital(admin)


def staff_of(station, caller):
    client = caller()
    succeeded(client.post("/station", json={"code": station.code().lower()}), 201)
    return client


def received(incident):
    return [e["data"]["how"] for e in incident.journal() if e["kind"] == "received"]


def test_a_third_red_to_a_hospital_with_room_for_two_is_warned_of(incident, hospital):
    incident.store(*(triaged("red", tag) for tag in "ABC"), triaged("green", "D"))

    made = [Mission(incident, tag, to=hospital).made for tag in "ABCD"]

    assert [mission["overload"] for mission in made] == [[], [], ["red"], []]
    assert hospital.info()["free"] == {"red": -1, "yellow": 5, "green": 8}


def test_the_journal_hears_when_room_runs_out_or_comes_back_under_a_mission(incident, hospital):
    incident.store(triaged("red"))
    Mission(incident, "A1", to=hospital)
    before = len(incident.journal())

    for red in (1, 0, 0, 3):
        hospital.change(capacity={"red": red})
        overloads.report()

    assert [e["data"]["overload"] for e in incident.journal()[before:]] == [["red"], []]


def test_arrivals_count_down_from_what_the_hospital_last_stated(incident, hospital):
    for tag in "AB":
        succeeded(hospital.admit(tag, category="red"), 201)
    succeeded(hospital.admit("C", category="yellow"), 201)
    assert hospital.info()["capacity"] == {"red": 0, "yellow": 4, "green": 9}

    hospital.change(capacity={"red": 3})
    succeeded(hospital.admit("D", category="red"), 201)

    assert hospital.info()["capacity"] == {"red": 2, "yellow": 4, "green": 9}


def test_hospitals_and_crews_see_their_own_and_nothing_else(admin, caller, incident, hospital):
    other, vehicle = Hospital(admin, "Other"), Vehicle(admin)
    other_vehicle = Vehicle(admin, "RTW 2", north(5000))
    incident.store(event("described", "MINE", name="Ada"), event("described", "THEIRS", name="Bo"))
    mission = Mission(incident, "MINE", to=hospital)
    Mission(incident, "THEIRS", to=other)
    ward, crew = staff_of(hospital, caller), staff_of(vehicle, caller)

    seen = [hospital.board(ward), vehicle.board(crew)]

    for board in seen:
        [patient] = board["patients"]
        assert (patient["victim"]["name"], patient["progress"]) == ("Ada", "planned")
        assert patient["eta_s"] > mission.made["eta_s"] + boards.LOADING_S
        assert "THEIRS" not in json.dumps(board)
    assert [v["id"] for v in seen[0]["vehicles"]] == [vehicle.id]
    assert set(Access.objects.filter(tag="MINE").values_list("role", flat=True)) == {
        "hospital",
        "crew",
    }
    for client in (ward, crew):
        for path in (
            f"{other.path}/board",
            f"{other_vehicle.path}/board",
            f"{incident.path}/events",
        ):
            refusal(client.get(path), 403)
    refusal(ward.patch(hospital.path, json={"name": "Mine now"}), 403)
    refusal(crew.patch(vehicle.path, json={"area": None}), 403)
    succeeded(ward.patch(hospital.path, json={"specialities": ["burns"]}))
    succeeded(crew.patch(vehicle.path, json={"status": "broken"}))


def test_an_account_can_be_tied_to_a_hospital(admin, caller, hospital):
    ward = caller("hospital")
    [account] = [
        a for a in succeeded(admin.get("/accounts"))["accounts"] if a["role"] == "hospital"
    ]
    refusal(ward.get(hospital.path), 403)
    path = f"/accounts/{account['id']}/station"
    assert "role crew" in refusal(admin.put(path, json={"vehicle_id": Vehicle(admin).id}), 409)

    succeeded(admin.put(path, json={"hospital_id": hospital.id}))

    assert succeeded(ward.get("/station"))["hospital_id"] == hospital.id
    assert hospital.board(ward)["hospitals"][0]["name"] == "St Anne"


def test_a_worse_category_has_to_be_acknowledged_anew(admin, incident, hospital):
    yellow = triaged("yellow")
    incident.store(yellow, triaged("red", "NOT-OURS"))
    Mission(incident, "A1", to=hospital)
    patients = [{"incident_id": incident.id, "tag": tag} for tag in ("A1", "A1", "NOT-OURS")]

    succeeded(admin.post(f"{hospital.path}/acknowledgements", json={"patients": patients}))
    before = hospital.board()["patients"][0]["acknowledged"]
    incident.store(triaged("red", over=[yellow]))

    assert (before, hospital.board()["patients"][0]["acknowledged"]) == (True, False)
    assert received(incident) == ["acknowledged"]


def test_any_tag_can_be_admitted_and_command_is_told(admin, incident, hospital):
    incident.store(triaged("red"))
    fetching = Mission(incident, "A1", to=Hospital(admin, "Other"))
    id = str(uuid.uuid4())

    stray = succeeded(hospital.admit("a1", category="green"), 201)
    walk_in = succeeded(hospital.admit(id=id, category="yellow", name="Eve", age=30), 201)

    assert succeeded(hospital.admit(id=id)) == walk_in
    assert succeeded(hospital.admit("A1")) == stray
    assert received(incident) == ["unexpected", "walk_in"]
    assert whereabouts(incident) == ("hospital", None, hospital.id)
    assert (incident.victim()["category"], incident.victim()["conflict"]) == ("red", True)
    assert incident.victim(walk_in["tag"])["name"] == "Eve"
    assert fetching.info()["state"] == "cancelled"


def test_an_admission_is_undone(admin, incident, hospital):
    admission = succeeded(hospital.admit("TYPO", category="red"), 201)

    succeeded(admin.delete(f"{hospital.path}/admissions/{admission['id']}"))

    assert (incident.victims(), hospital.board()["patients"]) == ([], [])


def test_a_door_cannot_read_through_an_incident_but_takes_those_sent_there(
    monkeypatch, incident, hospital
):
    monkeypatch.setattr(admissions, "MOST_DISCLOSED", 2)
    incident.store(*(triaged("green", tag) for tag in "ABCD"))
    Mission(incident, "D", to=hospital)

    statuses = [hospital.admit(tag).status_code for tag in ("A", "B", "C", "D", "NEW")]

    assert statuses == [201, 201, 429, 201, 201]


def test_a_crew_may_load_anyone_but_cannot_read_through_an_incident(
    monkeypatch, admin, caller, incident, hospital
):
    monkeypatch.setattr(openings, "MOST_DISCLOSED", 2)
    incident.store(*(triaged("green", tag) for tag in "ABCDE"))
    bus = Vehicle(admin)
    mission = Mission(incident, "E", to=hospital)
    bus.client = staff_of(bus, caller)

    def shown():
        return sorted(patient["victim"]["id"] for patient in bus.board()["patients"])

    bus.do(mission.step("loaded", "A", "B"), mission.step("unloaded", "A"))
    bus.do(mission.step("loaded", "C"), mission.step("departed", *"BCDE"))

    assert mission.shows("aboard") == (list("BCDE"),)
    assert shown() == ["B", "E"]
    Opening.objects.update(at=F("at") - openings.WINDOW)
    assert shown() == list("BCDE")


def test_with_two_incidents_an_unknown_tag_needs_to_be_told_which(admin, incident, hospital):
    second = admin.open_incident("Second")
    second.store(triaged("red", "KNOWN"))

    assert "which incident" in refusal(hospital.admit("NEW"), 409)
    assert succeeded(hospital.admit("KNOWN"), 201)["incident_id"] == second.id


def test_a_live_board_shows_who_is_sent_and_ends_with_the_code(server, server_admin, live_incident):
    hospital = Hospital(server_admin, at={"lat": -60, "lon": 0})
    joined = Client(server.url).post("/station", json={"code": hospital.code()})
    address = f"{server.url.replace('http', 'ws')}/ws/v1{hospital.path}/board"
    headers = {"Cookie": f"larrey={joined.cookies['larrey']}"}

    with connect(address, additional_headers=headers, proxy=None) as socket:
        assert json.loads(socket.recv(60))["rows"]["patients"] == []
        live_incident.store(triaged("red"), event("moved", hospital_id=hospital.id))
        while not (patients := json.loads(socket.recv(60))["rows"]["patients"]):
            pass
        succeeded(server_admin.delete(hospital.path))
        with pytest.raises(ConnectionClosed):
            list(iter(lambda: socket.recv(60), None))

    assert patients[0]["victim"]["category"] == "red"
