from datetime import datetime, timedelta

import pytest
from django.db.models import F
from django.utils import timezone

from alerts import models, receiving
from tests.clients import refusal, succeeded
from tests.fleets import SCENE, north
from tests.systems import ADDRESS, System, isan_of


@pytest.fixture
def car(admin):
    return System(admin, alert_types=["Crash"])


def incident_of(alert):
    return succeeded(alert.admin.get(f"/incidents/{alert.info()['incident_id']}"))


def test_an_alert_opens_an_incident_and_the_same_in_another_spelling_is_the_same(admin):
    home = System(admin, name="Home", identifier="00-00-5e-00-53-af", alert_types=["fire"])
    text = "1|2026-05-01T12:00:00+02:00|0|000100|0|+52.27+10.52|0|50|||||1|00:00:5E:00:53:AF|"

    first = succeeded(home.post(text), 201)
    again = succeeded(
        home.post(text.replace("12:00:00+02", "10:00:00+00").lower().replace("t", "T"))
    )

    assert (again["id"], first["state"], first["type"]) == (first["id"], "open", "fire")
    incident = succeeded(admin.get(f"/incidents/{first['incident_id']}"))
    assert (incident["name"], incident["isans"]) == ("Fire: Home", [text])


def test_a_pile_up_is_one_incident_with_an_isan_and_a_mission_for_each_car(admin):
    near = [System(admin).alert(north(metres), seconds=metres) for metres in (0, 60, 90)]
    far, later = System(admin).alert(north(500)), System(admin).alert(seconds=-3600)
    drill = System(admin, exercise=True).alert()

    assert len({alert.made["incident_id"] for alert in near}) == 1
    assert len({alert.made["incident_id"] for alert in (near[0], far, later, drill)}) == 4
    assert incident_of(near[0])["isans"] == [alert.made["isan"] for alert in near]
    assert len({alert.made["mission_id"] for alert in near}) == 3
    assert incident_of(drill)["exercise"]


def test_it_joins_an_incident_that_a_commander_opened_but_never_an_exercise(admin, car):
    admin.open_incident("Drill", exercise=True)
    real = admin.open_incident()

    assert car.alert().made["incident_id"] == real.id


def test_an_incident_begins_with_its_accident_unless_the_senders_clock_is_far_off(admin):
    def age_s(seconds):
        opened_at = incident_of(System(admin).alert(seconds=seconds))["opened_at"]
        return (timezone.now() - datetime.fromisoformat(opened_at)).total_seconds()

    assert age_s(-900) > 899
    assert 0 <= age_s(-86_400) < 899
    assert 0 <= age_s(3600) < 899


def test_floors_far_apart_are_two_events(admin):
    low, high = (System(admin).alert(altitude=f"1|+{floor}|0|1") for floor in (1, 9))

    assert low.made["incident_id"] != high.made["incident_id"]


def test_a_system_that_goes_on_reporting_one_event_gets_one_mission(car):
    assert car.alert().made["mission_id"] == car.alert(seconds=5).made["mission_id"]


def test_an_officer_moves_an_alert_with_its_isan_and_mission(admin, car):
    stays, moves = System(admin).alert(), car.alert()

    moved = moves.change(incident_id="new")

    assert moved["incident_id"] != stays.made["incident_id"]
    assert (incident_of(stays)["isans"], incident_of(moves)["isans"]) == (
        [stays.made["isan"]],
        [moves.made["isan"]],
    )
    assert moves.mission("incident_id", "state") == (moved["incident_id"], "queued")
    assert moves.change(incident_id=stays.made["incident_id"])["mission_id"] == moved["mission_id"]


def test_an_address_that_cannot_be_placed_waits_for_a_person(car):
    alert = car.alert(ADDRESS)
    assert [alert.made[name] for name in ("state", "lat", "incident_id")] == ["open", None, None]

    assert alert.change(**SCENE)["mission_id"]
    assert incident_of(alert)["name"] == "Crash: Unknown Street 23"


def test_whoever_may_not_alert_is_told_why(admin, caller, car):
    other = System(admin, identifier="0012345678")
    own = isan_of(car.identifier)

    assert "identifier is not" in refusal(car.post(isan_of("someone-else")), 403)
    assert "identifier is not" in refusal(car.post(isan_of(other.identifier, kind=7)), 403)
    assert "time" in refusal(car.post(own.replace("2|", "2|x", 1)), 400)
    assert "raises no alerts" in refusal(System(admin, "curing").post(own), 403)
    refusal(caller().post("/alerts", json={"isan": own}), 401)
    succeeded(admin.patch(car.path, json={"blocked": True}))
    assert "blocked" in refusal(car.post(own), 403)
    assert succeeded(admin.get("/alerts"))["alerts"] == []
    succeeded(other.post(isan_of("9999999999", kind=7)), 201)


@pytest.mark.parametrize(
    ("kind", "period", "misses"),
    [("alerting", 86_400, 100), ("responding", 600, 3), ("curing", 600, 3)],
)
def test_a_system_is_inactive_after_more_misses_than_it_is_allowed(admin, kind, period, misses):
    system = System(admin, kind)

    def status_after(seconds):
        models.System.objects.update(seen_at=F("seen_at") - timedelta(seconds=seconds))
        return succeeded(admin.get(system.path))["status"]

    assert (status_after(period * misses), status_after(period)) == ("active", "inactive")
    if kind == "alerting":
        assert "inactive" in refusal(system.post(isan_of(system.identifier)), 403)
    assert succeeded(system.client.post("/system/keep-alive"))["status"] == "active"


def test_a_flood_is_limited_for_its_sender_alone(monkeypatch, admin, car):
    monkeypatch.setattr(receiving, "MOST_ALERTS", 3)
    isans = [isan_of(car.identifier, seconds=second) for second in range(5)]

    statuses = [car.post(isan).status_code for isan in (*isans, isans[0])]

    assert statuses == [201, 201, 201, 429, 429, 200]
    assert System(admin).alert().made["state"] == "open"
