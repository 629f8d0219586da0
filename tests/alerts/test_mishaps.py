"""Whatever happens under an alert, one responder goes, or else an officer is told."""

from datetime import timedelta

import pytest
from django.utils import timezone

from alerts import advancing, choosing, models
from tests.alerts.test_workflow import HERE, let_time_run_out, responder, tick
from tests.clients import refusal, succeeded
from tests.fleets import SCENE, Hospital, Vehicle, north
from tests.systems import ADDRESS, System, isan_of


@pytest.fixture
def home(admin):
    return System(admin, name="Home of Ada", alert_types=["fall"])


def states(system):
    return [offer["state"] for offer in system.offers()]


def clinic(admin):
    return System(admin, "curing", "Clinic", **north(1000), capacity={"red": 1}).listen()


@pytest.mark.parametrize(
    "change", [{"state": "cancelled"}, {"state": "closed"}, {"incident_id": "new"}]
)
def test_a_repeat_is_still_passed_on_when_the_first_report_goes(admin, home, change):
    responder(admin, "Silent", area=HERE)
    first, repeat = home.alert(), home.alert(seconds=5)

    first.change(**change)
    let_time_run_out()

    assert repeat.mission("state", "agency") == ("queued", None)


def test_an_agency_is_called_off_only_with_the_last_report(admin, home):
    control = responder(admin, "Control", area=HERE)
    first, repeat = home.alert(), home.alert(seconds=5)
    succeeded(control.answer(True))

    first.change(state="cancelled")
    assert (states(control), repeat.info()["responder"]) == (["accepted"], "Control")
    repeat.change(state="cancelled")
    assert (states(control), repeat.mission("state")) == (["withdrawn"], ("cancelled",))


@pytest.mark.parametrize("has_vehicle", [True, False])
def test_a_report_that_is_placed_as_a_repeat_leaves_one_responder(admin, home, has_vehicle):
    if has_vehicle:
        Vehicle(admin)
    first, repeat = home.alert(), home.alert(ADDRESS)
    tick()
    control = responder(admin, "Control")
    tick()
    succeeded(control.answer(True))

    repeat.change(**SCENE)
    tick()

    expected = (["withdrawn"], None) if has_vehicle else (["withdrawn", "accepted"], "Control")
    assert (states(control), *first.mission("agency")) == expected


def test_a_fire_is_no_repeat_of_a_fall(admin, home):
    brigade = responder(admin, "Fire brigade", area=HERE, services=["fire"])

    home.alert()
    home.alert(seconds=5, type="fire")

    assert states(brigade) == ["offered"]


@pytest.mark.parametrize("how", ["gives it back", "is blocked", "is retired"])
def test_we_take_over_and_ring_again_when_the_agency_that_had_it(admin, home, how):
    vehicle, control = Vehicle(admin), responder(admin, "Control", area=HERE)
    alert = home.alert()
    succeeded(control.answer(True))
    alert.change(acknowledged=True)

    if how == "gives it back":
        succeeded(control.answer(False))
    elif how == "is blocked":
        succeeded(admin.patch(control.path, json={"blocked": True}))
    else:
        succeeded(admin.delete(control.path))
    tick()

    assert (*alert.mission("vehicle_id"), alert.info()["acknowledged_by"]) == (vehicle.id, None)


def test_an_agency_that_goes_silent_is_pointed_out_and_at_last_replaced(admin, home):
    vehicle, control = Vehicle(admin), responder(admin, "Control", area=HERE)
    alert = home.alert()
    succeeded(control.answer(True))

    def after_silence(minutes):
        alert.change(acknowledged=True)
        then = timezone.now() - timedelta(minutes=minutes)
        models.System.objects.filter(id=control.id).update(seen_at=then, listens_until=then)
        models.Offer.objects.exclude(silent_since=None).update(silent_since=then)
        tick()
        info = alert.info()
        is_silent = info["offers"][0]["silent_since"] is not None
        return is_silent, info["acknowledged_by"] is None, *alert.mission("vehicle_id")

    assert after_silence(2) == (True, True, None)
    assert after_silence(39) == (True, False, None)
    assert after_silence(0) == (False, False, None)
    assert after_silence(41) == (True, True, None)  # As after an outage of the server.
    assert after_silence(43) == (True, True, vehicle.id)


def test_a_vehicle_with_no_stretcher_keeps_no_alert_from_an_agency(admin, home):
    Vehicle(admin, "Bus", stretchers=0)
    responder(admin, "Control")

    assert home.alert().offers() == [("Control", "offered")]


def test_an_alert_that_waits_for_a_vehicle_goes_to_an_agency_that_turns_up(admin, home):
    home.alert()
    repeat = home.alert(seconds=5)
    tick()

    control = responder(admin, "Control")
    tick()

    assert (states(control), repeat.mission("agency")) == (["offered"], ("Control",))


def test_nobody_is_driven_to_a_hospital_that_has_given_the_alert_back(admin, home):
    curing, alert = clinic(admin), home.alert()
    tick()

    succeeded(curing.answer(True))
    succeeded(curing.answer(False))
    tick()

    assert (*alert.mission("hospital_id"), alert.info()["hospital_id"]) == (None, None)


def test_a_late_acceptance_does_not_overrule_a_commanders_hospital(admin, home):
    curing, alert = clinic(admin), home.alert()
    tick()
    chosen = Hospital(admin)

    path = f"/missions/{alert.made['mission_id']}"
    succeeded(admin.patch(path, json={"hospital_id": chosen.id}))
    succeeded(curing.answer(True))

    assert alert.mission("hospital_id") == (chosen.id,)


@pytest.mark.parametrize("exercise", [False, True])
def test_an_incident_stays_real_or_an_exercise_while_it_has_an_open_alert(admin, exercise):
    alert = System(admin, exercise=exercise).alert()
    path, change = f"/incidents/{alert.made['incident_id']}", {"exercise": not exercise}

    assert "open alert" in refusal(admin.patch(path, json=change), 409)
    alert.change(state="closed")
    succeeded(admin.patch(path, json=change))


def test_an_exercise_does_not_use_up_a_real_alerts_isan(admin, home):
    played, text = (
        System(admin, identifier=home.identifier, exercise=True),
        isan_of(home.identifier),
    )

    drill, real = succeeded(played.post(text), 201), succeeded(home.post(text), 201)

    assert real["incident_id"] != drill["incident_id"]
    assert [succeeded(s.post(text))["id"] for s in (played, home)] == [drill["id"], real["id"]]


def test_a_vague_alert_does_not_gather_those_of_other_towns(admin, home):
    vague = home.alert(radius=1_000_000)

    assert System(admin).alert(north(30_000)).made["incident_id"] != vague.made["incident_id"]


def test_a_system_does_not_learn_whose_alert_opened_the_incident(admin, home):
    home.alert()
    neighbour = System(admin)
    alert = neighbour.alert()

    told = [
        alert.made,
        neighbour.client.get(alert.path).text,
        neighbour.client.delete(alert.path).text,
    ]

    assert "Ada" not in str(told)
    assert alert.info()["incident"] == "Fall: Home of Ada"


@pytest.mark.parametrize("step", ["responder", "curing"])
def test_alerts_that_cannot_be_served_hold_up_no_other(monkeypatch, admin, home, step):
    hospital = Hospital(admin)
    responder(admin, "Silent", area=HERE)
    for _ in range(advancing.HOSPITALS_AT_ONCE):
        System(admin).alert(type="cursed")
    alert, choose = home.alert(), getattr(choosing, step)
    monkeypatch.setattr(choosing, step, lambda a: 1 / 0 if a.type == "cursed" else choose(a))

    let_time_run_out()

    assert alert.mission("agency", "hospital_id") == (None, hospital.id)


@pytest.mark.parametrize(
    ("time", "place"),
    [
        ("2|0", "0|+90+180"),
        ("1|2999-12-31T23:59:59+23:59", "0|-90-180"),
        ("1|1970-01-01T23:59:00+23:59", f"2|1^^^ß^^{'Long ' * 150}^^1^^^^DE"),
        ("2|0", "2|1^^^%^^\"*' \u200b\U0001f691^^\u0663^^^^DE"),
    ],
    ids=["first", "last", "long", "odd"],
)
def test_an_extreme_isan_gets_its_mission(admin, home, time, place):
    Vehicle(admin), Hospital(admin)
    text = f"{time}|0|995959|{place}|0|40000000|1|-999|0|0|5|{home.identifier}|"

    made = succeeded(home.post(text, type="ß" * 80), 201)
    path = f"/alerts/{made['id']}"
    succeeded(admin.patch(path, json=SCENE if made["lat"] is None else {"incident_id": "new"}))
    tick()

    assert succeeded(admin.get(path))["progress"]["vehicle"]
