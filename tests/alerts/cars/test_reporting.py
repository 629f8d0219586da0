from datetime import timedelta

import pytest
from django.utils import timezone

import isan
from alerts import advancing, models
from alerts.cars.codec import optional_data
from alerts.cars.msd import EPOCH, CarPosition
from alerts.cars.reporting import report, report_plain
from tests.cars import Car
from tests.clients import refusal, succeeded
from tests.fleets import SCENE, Vehicle, north
from transport import dispatch
from webapi.errors import Forbidden, NotSignedIn

LOST = {"lat": None, "lon": None}


@pytest.fixture
def car(admin):
    return Car(admin)


def says(car, *, later=0, **fields):
    report_plain(car.msd(**{"time": car.crashed_at + timedelta(seconds=later)} | fields))
    return car.alerts()[-1]


def nobody_answers():
    models.Alert.objects.filter(state="unconfirmed").update(confirm_at=timezone.now())
    advancing.advance()
    dispatch.settle()


def radius(alert):
    return isan.parse(alert.info()["isan"]).location_uncertainty_m


def test_an_alert_waits_for_its_call_back_and_silence_confirms_it(admin, car):
    vehicle = Vehicle(admin)
    alert = says(car, passengers=3)
    made = alert.made
    assert (made["state"], made["type"], made["mission_id"]) == ("unconfirmed", "crash", None)
    assert (made["vehicle"]["vin"], made["vehicle"]["passengers"]) == (car.identifier, 3)
    assert made["isan"].endswith(f"|6|{car.identifier}|")

    nobody_answers()

    assert alert.mission("vehicle_id") == (vehicle.id,)


def test_the_cars_of_a_pile_up_become_one_incident(admin):
    alerts = [says(Car(admin), later=4 * n, **north(30 * n)) for n in range(3)]
    nobody_answers()

    [incident] = {alert.info()["incident_id"] for alert in alerts}
    assert len(succeeded(admin.get(f"/incidents/{incident}"))["isans"]) >= 3


@pytest.mark.parametrize("later", [0, 20])
def test_a_later_message_updates_the_alert_and_the_first_cannot_undo_that(car, later):
    first = {"position_trusted": False, "optional": [optional_data("8.1", 1)]}
    alert = says(car, **first)
    assert radius(alert) == 500

    second = {"message_id": 2, "passengers": 4, "optional": [optional_data("8.2", 2)]}
    for _ in range(2):
        says(car, later=later, **second, **north(300))
        says(car, **first)

    info = alert.info()
    assert car.states() == ["unconfirmed"]
    assert (info["lat"], radius(alert)) == (pytest.approx(north(300)["lat"]), 50)
    assert info["vehicle"]["passengers"] == 4
    assert [pair["oid"] for pair in info["vehicle"]["optional"]] == ["8.1", "8.2"]


def test_a_later_message_that_knows_less_takes_nothing_away(car):
    before = says(car, message_id=255).made["vehicle"]

    alert = says(car, message_id=0, passengers=None, callback_number="", **LOST)

    assert alert.made["vehicle"] == before | {"message_id": 0}


def test_a_better_position_redirects_the_crew_and_rings_again(admin, car):
    Vehicle(admin)
    alert = says(car, position_trusted=False)
    nobody_answers()
    before = alert.change(acknowledged=True)

    says(car, message_id=2, **north(2000))

    assert alert.mission("lat") == (pytest.approx(north(2000)["lat"]),)
    assert (alert.info()["isan"], alert.info()["acknowledged_by"]) == (before["isan"], None)


@pytest.mark.parametrize(
    "second", [{"later": 600, "message_id": 2}, {"later": 30}, {"message_id": 2, **north(5000)}]
)
def test_another_accident_is_another_alert(car, second):
    says(car)
    says(car, **second)

    assert car.states() == ["unconfirmed", "unconfirmed"]


@pytest.mark.parametrize("cancel", [{}, {"message_id": 2}, {"message_id": 2, "later": 15}])
@pytest.mark.parametrize("overtakes", [False, True])
def test_a_cancellation_ends_the_alert_in_either_order(car, cancel, overtakes):
    messages = [{}, {"cancel": True, **cancel}]
    for message in (messages[::-1] if overtakes else messages) * 2:
        says(car, **message)
    nobody_answers()

    assert car.states() == ["cancelled"]


def test_a_cancellation_calls_the_vehicle_back_and_an_officer_can_overrule_it(admin, car):
    Vehicle(admin)
    alert = says(car)
    nobody_answers()

    says(car, cancel=True, message_id=2)
    assert alert.mission("state") == ("cancelled",)

    alert.change(state="open")
    says(car, cancel=True, message_id=2)
    assert car.states() == ["open"]


def test_a_car_that_asks_again_after_cancelling_gets_help_at_once(car):
    says(car)
    says(car, cancel=True, message_id=2)
    alert = says(car, message_id=3, automatic=False)
    says(car, cancel=True, message_id=2)

    assert car.states() == ["open"]
    assert alert.made["mission_id"]


def test_an_old_cancellation_does_not_touch_the_next_accident(car):
    says(car)
    says(car, cancel=True, message_id=2)
    says(car, later=40)
    says(car, cancel=True, message_id=2)

    assert car.states() == ["cancelled", "unconfirmed"]


def test_a_test_call_dispatches_nothing_and_neither_hides_nor_cancels_an_accident(admin, car):
    vehicle = Vehicle(admin)
    test = says(car, test=True)
    nobody_answers()
    assert (test.info()["incident_id"], vehicle.info()["status"]) == (None, "available")

    says(car)
    says(car, test=True, cancel=True, message_id=2)

    assert car.states() == ["test", "unconfirmed"]


def test_a_test_call_is_a_keep_alive(car):
    models.System.objects.update(seen_at=timezone.now() - timedelta(days=200))
    with pytest.raises(Forbidden, match="inactive"):
        says(car)

    says(car, test=True)

    assert says(car).made["state"] == "unconfirmed"


def test_with_no_position_the_one_before_is_used_and_widened(car):
    before = CarPosition(time=car.crashed_at - timedelta(seconds=5), **SCENE)

    alert = says(car, recent=[before, CarPosition()], **LOST)

    assert (alert.made["lat"], radius(alert)) == (SCENE["lat"], 750)


@pytest.mark.parametrize("placed_by", ["officer", "car"])
def test_with_no_position_at_all_it_waits_to_be_placed(car, placed_by):
    alert = says(car, **LOST)
    nobody_answers()
    info = alert.info()
    assert (info["state"], info["lat"], info["address"]) == ("open", None, None)

    alert.change(**SCENE) if placed_by == "officer" else says(car, message_id=2)

    assert alert.mission("lat", "lon") == (SCENE["lat"], SCENE["lon"])


def test_a_car_with_no_clock_is_dated_by_arrival_and_can_crash_twice(car):
    for _ in range(2):
        alert = says(car, time=EPOCH)
    assert isan.parse(alert.made["isan"]).time.year == timezone.now().year

    models.Alert.objects.update(received_at=timezone.now() - timedelta(days=1))
    says(car, time=EPOCH, **north(20))

    assert len(car.alerts()) == 2


def test_plain_coap_cannot_speak_for_a_car_that_has_credentials(admin, car):
    says(car)
    car.credentials()
    assert succeeded(admin.get(car.path))["oscore"]

    with pytest.raises(NotSignedIn, match="must use them"):
        says(car, cancel=True)

    succeeded(admin.delete(f"{car.path}/oscore"))
    assert says(car, cancel=True).made["state"] == "cancelled"


def test_only_a_proven_car_can_cancel_or_move_what_a_person_has_confirmed(car):
    alert = says(car)
    alert.change(state="open")

    assert says(car, message_id=2, **north(500)).made["lat"] == SCENE["lat"]
    with pytest.raises(Forbidden, match="a person has confirmed"):
        says(car, cancel=True, message_id=3)

    report(models.System.objects.get(id=car.id), car.msd(cancel=True, message_id=3))
    assert car.states() == ["cancelled"]


def test_a_blocked_car_is_refused_without_its_name(admin, car):
    succeeded(admin.patch(car.path, json={"blocked": True}))

    with pytest.raises(Forbidden, match=r"^This car is blocked"):
        says(car, test=True)


def test_credentials_are_only_for_a_system_with_a_vin(admin):
    home = Car(admin, vin="smart-home")

    assert "VIN" in refusal(admin.post(f"{home.path}/oscore"), 400)
