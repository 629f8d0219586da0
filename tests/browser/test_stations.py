"""The pages of crews and hospitals, with and without a network."""

import json
import re
from datetime import UTC, datetime, timedelta

import pytest
from playwright.sync_api import expect

from tests.browser.camera import barcode
from tests.browser.conftest import PASSWORD
from tests.browser.devices import LAPTOP
from tests.browser.stations import Crew, Ward
from tests.clients import event, moment, succeeded
from tests.fleets import changes, north, whereabouts
from tests.servers import eventually

FILL_THE_DISK = """() => {
    const { add } = IDBObjectStore.prototype;
    IDBObjectStore.prototype.add = () => {
        throw new DOMException("full", "QuotaExceededError");
    };
    window.makeRoom = () => void (IDBObjectStore.prototype.add = add);
}"""
COUNT_CHIMES = "chimes = 0; navigator.vibrate = (pattern) => (chimes += Array.isArray(pattern))"


def test_a_crew_does_a_whole_mission_offline_that_command_has_cancelled(device, town):
    planned, chosen, vehicle = town.hospital(), town.hospital("Mercy", red=0), town.vehicle()
    crew = device(Crew).enter(vehicle)
    crew.has_task("Available")
    crew.page.evaluate(f"() => {{ {COUNT_CHIMES} }}")
    mission = town.mission("A1", "B2", to=planned)
    crew.until("chimes > 0")
    crew.is_told("New mission")
    expect(crew.region("A1")).to_contain_text(re.compile("Immediate.*Tourniquet.*20 min.*34 y"))
    crew.sees("Straight-line estimate")
    crew.go_offline()
    mission.change(cancelled=True)
    began = datetime.now(UTC)

    crew.tap("Load victims")
    crew.page.evaluate(FILL_THE_DISK)
    crew.tap("Load", crew.region("B2"))
    crew.sees("NOT saved")
    crew.has_task("Aboard: 0 of 2")
    crew.page.evaluate("makeRoom()")
    crew.tap("Load", crew.region("B2"))
    crew.tap("Undo", crew.region("B2"))
    crew.load("a1", "A1")
    crew.set_clock(timedelta(hours=-3))
    crew.load("LRYT:C3", "C3")
    expect(crew.region("C3")).to_contain_text("Not planned")
    crew.visit("/")
    crew.has_task("Aboard: 2 of 3")
    crew.tap("Loaded")
    crew.sees("Left behind: B2")
    crew.tap("Change hospital")
    crew.dialog.get_by_role("radio", name=re.compile(r"Mercy Immediate Full")).check()
    crew.tap("Leave")
    crew.has_task("Mercy")
    crew.hand_over()
    crew.has_task("Available")
    crew.has_waiting(6)
    ended = datetime.now(UTC)
    crew.set_clock(timedelta(hours=5))
    assert "Quandt" in crew.kept()
    crew.go_online()

    crew.is_settled()
    for tag in ("A1", "C3"):
        assert whereabouts(town.incident, tag) == ("hospital", None, chosen.id)
    assert whereabouts(town.incident, "B2") == (None, None, None)
    moves = [e for e in town.incident.journal() if e["data"].get("stage")]
    assert len(moves) == 5
    for move in moves:
        assert began - timedelta(seconds=35) < datetime.fromisoformat(move["at"]) < ended
    eventually(lambda: "Quandt" not in crew.kept(), "the victims leave the device")
    expect(crew.page.locator(".crew-news")).to_have_count(0)


def test_a_crew_that_breaks_down_sees_its_relief_come_and_take_over(device, town):
    hospital, first, second = town.hospital(), town.vehicle(), town.vehicle("RTW 2", 5000)
    town.mission("A1", to=hospital)
    here = north(1500, town.scene)
    fix = {"latitude": here["lat"], "longitude": here["lon"], "accuracy": 8}
    crew = device(Crew, permissions=["geolocation"], geolocation=fix).enter(first)
    crew.sees("Command sees where you are.")
    assert first.info()["lat"] == pytest.approx(here["lat"])
    relief = device(Crew).enter(second)
    relief.sees("Location is switched off")
    crew.load("A1")
    crew.leave()

    crew.break_down()

    crew.has_task("RTW 2 is coming to you")
    expect(crew.page.locator(".station-eta")).to_contain_text("min")
    relief.is_told("New mission")
    relief.has_task("Take over from RTW 1")
    relief.tap("Load victims")
    relief.tap("Type ID")
    relief.fill("Tag ID", "a1")
    expect(relief.dialog).to_contain_text("Quandt")
    relief.tap("Continue")
    relief.leave()
    relief.has_task("St Anne")
    crew.has_task("Broken down")
    assert whereabouts(town.incident) == ("transport", second.id, hospital.id)
    relief.tap(relief.status)
    relief.tap("Sign out")
    relief.sees("With an account")
    assert "A1" not in relief.kept()


def test_steps_outlast_a_portal_and_an_ended_sign_in_and_a_refused_one_is_kept(device, town):
    doomed, vehicle = town.hospital(), town.vehicle()
    town.mission("A1", to=doomed)
    crew = device(Crew).enter(vehicle)
    crew.has_task("Bus crash")
    held = []
    crew.context.route("**/steps", lambda route: held.append(route.fulfill(json={"results": []})))
    crew.load("A1")
    crew.leave()
    eventually(lambda: crew.page.evaluate("1") and len(held) > 1, "a second try")
    crew.has_waiting(2)
    crew.tap(crew.status)
    crew.tap("Sign out")
    crew.sees("Entries are still waiting on this device.")
    crew.tap("Back")
    succeeded(town.client.delete(f"{vehicle.path}/code"))
    crew.sees("Your sign-in has ended.")
    crew.has_task("St Anne")

    def spoil_the_departure(route):
        batch = route.request.post_data_json
        batch["steps"][-1]["hospital_id"] = vehicle.id
        route.continue_(post_data=json.dumps(batch))

    crew.context.route("**/steps", spoil_the_departure)
    crew.tap("Sign in")
    crew.fill("Code", vehicle.code().lower())
    crew.tap("Sign in")

    expect(crew.region("Not sent")).to_contain_text("Refused: hospital_id")
    expect(crew.status).to_contain_text("1 refused")
    crew.has_task("Aboard: 1 of 1")
    crew.context.unroute("**/steps")
    crew.tap("Send again")
    crew.is_settled()
    crew.has_task("St Anne")


def test_a_hospital_sees_who_is_coming_and_admits_with_and_without_a_network(device, town):
    hospital, near, far = town.hospital(red=1), town.vehicle(), town.vehicle("RTW 2")
    ward = device(Ward, viewport=LAPTOP).enter(hospital)
    ward.sees("Nobody is on the way.")
    ward.page.evaluate(f"() => {{ {COUNT_CHIMES} }}")
    town.mission("C3", to=hospital, by=far)
    near.do(town.mission("A1", to=hospital, by=near).step("departed", "A1"))
    near.track(north(5500, town.scene), timestamp=moment(-130))

    ward.expects("A1", "C3")
    for fact in ("Chemical contamination", "Pulse 96", "Straight-line", "Position 2 min old"):
        expect(ward.inbound("A1")).to_contain_text(fact)
    expect(ward.inbound("A1").get_by_label("Under three minutes")).to_be_visible()
    ward.until("chimes > 0")
    ward.sees("Immediate: 2 coming, room for 1.")
    ward.tap("One place more: Immediate")
    expect(ward.alert).to_have_count(0)
    assert hospital.info()["capacity"] == {"red": 2, "yellow": 5, "green": 9}
    ward.tap("Acknowledge all 2")
    expect(ward.inbound("C3")).to_contain_text("Acknowledged")
    town.incident.store(event("measured", spo2=85), event("measured", at=moment(-1210), gcs=14))
    expect(ward.inbound("A1")).to_contain_text("Worse: SpO₂")
    expect(ward.inbound("A1")).to_contain_text(re.compile(r"14\s*2\d min ago"))

    ward.fire_scanner("C3")
    ward.says("Admitted")
    ward.expects("A1")
    ward.tap("Undo")
    ward.expects("A1", "C3")

    ward.go_offline()
    ward.sees("Not live")
    ward.tap("One place less: Minor")
    ward.sees("NOT saved.")
    expect(ward.field("Minor")).to_have_text("9")
    ward.fire_scanner("A1")
    ward.says("Saved here, not sent yet")
    ward.tap("Walk-in")
    ward.tap("Minor", ward.dialog)
    if ward.field("Incident").count():
        ward.field("Incident").select_option(town.incident.id)
    ward.tap("Admit")
    ward.has_waiting(2)
    ward.page.reload()
    expect(ward.region("Not sent")).to_contain_text("Admit A1")
    ward.go_online()

    ward.is_settled()
    ward.sees("Arrived: 2")
    here = {v["id"][:3]: v["category"] for v in town.incident.victims() if v["stage"] == "hospital"}
    assert here == {"A1": "red", "NT-": "green"}
    ward.fire_scanner("B2")
    expect(ward.dialog).to_contain_text("Not announced")


def test_a_camera_loads_a_victim_once_and_admits_them(device, town, camera):
    hospital, vehicle = town.hospital(), town.vehicle()
    town.mission("A1", to=hospital)
    camera.show(barcode("A1"))
    phone = device(Crew).enter(vehicle)
    phone.tap("Load victims")
    phone.has_task("Aboard: 1 of 1")
    phone.leave()
    phone.is_settled()
    assert changes(town.incident).count("loaded") == 1

    ward = device(Ward).enter(hospital)
    ward.expects("A1")
    ward.tap("Scan to admit")
    ward.says("Admitted")
    assert whereabouts(town.incident) == ("hospital", None, hospital.id)
    camera.show(barcode("B2"))
    expect(ward.dialog).to_contain_text("Not announced")


def test_an_account_goes_to_its_page_once_it_is_tied_to_one(device, town):
    hospital, account = town.hospital(), town.client.add_account("hospital", "Desk", PASSWORD)
    ward = device(Ward)
    ward.visit("/")
    ward.sign_in(account, PASSWORD)
    ward.sees("This account is tied to no vehicle or hospital.")

    town.client.put(f"/accounts/{account['id']}/station", json={"hospital_id": hospital.id})

    ward.page.reload()
    expect(ward.page.get_by_role("heading", level=1)).to_have_text("St Anne")
    ward.visit(f"/hospital/{town.hospital('Mercy').id}")
    ward.sees("This is not your hospital.")


def test_a_station_code_does_not_strand_a_responders_entries(tablet, town):
    responder = tablet(incident=town.incident)
    responder.context.route("**/events", lambda route: route.abort())
    responder.triage("D4", "red")

    responder.visit(f"/station#{town.vehicle().code()}")
    responder.tap("Sign in")

    responder.sees("This device holds unsent triage entries.")
    responder.context.unroute("**/events")
    eventually(lambda: responder.page.evaluate("1") and len(town.incident.victims()) == 4, "sent")
