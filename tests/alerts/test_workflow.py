import pytest
from django.utils import timezone

from alerts import advancing, models
from tests.clients import Incident, refusal, succeeded, triaged
from tests.fleets import SCENE, Hospital, Vehicle, north, step
from tests.systems import ADDRESS, System
from tests.transport.test_dispatch import square_around
from transport import dispatch

HERE = square_around(SCENE)


@pytest.fixture
def car(admin):
    return System(admin, alert_types=["crash"])


def tick():
    for _ in range(2):
        advancing.advance()
        dispatch.settle()


def let_time_run_out():
    models.Offer.objects.update(deadline=timezone.now())
    tick()


def responder(admin, name, metres=0, **more):
    return System(admin, "responding", name, **north(metres), **more).listen()


def test_our_own_vehicle_and_hospital_take_part_unregistered(admin, car):
    vehicle = Vehicle(admin)
    Hospital(admin, "Near, with no trauma care", north(100))
    Hospital(admin, "Full", north(200), red=0, yellow=0, specialities=["trauma"])
    hospital = Hospital(admin, "Trauma centre", north(5000), specialities=["trauma"])
    anywhere = responder(admin, "Responsible for nothing")

    alert = car.alert()
    tick()

    assert alert.mission("vehicle_id", "hospital_id") == (vehicle.id, hospital.id)
    assert anywhere.offers() == []


def test_hospitals_wait_for_vehicles_but_not_for_ever(admin, car):
    hospital = Hospital(admin)
    early, late = car.alert(), car.alert(north(9000))
    long_ago = timezone.now() - advancing.VEHICLES_FIRST_FOR
    models.Alert.objects.filter(id=early.id).update(received_at=long_ago)

    advancing.advance()

    assert [alert.info()["hospital_id"] for alert in (early, late)] == [hospital.id, None]


def test_the_system_responsible_for_place_and_type_takes_it_in_our_place(admin, car):
    vehicle = Vehicle(admin)
    responder(admin, "Fire only", area=HERE, services=["fire"])
    responder(admin, "Elsewhere", area=square_around(north(50_000)))
    System(admin, "responding", "Not listening", area=HERE)
    responsible = responder(admin, "Control", 900, area=HERE, services=["crash"])
    alert = car.alert()
    tick()
    assert alert.mission("state", "agency") == ("queued", "Control")

    taken = succeeded(responsible.answer(True))
    tick()

    assert (taken["isan"], alert.info()["responder"]) == (alert.made["isan"], "Control")
    assert alert.mission("state", "vehicle_id") == ("to_scene", None)
    assert vehicle.info()["status"] == "available"
    assert car.alert(north(9000), seconds=9999, type="fall").mission("agency") == (None,)
    tick()
    assert vehicle.info()["status"] == "busy"


def test_when_one_does_not_answer_the_next_takes_over_and_at_last_our_queue(admin, car):
    silent, declining = responder(admin, "Silent", area=HERE), responder(admin, "Declining", 5000)
    alert = car.alert()

    let_time_run_out()
    succeeded(declining.answer(False))
    tick()

    assert alert.offers() == [("Silent", "expired"), ("Declining", "declined")]
    assert "expired" in refusal(silent.answer(True), 409)
    assert alert.mission("state", "agency") == ("queued", None)
    vehicle = Vehicle(admin)
    assert alert.mission("vehicle_id") == (vehicle.id,)


def test_a_curing_system_that_does_not_answer_gives_way_to_the_next(admin, car):
    def curing(name, metres):
        place, capacity = north(metres), {"red": 1}
        return System(
            admin, "curing", name, **place, capacity=capacity, services=["trauma"]
        ).listen()

    curing("Silent", 1000)
    second = curing("Second", 2000)
    alert = car.alert()
    tick()

    let_time_run_out()
    succeeded(second.answer(True))

    assert alert.offers() == [("Silent", "expired"), ("Second", "accepted")]
    assert alert.mission("hospital_id") == (second.made["hospital_id"],)


def test_alerts_spread_over_hospitals_before_anyone_is_triaged(admin):
    near, far = (Hospital(admin, str(m), north(m), red=1, yellow=1) for m in (1000, 5000))
    alerts = [System(admin).alert() for _ in range(3)]
    tick()

    assert [alert.info()["hospital_id"] for alert in alerts] == [near.id, near.id, far.id]


@pytest.mark.parametrize(
    ("category", "is_named", "goal"),
    [("yellow", False, "Near"), ("red", False, "Far"), ("red", True, "Near")],
)
def test_an_alerts_hospital_gives_way_to_one_with_room_unless_command_named_it(
    admin, car, category, is_named, goal
):
    vehicle, near = Vehicle(admin), Hospital(admin, "Near", north(1000), red=0, yellow=1)
    Hospital(admin, "Far", north(5000))
    alert = car.alert()
    tick()
    mission = alert.info()["mission_id"]
    Incident(admin, alert.info()["incident_id"]).store(triaged(category))
    if is_named:
        succeeded(admin.patch(f"/missions/{mission}", json={"hospital_id": near.id}))

    vehicle.do(step(mission, "loaded", "A1"), step(mission, "departed", "A1"))
    tick()

    assert alert.info()["hospital"] == goal


def test_a_responder_gets_an_address_that_we_cannot_place_and_keeps_it(admin, car):
    alert = car.alert(ADDRESS)
    control = responder(admin, "Control")
    tick()
    succeeded(control.answer(True))
    Vehicle(admin)

    alert.change(**SCENE)
    tick()

    assert alert.mission("state", "agency", "vehicle_id") == ("to_scene", "Control", None)


def test_cancelling_calls_the_vehicle_back_rings_again_and_can_be_taken_back(admin, car):
    vehicle, alert = Vehicle(admin), car.alert()
    tick()
    alert.change(acknowledged=True)

    cancelled = succeeded(car.client.delete(alert.path))

    assert (cancelled["state"], cancelled["acknowledged_by"]) == ("cancelled", None)
    assert vehicle.info()["status"] == "available"
    refusal(System(admin).client.delete(alert.path), 404)
    alert.change(state="open")
    tick()
    assert alert.mission("vehicle_id") == (vehicle.id,)


def test_closing_the_incident_closes_its_alerts(admin, car):
    alert = car.alert()

    succeeded(admin.patch(f"/incidents/{alert.made['incident_id']}", json={"closed": True}))
    tick()

    assert (alert.info()["state"], alert.mission("state")) == ("closed", ("cancelled",))


def test_an_offer_is_withdrawn_when_a_commander_sends_our_own_vehicle(admin, car):
    responder(admin, "Control", area=HERE)
    alert, vehicle = car.alert(), Vehicle(admin)

    succeeded(admin.patch(f"/missions/{alert.made['mission_id']}", json={"vehicle_id": vehicle.id}))
    tick()

    assert alert.offers() == [("Control", "withdrawn")]
    assert alert.mission("agency", "vehicle_id") == (None, vehicle.id)
