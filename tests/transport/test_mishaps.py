"""Nobody is lost or doubled when records come late, are undone, or change under a mission."""

import pytest

from incidents.models import Incident
from maps import routing
from tests.clients import event, moment, refusal, succeeded, triaged
from tests.fleets import Hospital, Mission, Vehicle, north, whereabouts
from transport import discharges, dispatch, overloads
from transport.passage import Passage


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


def open_missions(incident):
    return succeeded(incident.client.get(f"{incident.path}/transport"))["missions"]


def carriers(incident, tag="A1"):
    return [(m["vehicle_id"], m["state"]) for m in open_missions(incident) if tag in m["victims"]]


def undo(hospital, admitted):
    id = succeeded(admitted, 201)["id"]
    succeeded(hospital.client.delete(f"{hospital.path}/admissions/{id}"))


def test_a_breakdown_that_was_mended_offline_does_not_outlast_the_handover(
    incident, hospital, first, mission
):
    kinds = ("departed", "broken", "available", "handed_over")

    first.do(*[mission.step(kind, "A1") for kind in kinds])

    assert whereabouts(incident) == ("hospital", None, hospital.id)


def test_a_late_loading_does_not_take_a_victim_out_of_the_vehicle_that_came_after(
    admin, incident, hospital, first, mission
):
    late = [mission.step(kind, "A1") for kind in ("loaded", "departed", "broken")]
    second = Vehicle(admin, "Second")
    mission.change(vehicle_id=second.id)
    second.do(mission.step("departed", "A1"))

    first.do(*late)

    assert carriers(incident) == [(second.id, "to_hospital")]
    assert whereabouts(incident) == ("transport", second.id, hospital.id)


def test_a_late_handover_is_kept_in_the_history_of_someone_who_was_driven_on(
    admin, incident, hospital, first, mission
):
    second, other = Vehicle(admin, "Second"), Hospital(admin, "Other")
    mission.change(vehicle_id=second.id)
    late = [mission.step(kind, "A1", to=other) for kind in ("loaded", "handed_over")]
    second.do(mission.step("departed", "A1"))

    first.do(*late)

    assert {"stage": "hospital", "hospital_id": other.id} in [e["data"] for e in incident.journal()]
    assert whereabouts(incident) == ("transport", second.id, hospital.id)


def test_steps_that_an_officer_took_for_a_crew_are_not_taken_again(incident, first, mission):
    late = [mission.step(kind, "A1") for kind in ("loaded", "departed", "handed_over")]
    first.do(mission.step("handed_over", "A1"))
    following = Mission(incident, "B2")
    first.do(following.step("departed", "B2"))

    first.do(*late)

    assert following.shows("state", "aboard") == ("to_hospital", ["B2"])


def test_an_admission_that_is_undone_leaves_the_handover(admin, incident, hospital, first, mission):
    other = Hospital(admin, "Other")
    first.do(mission.step("departed", "A1"))
    admitted = other.admit("A1")
    first.do(mission.step("handed_over", "A1"))
    assert whereabouts(incident) == ("hospital", None, other.id)

    undo(other, admitted)

    assert whereabouts(incident) == ("hospital", None, hospital.id)


def test_a_handover_counts_after_an_admission_from_before_the_journey(
    admin, incident, hospital, first, mission
):
    succeeded(Hospital(admin, "Other").admit("A1"), 201)

    first.do(mission.step("departed", "A1"), mission.step("handed_over", "A1"))

    assert whereabouts(incident) == ("hospital", None, hospital.id)


@pytest.mark.parametrize("state", ["queued", "to_scene"])
def test_undoing_an_admission_gives_back_the_mission(admin, incident, hospital, state):
    vehicle = Vehicle(admin).id if state == "to_scene" else None
    Mission(incident, "A1", to=hospital)
    other = Hospital(admin, "Other")

    undo(other, other.admit("A1"))

    assert carriers(incident) == [(vehicle, state)]
    assert whereabouts(incident) == (None, vehicle, hospital.id)


def test_undoing_a_scan_of_someone_in_another_vehicle_leaves_them_there(
    admin, incident, hospital, first, mission
):
    first.do(mission.step("departed", "A1"))
    second, other = Vehicle(admin, "Second"), Mission(incident)

    second.do(other.step("loaded", "A1"), other.step("unloaded", "A1"))

    assert carriers(incident) == [(first.id, "to_hospital")]
    assert whereabouts(incident) == ("transport", first.id, hospital.id)


def test_undoing_a_scan_of_an_unknown_tag_leaves_no_victim(incident, first, mission):
    first.do(mission.step("loaded", "TYPO"), mission.step("unloaded", "TYPO"))

    assert [victim["id"] for victim in incident.victims()] == ["A1"]


def test_whoever_a_crew_put_out_again_while_it_was_thought_broken_waits_again(
    incident, first, mission
):
    first.do(mission.step("loaded", "A1", "B2"))
    first.change(status="broken")

    first.do(mission.step("unloaded", "A1"), mission.step("departed", "B2"))

    assert whereabouts(incident) == (None, None, None)


def test_those_in_a_broken_vehicle_cannot_be_planned_away(admin, first, mission):
    first.do(mission.step("departed", "A1"), mission.step("broken"))

    for change in ({"cancelled": True}, {"victims": []}):
        assert "aboard First" in refusal(admin.patch(mission.path, json=change), 409)
    assert "still has" in refusal(admin.delete(first.path), 409)


def test_nobody_is_added_to_a_mission_that_does_not_pass_the_scene(admin, first, mission):
    for kind in ("departed", "broken"):
        first.do(mission.step(kind, "A1"))
        added = admin.patch(mission.path, json={"victims": ["A1", "B2"]})
        assert "left the scene" in refusal(added, 409)


def test_a_mended_vehicle_keeps_whoever_its_relief_leaves(admin, incident, first, mission):
    second = Vehicle(admin, "Second", north(4000))
    first.do(mission.step("departed", "A1", "B2"), mission.step("broken"))
    second.do(mission.step("loaded", "A1"))
    waiting = Mission(incident, "C3")

    first.change(status="available")
    second.do(mission.step("departed", "A1"))

    assert carriers(incident, "B2") == [(first.id, "to_hospital")]
    assert waiting.info()["state"] == "queued"


def test_no_relief_goes_for_those_whom_the_hospital_has_admitted(
    incident, hospital, first, mission
):
    first.do(mission.step("departed", "A1"))
    succeeded(hospital.admit("A1"), 201)

    first.change(status="off_duty")

    assert open_missions(incident) == []


@pytest.mark.parametrize("stage", ["released", "mortuary", "hospital"])
def test_whoever_has_left_the_scene_leaves_their_mission_and_gets_no_other(
    admin, incident, mission, stage
):
    incident.store(event("moved", stage=stage))
    dispatch.settle()

    assert (carriers(incident), whereabouts(incident)[:2]) == ([], (stage, None))
    assert "A1" in refusal(admin.patch(mission.path, json={"victims": ["A1"]}), 409)


@pytest.mark.parametrize("duty", ["available", "off_duty"])
def test_undoing_released_gives_back_the_mission(incident, hospital, first, mission, duty):
    first.change(status=duty)
    before = carriers(incident), whereabouts(incident)
    incident.store(released := event("moved", stage="released"))
    dispatch.settle()
    assert carriers(incident) == []

    incident.store(event("retracted", event=released["id"]))
    discharges.take_back()
    dispatch.settle()

    assert (carriers(incident), whereabouts(incident)) == before


def test_an_overload_that_cannot_be_reported_holds_up_no_other(incident, hospital, monkeypatch):
    incident.store(triaged("red"), triaged("red", "B2"))
    missions = [Mission(incident, tag, to=hospital) for tag in ("A1", "B2")]
    hospital.change(capacity={"red": 0})
    failures, record = [ValueError()], Passage.record

    def fail_once(*arguments):
        if failures:
            raise failures.pop()
        record(*arguments)

    monkeypatch.setattr(Passage, "record", fail_once)
    overloads.report()

    [told] = [event["data"] for event in incident.journal() if event["data"].get("overload")]
    assert told["mission"] in [mission.id for mission in missions]


def test_a_plan_does_not_keep_a_mistaken_registration_alive(incident, hospital):
    registered = event("registered")
    incident.store(registered)
    mission = Mission(incident, "A1", to=hospital)

    incident.store(event("retracted", event=registered["id"]))
    dispatch.settle()

    assert (incident.victims(), hospital.board()["patients"]) == ([], [])
    assert mission.info()["state"] == "cancelled"


def test_two_tags_that_turn_out_to_be_one_victim_keep_one_mission(admin, incident, hospital, first):
    kept = Mission(incident, "A1", to=hospital)
    Mission(incident, "B2", to=Hospital(admin, "Other"))
    link = event("linked", tag="B2")

    incident.store(link)
    dispatch.settle()
    assert [mission["id"] for mission in open_missions(incident)] == [kept.id]
    assert whereabouts(incident) == (None, first.id, hospital.id)

    incident.store(event("retracted", event=link["id"]))
    assert whereabouts(incident, "B2") == (None, None, None)


def test_a_waiting_mission_gets_no_real_vehicle_once_it_is_an_exercise(admin, incident, hospital):
    mission = Mission(incident, "A1", to=hospital)
    succeeded(admin.patch(incident.path, json={"exercise": True}))

    Vehicle(admin, "Real")
    assert mission.shows("vehicle_id", "hospital_id") == (None, None)
    assert Vehicle(admin, "Pretend", exercise=True).id == mission.info()["vehicle_id"]


def test_a_mission_that_was_forgotten_in_a_past_incident_takes_no_vehicle(admin, incident):
    mission = Mission(incident, "A1")
    succeeded(admin.patch(incident.path, json={"closed": True}))
    Incident.objects.update(closed_at=moment(-13 * 3600))

    assert Vehicle(admin).made["status"] == "available"
    assert mission.info()["state"] == "cancelled"


def test_someone_whose_admission_is_undone_takes_a_place_as_coming(hospital, first, mission):
    first.do(mission.step("departed", "A1"))
    admitted = hospital.admit("A1")
    hospital.change(capacity={"red": 1})

    undo(hospital, admitted)

    assert hospital.info()["free"]["red"] == 0


def test_a_mission_that_cannot_be_routed_holds_up_no_other(monkeypatch, caplog, admin, incident):
    def failing(real):
        def call(origin, target, **more):
            if "(lat=1.0" in str(target):
                raise ValueError("a fault in the map")
            return real(origin, target, **more)

        return call

    for name in ("times", "route"):
        monkeypatch.setattr(routing, name, failing(getattr(routing, name)))
    Vehicle(admin)
    Mission(incident, at={"lat": 1.0, "lon": 1.0}, urgency="red")
    Mission(incident, at={"lat": 1.0, "lon": 1.0}, by=Vehicle(admin, "Chosen"))

    assert Mission(incident).made["eta_s"] is not None
    assert caplog.text.count("ValueError: a fault in the map") == 2


@pytest.mark.parametrize("at", ["0001-01-01T00:00:00Z", "9999-12-31T23:59:59Z"])
def test_a_step_from_the_end_of_time_is_no_server_error(admin, first, mission, at):
    for sent_at in (moment(-3600), moment(3600)):
        batch = {"sent_at": sent_at, "steps": [mission.step("loaded", "A1", at=at)]}
        succeeded(admin.post(f"{first.path}/steps", json=batch))


def test_boards_say_when_each_vital_was_taken(incident, hospital, first, mission):
    old, new = moment(-1200), moment(-60)
    mistaken = event("measured", heart_rate=20)
    incident.store(
        event("measured", at=old, heart_rate=90, spo2=97),
        event("measured", "W1", at=new, spo2=88),
        event("linked", tag="W1"),
        mistaken,
        event("retracted", event=mistaken["id"]),
    )

    for station in (hospital, first):
        taken = station.board()["patients"][0]["measured_at"]
        assert {name: at[:19] for name, at in taken.items()} == {
            "heart_rate": old[:19],
            "spo2": new[:19],
        }
