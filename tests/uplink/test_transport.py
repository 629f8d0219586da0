"""Vehicles and hospitals stay with their server, and the other still makes sense of them."""

import pytest
from django.db import transaction
from django.utils import timezone

from backups import aftermath
from tests.clients import refusal, succeeded, triaged
from tests.fleets import SCENE, Hospital, Mission, Vehicle, whereabouts
from transport import dispatch, elsewhere, restating
from transport.models import Mission as MissionRow


@pytest.fixture
def theirs(pair, server_admin):
    """Headquarters' hospital and vehicle, and a red victim whom both sides know."""
    made = Hospital(server_admin, "St Jude"), Vehicle(server_admin, "HQ Medic 7")
    pair.here.store(triaged("red"))
    pair.settle()
    yield made
    for station in reversed(made):
        server_admin.delete(station.path)


def test_a_victim_whom_headquarters_fetches_is_not_offered_and_reads_by_name(pair, theirs, admin):
    hospital, vehicle = theirs
    Hospital(admin), Vehicle(admin)
    mission = Mission(pair.there, "A1", to=hospital, by=vehicle)
    pair.settle()
    dispatch.settle()

    proposal = succeeded(admin.get(f"{pair.here.path}/distribution"))
    assert (proposal["trips"], proposal["waiting"], MissionRow.objects.count()) == ([], [], 0)
    exported = admin.get(f"{pair.here.path}/export.csv").text
    assert "St Jude" in exported
    assert "HQ Medic 7" in exported

    mission.change(cancelled=True)
    assert pair.settle()["refused"] == 0
    assert len(succeeded(admin.get(f"{pair.here.path}/distribution"))["trips"]) == 1


@pytest.mark.parametrize("arrived", [False, True])
def test_a_plan_made_while_apart_gives_way_to_the_crew_that_has_the_victim(
    pair, theirs, admin, arrived
):
    hospital, vehicle = theirs
    mission = Mission(pair.there, "A1", to=hospital, by=vehicle)
    vehicle.do(mission.step("loaded", "A1"), mission.step("departed"))
    if arrived:
        succeeded(hospital.admit("A1"), 201)
    truth = whereabouts(pair.there)
    ours = Mission(pair.here, "A1", to=Hospital(admin), by=Vehicle(admin))

    for _ in range(2):
        pair.settle()
        dispatch.settle()

    assert whereabouts(pair.here) == whereabouts(pair.there) == truth
    assert ours.shows("victims") == ([],)
    again = {"incident_id": pair.here.id, "victims": ["A1"], **SCENE}
    assert "A1" in refusal(admin.post("/missions", json=again), 409)
    if not arrived:
        succeeded(hospital.admit("A1"), 201)


@pytest.mark.parametrize("in_backup", [False, True])
def test_a_plan_that_a_restore_lost_does_not_come_back_as_the_other_servers(
    pair, theirs, admin, in_backup
):
    def proposed(side):
        trips = succeeded(side.client.get(f"{side.path}/distribution"))["trips"]
        return [victim["tag"] for trip in trips for victim in trip["victims"]]

    hospital, vehicle = Hospital(admin), Vehicle(admin)
    Vehicle(admin, "RTW 2")
    pair.here.store(triaged("red", "B2"))
    mission = in_backup and Mission(pair.here, to=hospital, by=vehicle)
    with transaction.atomic():
        if mission:
            mission.change(victims=["A1"])
        else:
            Mission(pair.here, "A1", to=hospital, by=vehicle)
        pair.settle()
        transaction.set_rollback(True)
    assert proposed(pair.there) == ["B2"]
    other = Mission(pair.there, "B2", to=theirs[0], by=theirs[1])

    aftermath.make_safe(timezone.now())
    for _ in range(2):
        pair.settle()
        restating.restate()

    assert pair.settle()["refused"] == 0
    assert (proposed(pair.here), elsewhere.planned(pair.here.id)) == (["A1"], {"B2"})
    other.change(cancelled=True)
    told = [e["data"] for e in pair.there.journal() if e["kind"] == "mission_changed"]
    [*_, last] = (data for data in told if data["mission"] != other.id)
    assert (last["state"], last["victims"]) == (
        ("to_scene", []) if in_backup else ("cancelled", ["A1"])
    )
