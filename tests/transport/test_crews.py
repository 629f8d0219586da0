"""A mission's course, with breakdowns and with a crew that was offline."""

import pytest

from tests.clients import moment, succeeded, triaged
from tests.fleets import SCENE, Hospital, Mission, Vehicle, changes, north, whereabouts


@pytest.fixture
def hospital(admin):
    return Hospital(admin)


@pytest.fixture
def first(admin):
    return Vehicle(admin, "First")


@pytest.fixture
def mission(incident, hospital, first):
    incident.store(triaged("red"))
    return Mission(incident, "A1", to=hospital)


def missions_of(incident):
    listed = succeeded(incident.client.get(f"{incident.path}/missions"))["missions"]
    return sorted((mission["state"], mission["victims"]) for mission in listed)


def test_from_the_scene_to_the_door_and_sending_it_all_again_changes_nothing(
    incident, hospital, first, mission
):
    steps = [mission.step(kind, "A1") for kind in ("loaded", "departed", "handed_over")]
    first.track(SCENE)
    first.do(*steps[:2])
    assert mission.shows("state", "aboard", "arrived") == ("to_hospital", ["A1"], False)
    assert whereabouts(incident) == ("transport", first.id, hospital.id)
    first.do(steps[2])
    journal = incident.journal()

    assert {result["status"] for result in first.send(*steps)} == {"duplicate"}

    assert incident.journal() == journal
    assert changes(incident)[2:] == ["arrived", "loaded", "departed", "done"]
    assert whereabouts(incident) == ("hospital", None, hospital.id)
    assert first.info()["status"] == "available"


def test_before_loading_a_replacement_goes_to_the_scene(admin, incident, first, mission):
    second = Vehicle(admin, "Second", north(4000))

    first.change(status="broken")

    assert mission.shows("state", "vehicle_id", "lat") == ("to_scene", second.id, SCENE["lat"])
    assert changes(incident)[2:] == ["broke_down", "dispatched"]


def test_after_loading_it_goes_to_the_broken_vehicle_for_victims_and_destination(
    admin, incident, hospital, first, mission
):
    first.do(mission.step("departed", "A1", "B2"))
    first.track(north(1500))
    first.do(mission.step("broken"))
    assert mission.shows("state", "relieving_id") == ("queued", first.id)
    assert len(first.board()["patients"]) == 2
    first.track(north(1700))

    second = Vehicle(admin, "Second", north(4000))
    assert mission.shows("vehicle_id", "lat") == (second.id, pytest.approx(north(1700)["lat"]))
    second.do(mission.step("departed", "A1"))

    assert whereabouts(incident) == ("transport", second.id, hospital.id)
    assert whereabouts(incident, "B2") == ("transport", first.id, hospital.id)
    assert missions_of(incident) == [("queued", ["B2"]), ("to_hospital", ["A1"])]


def test_a_vehicle_that_is_mended_drives_on_and_its_relief_is_freed(admin, first, mission):
    second = Vehicle(admin, "Second", north(4000))
    first.do(mission.step("departed", "A1"), mission.step("broken"))

    first.change(status="available")

    assert mission.shows("state", "vehicle_id", "aboard") == ("to_hospital", first.id, ["A1"])
    assert second.info()["status"] == "available"


def test_whoever_is_scanned_goes_and_whoever_is_not_waits_again(admin, incident, first, mission):
    other = Mission(incident, "B2")

    first.do(mission.step("loaded", "B2"), mission.step("departed", "B2"))

    assert whereabouts(incident) == (None, None, None)
    assert (mission.info()["victims"], other.info()["state"]) == (["B2"], "cancelled")


@pytest.mark.parametrize("meanwhile", ["cancelled", "reassigned", "redirected", "broken"])
def test_what_an_offline_crew_did_stands_whatever_command_decided(
    admin, incident, hospital, first, mission, meanwhile
):
    steps = [
        mission.step(kind, "A1", to=hospital) for kind in ("loaded", "departed", "handed_over")
    ]
    second, elsewhere = Vehicle(admin, "Second", north(4000)), Hospital(admin, "Elsewhere")
    match meanwhile:
        case "cancelled":
            mission.change(cancelled=True)
            Mission(incident, "B2", by=first)
        case "reassigned":
            mission.change(vehicle_id=second.id, hospital_id=elsewhere.id)
        case "redirected":
            mission.change(hospital_id=elsewhere.id)
        case "broken":
            first.change(status="broken")

    first.do(*steps[:2])
    assert whereabouts(incident) == ("transport", first.id, hospital.id)
    first.do(steps[2])

    assert whereabouts(incident) == ("hospital", None, hospital.id)
    assert [state for state, victims in missions_of(incident) if victims == ["A1"]][-1] == "done"
    assert elsewhere.info()["coming"]["red"] == 0
    if meanwhile == "cancelled":
        assert ("to_scene", ["B2"]) in missions_of(incident)


def test_a_wrong_clock_is_corrected_and_a_bad_step_is_rejected_alone(
    admin, incident, first, mission
):
    strange = Mission(incident).step("loaded", "C3")
    steps = ["what", strange, mission.step("loaded", "A1", at=moment(3 * 3600 - 600))]

    sent = admin.post(f"{first.path}/steps", json={"sent_at": moment(3 * 3600), "steps": steps})

    assert [r["status"] for r in succeeded(sent)["results"]] == ["rejected", "rejected", "stored"]
    [loaded] = [e for e in incident.journal() if e["data"].get("stage") == "transport"]
    assert moment(-630)[:19] < loaded["at"][:19] < moment(-590)[:19]


def test_with_no_destination_the_nearest_hospital_with_room_is_chosen(admin, incident, first):
    Hospital(admin, "Full", north(500), red=0)
    roomy = Hospital(admin, "Roomy", north(4000))
    Hospital(admin, "Far", north(9000))
    incident.store(triaged("red"))
    mission = Mission(incident, "A1")

    first.do(mission.step("departed", "A1"))

    assert mission.info()["hospital_id"] == roomy.id


def test_undoing_a_loading_keeps_a_planned_victim_planned_and_drops_any_other(admin, incident):
    hospital, vehicle = Hospital(admin), Vehicle(admin)
    mission = Mission(incident, "A1", to=hospital)
    vehicle.do(mission.step("loaded", "A1", "B2"))
    assert mission.shows("aboard", "unplanned") == (["A1", "B2"], ["B2"])

    vehicle.do(mission.step("unloaded", "A1", "B2"))

    assert mission.shows("victims", "aboard", "unplanned") == (["A1"], [], [])
    assert whereabouts(incident) == (None, vehicle.id, hospital.id)
    assert whereabouts(incident, "B2") == (None, None, None)


def test_the_board_names_the_steps_that_it_shows_and_no_refused_one(admin, incident):
    vehicle = Vehicle(admin)
    mission = Mission(incident, "A1")
    taken = mission.step("loaded", "A1")

    vehicle.send(taken, mission.step("departed", to=vehicle))

    assert vehicle.board()["steps"] == [{"id": taken["id"]}]


def test_a_crew_learns_how_wrong_its_clock_is(caller):
    reading = succeeded(caller("crew").post("/station/clock", json={"sent_at": moment(3600)}))

    assert -3600 <= reading["clock_offset_s"] < -3540
