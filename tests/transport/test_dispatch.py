import json
import uuid
from concurrent.futures import ThreadPoolExecutor

from tests.clients import event, refusal, succeeded, triaged
from tests.fleets import SCENE, Hospital, Mission, Vehicle, changes, north, whereabouts
from tests.needs import ROOT
from transport import beds, dispatch


def square_around(place, degrees=0.01):
    return [
        {"lat": place["lat"] + up * degrees, "lon": place["lon"] + right * degrees}
        for up, right in ((-1, -1), (-1, 1), (1, 1), (1, -1))
    ]


def test_the_screens_go_by_the_same_places_and_urgency():
    tables = json.loads((ROOT / "tests/vectors/transport.json").read_bytes())

    assert tables == {"bed_of": beds.BED_OF, "by_urgency": list(dispatch.BY_URGENCY)}


def test_the_quickest_available_vehicle_goes_and_the_victim_says_so(admin, incident):
    hospital = Hospital(admin)
    Vehicle(admin, "Far", north(5000))
    Vehicle(admin, "Broken", north(100)).change(status="broken")
    moved = Vehicle(admin, "Moved here", north(9000))
    moved.track(north(800))

    mission = Mission(incident, "A1", to=hospital)

    assert mission.shows("state", "vehicle_id", "eta_source") == (
        "to_scene",
        moved.id,
        "straight_line",
    )
    assert 60 < mission.made["eta_s"] < 200
    assert moved.info()["status"] == "busy"
    assert whereabouts(incident) == (None, moved.id, hospital.id)
    assert changes(incident) == ["requested", "dispatched"]


def test_a_vehicle_stays_within_its_area_unless_a_commander_sends_it(admin, incident):
    outside = Vehicle(admin, "Near", north(100), area=square_around(north(20_000)))
    inside = Vehicle(admin, "Far", north(900), area=square_around(SCENE))

    first, second = Mission(incident), Mission(incident)

    assert (first.made["vehicle_id"], second.made["state"]) == (inside.id, "queued")
    assert second.change(vehicle_id=outside.id)["state"] == "to_scene"


def test_with_none_free_missions_wait_by_present_urgency_and_start_by_themselves(admin, incident):
    green = triaged("green", "WORSENS")
    incident.store(triaged("green", "G"), triaged("yellow", "Y"), green)
    waiting = [Mission(incident, tag) for tag in ("G", "Y", "WORSENS")]
    incident.store(triaged("red", "WORSENS", over=[green]))
    assert changes(incident) == ["requested", "waiting"] * 3

    vehicles = [Vehicle(admin, f"RTW {number}").id for number in range(2)]

    assert [mission.info()["vehicle_id"] for mission in waiting] == [None, *reversed(vehicles)]


def test_an_exercise_takes_no_real_vehicle_or_bed(admin, incident):
    drill = admin.open_incident("Drill", exercise=True)
    hospital, real = Hospital(admin), Vehicle(admin)
    drill.store(triaged("red"), event("moved", hospital_id=hospital.id))
    asked = {"incident_id": drill.id, **SCENE}

    assert Mission(drill).made["state"] == "queued"
    assert hospital.info()["free"]["red"] == 2
    assert hospital.board()["patients"] == []
    for field, station in (("vehicle_id", real), ("hospital_id", hospital)):
        assert "is real" in refusal(admin.post("/missions", json=asked | {field: station.id}), 409)
    Vehicle(admin, "Pretend", north(10), exercise=True)
    Vehicle(admin, "Pretend too", north(10), exercise=True)
    assert Mission(incident).made["vehicle_id"] == real.id


def test_a_commander_takes_a_vehicle_from_another_mission_which_gets_the_next(admin, incident):
    near, far = Vehicle(admin, "Near"), Vehicle(admin, "Far", north(4000))
    first, second = Mission(incident, "A1"), Mission(incident, "B2")

    second.change(vehicle_id=near.id)

    assert (first.info()["vehicle_id"], second.info()["vehicle_id"]) == (far.id, near.id)
    assert whereabouts(incident)[1] == far.id


def test_a_victim_has_one_mission_under_any_tag_and_a_retry_makes_none(admin, incident):
    incident.store(event("linked", "A1", tag="B2"))
    id = str(uuid.uuid4())
    Mission(incident, "A1", id=id)
    Mission(incident, "A1", id=id)

    again = admin.post("/missions", json={"incident_id": incident.id, "victims": ["b2"], **SCENE})

    assert refusal(again, 409) == "victims: B2 already has a mission."
    assert len(succeeded(admin.get(f"{incident.path}/missions"))["missions"]) == 1


def test_cancelling_frees_vehicle_victim_and_bed_but_not_with_someone_aboard(admin, incident):
    hospital, vehicle = Hospital(admin), Vehicle(admin)
    incident.store(triaged("red"))
    mission = Mission(incident, "A1", to=hospital)
    vehicle.do(mission.step("loaded", "A1"))
    assert "aboard RTW 1" in refusal(admin.patch(mission.path, json={"cancelled": True}), 409)
    vehicle.do(mission.step("unloaded", "A1"))

    assert mission.change(cancelled=True)["state"] == "cancelled"

    assert whereabouts(incident) == (None, None, None)
    assert (vehicle.info()["status"], hospital.info()["free"]["red"]) == ("available", 2)


def test_requests_at_once_never_share_a_vehicle(server_admin):
    incident = server_admin.open_incident(exercise=True, lat=-30, lon=20)
    here = {"lat": -30, "lon": 20}
    area = square_around(here)
    vehicles = {Vehicle(server_admin, f"V{n}", here, area=area, exercise=True).id for n in range(5)}

    with ThreadPoolExecutor(12) as pool:
        missions = list(pool.map(lambda _: Mission(incident, at=here), range(12)))

    given = [mission.info()["vehicle_id"] for mission in missions]
    taken = [vehicle for vehicle in given if vehicle]
    for mission in missions:
        mission.change(cancelled=True)
    assert len(taken) == len(set(taken))
    assert vehicles <= set(taken)


def test_a_vehicle_with_only_seats_is_sent_only_for_greens(admin, incident):
    bus = Vehicle(admin, "Bus", stretchers=0, seats=20)
    incident.store(triaged("red", "R"), triaged("green", "G"))

    missions = [Mission(incident, "R"), Mission(incident), Mission(incident, "G")]

    assert [mission.info()["vehicle_id"] for mission in missions] == [None, None, bus.id]
