"""Command's side of transport. Its server is its own, since vehicles serve every incident."""

import pytest
from playwright.sync_api import expect

from tests.browser.conftest import PASSWORD
from tests.browser.devices import LAPTOP, PHONE, Dashboard
from tests.browser.test_accessibility import barriers
from tests.clients import Client, admin_of, succeeded, triaged
from tests.fleets import Hospital, Mission, Vehicle, north, whereabouts
from tests.maps.library import aerial_map
from tests.servers import Server, eventually


@pytest.fixture(scope="module")
def depot(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("depot")) as running, admin_of(running) as client:
        yield client
    assert "Traceback" not in running.output


@pytest.fixture
def crash(depot):
    incident = depot.open_incident()
    yield incident
    for vehicle in succeeded(depot.get("/vehicles"))["vehicles"]:
        depot.patch(f"/vehicles/{vehicle['id']}", json={"status": "off_duty"})
    for mission in succeeded(depot.get(f"{incident.path}/missions"))["missions"]:
        depot.patch(f"/missions/{mission['id']}", json={"cancelled": True})
    for kind in ("vehicles", "hospitals"):
        for station in succeeded(depot.get(f"/{kind}"))[kind]:
            succeeded(depot.delete(f"/{kind}/{station['id']}"))


def row(command, call_sign):
    rows = command.page.get_by_role("table", name="On the road").get_by_role("row")
    return rows.filter(has=command.control(call_sign))


def choose(command, label, option):
    command.field(label).select_option(label=option)


def finish(command, button):
    command.tap(button, command.dialog.last)
    expect(command.dialog).to_have_count(0)


def draw(command, *corners, before=0):
    for count, (x, y) in enumerate(corners, before + 1):
        command.page.locator(".registry-map .map-surface").click(position={"x": x, "y": y})
        command.sees(f"Corners: {count}")


def by_radio(command, call_sign, said):
    command.tap(f"Mission of {call_sign}")
    command.tap(said)
    finish(command, said)


def lose_second_piece(posted):
    def pass_on(route):
        if route.request.method == "POST":
            posted.append(route)
        route.abort() if posted[1:2] == [route] else route.continue_()

    return pass_on


def test_a_third_red_for_a_hospital_with_room_for_two_is_warned_of_before_and_after(
    dashboard, crash, depot
):
    crash.store(*(triaged("red", tag) for tag in "ABC"))
    small, large = Hospital(depot), Hospital(depot, "General", north(9000), red=4)
    Vehicle(depot)
    Mission(crash, "A", to=small)
    Mission(crash, "B", to=small)
    command = dashboard("meo", incident=crash)
    command.tap("Transport")
    alarms, hospitals = command.region("Alarms"), command.region("Hospitals")
    expect(alarms).to_contain_text("No vehicle is free: a mission has waited")

    command.tap("Send for a vehicle for C")
    choose(command, "Hospital", "St Anne")
    expect(command.alert).to_have_text("St Anne has no room for: Immediate")
    finish(command, "Send all the same")
    expect(hospitals).to_contain_text("1 too many3 coming")
    expect(alarms).to_contain_text("St Anne is sent more than it has room for: Immediate")
    expect(row(command, "RTW 1")).to_contain_text("Overloaded: Immediate")

    command.tap("Mission 2 in the queue")
    choose(command, "Hospital", "General")
    finish(command, "Save")
    assert whereabouts(crash, "C") == (None, None, large.id)
    expect(alarms).not_to_contain_text("more than it has room for")

    command.tap("Room at General")
    command.fill("Immediate", 0)
    finish(command, "Save")
    expect(alarms).to_contain_text("General is sent more than it has room for")

    command.tap("Mission 2 in the queue")
    command.tap("Call off the mission")
    finish(command, "Call off the mission")
    expect(command.control("Send for a vehicle for C")).to_be_visible()
    succeeded(small.admit(category="green", incident_id=crash.id), 201)
    expect(alarms).to_contain_text("Walk-in at St Anne")


def test_a_journey_with_a_breakdown_is_run_by_radio_and_known_offline(
    dashboard, tablet, crash, depot
):
    crash.store(triaged("red"))
    hospital = Hospital(depot)
    first, second = Vehicle(depot, at=north(300)), Vehicle(depot, "RTW 2", north(2500))
    responder, command = tablet(incident=crash), dashboard(incident=crash)
    command.tap("Transport")

    command.tap("Send for a vehicle")
    command.dialog.get_by_role("checkbox").check()
    finish(command, "Send")
    for text in ("No position yet", "Immediate A1", "To the scene", "Straight line"):
        expect(row(command, "RTW 1")).to_contain_text(text)
    command.tap("RTW 1", row(command, "RTW 1"))
    expect(command.control("Follow this vehicle")).to_be_visible()

    by_radio(command, "RTW 1", "Loaded and left")
    expect(row(command, "RTW 1")).to_contain_text("St Anne")
    expect(row(command, "RTW 1")).not_to_contain_text("Arriving")
    first.track(north(2300))
    expect(row(command, "RTW 1")).to_contain_text("Arriving")

    by_radio(command, "RTW 1", "Broken down")
    expect(row(command, "RTW 2")).to_contain_text("To RTW 1, to take over")
    expect(command.region("Alarms")).to_contain_text("RTW 1 has broken down")
    by_radio(command, "RTW 2", "Loaded and left")
    assert whereabouts(crash) == ("transport", second.id, hospital.id)

    responder.scan("A1")
    responder.sees("Not acknowledged yet")
    patients = {"patients": [{"incident_id": crash.id, "tag": "A1"}]}
    succeeded(depot.post(f"{hospital.path}/acknowledgements", json=patients))
    responder.sees("Hospital has acknowledged")
    responder.tap("History")
    responder.go_offline()
    responder.page.reload()
    responder.sees("Aboard RTW 2")
    responder.sees("Goes to St Anne")
    expect(responder.region("History")).to_contain_text("Hospital: St Anne")
    expect(responder.region("History")).not_to_contain_text(first.id)

    by_radio(command, "RTW 2", "Handed over")
    assert whereabouts(crash) == ("hospital", None, hospital.id)
    command.tap("Status of RTW 1")
    finish(command, "Available")
    assert first.info()["status"] == "available"

    burns = Hospital(depot, "Burns centre", red=0)
    command.tap("Room at St Anne")
    command.tap("Transfer a patient")
    command.field("Patient").select_option("A1")
    choose(command, "Hospital", "Burns centre")
    command.sees("Burns centre has no room")
    assert barriers(command, ["transfer"]) == ""
    finish(command, "Send all the same")
    expect(row(command, "RTW 2")).to_contain_text("Transfer from St Anne")
    expect(command.region("Hospitals")).to_contain_text("1 too many1 coming")
    by_radio(command, "RTW 2", "Loaded and left")
    by_radio(command, "RTW 2", "Handed over")
    assert whereabouts(crash) == ("hospital", None, burns.id)


def test_a_proposal_gives_reasons_and_only_its_kept_trips_start(dashboard, crash, depot):
    red, yellow = triaged("red", "R"), triaged("yellow", "Y")
    crash.store(red, yellow, triaged("silver", "S"))
    Hospital(depot, red=0), Hospital(depot, "General", north(9000))
    Vehicle(depot), Vehicle(depot, "RTW 2", north(4000))
    command = dashboard(incident=crash, viewport=PHONE)
    command.tap("Transport")

    def tour():
        command.tap("Propose who goes next")
        trips = command.dialog.locator(".trip")
        expect(trips.first).to_contain_text("min nearer, but full.")
        expect(command.region("Left waiting")).to_contain_text("A clinician must decide first")
        crash.store(triaged("red", "Y", over=[yellow]))
        command.tap("Confirm trips: 2")
        expect(command.alert).to_have_text("Y is now red, not yellow.")
        yield "proposal"
        command.tap("Propose again")
        expect(trips.last).to_contain_text("Immediate Y")
        trips.last.get_by_role("checkbox").uncheck()
        finish(command, "Confirm trips: 1")
        expect(row(command, "RTW 1")).to_contain_text("Then General")
        expect(command.region("Waiting victims").get_by_role("listitem")).to_have_count(2)
        yield "transport"
        command.tap("Mission of RTW 1")
        choose(command, "Vehicle", "RTW 2")
        yield "mission"
        finish(command, "Save")
        expect(row(command, "RTW 2")).to_contain_text("Immediate R")

    assert barriers(command, tour()) == ""
    command.go_offline()
    command.sees("Not live: positions, times and room")
    expect(command.control("Send for a vehicle")).to_be_disabled()


def test_a_partner_watches_and_has_nothing_to_press(dashboard, crash, depot):
    crash.store(triaged("red"), triaged("green", "B"))
    Hospital(depot), Vehicle(depot), Mission(crash, "A1")
    partner = dashboard("partner", incident=crash)

    partner.tap("Transport")

    expect(row(partner, "RTW 1").get_by_role("button")).to_have_text(["RTW 1"])
    for region in ("At a glance", "Waiting victims", "Hospitals"):
        expect(partner.region(region).get_by_role("button")).to_have_count(0)


@pytest.mark.usefixtures("crash")
def test_hospitals_and_vehicles_are_registered_signed_in_and_retired(device, depot, tmp_path):
    crew = depot.add_account("crew")
    admin = device(Dashboard, depot.origin, viewport=LAPTOP)
    admin.visit("/")
    admin.sign_in(depot.add_account("admin", password=PASSWORD), PASSWORD)

    def only(kind):
        [station] = succeeded(depot.get(f"/{kind}"))[kind]
        return station

    def tour():
        admin.tap("Hospitals and vehicles")
        admin.tap("Add a hospital")
        place = {"Latitude": 52.3, "Longitude": 10.5}
        for label, text in {"Name": "St Anne", "Immediate": 2, **place}.items():
            admin.fill(label, text)
        admin.tap("Burns")
        yield "hospital"
        finish(admin, "Add")
        assert (only("hospitals")["free"]["red"], only("hospitals")["specialities"]) == (
            2,
            ["burns"],
        )

        admin.tap("Add a vehicle")
        for label, text in {"Call sign": "RTW 7", "Seats": 3, **place}.items():
            admin.fill(label, text)
        admin.tap("Draw an area")
        draw(admin, (120, 100), (320, 110))
        admin.tap("Add")
        expect(admin.alert).to_have_text("An area needs three corners or more.")
        draw(admin, (220, 250), before=2)
        admin.tap("Add")
        tracker_id, address = (admin.dialog.locator("code").nth(n).inner_text() for n in (0, 1))
        assert succeeded(depot.get(address, params={"id": tracker_id, **north(0)}))["taken"]
        assert len(only("vehicles")["area"]) == 3
        yield "tracker"
        finish(admin, "Done")

    assert barriers(admin, tour()) == ""

    admin.tap("Sign-in for RTW 7")
    admin.tap("New code")
    with Client(depot.origin) as phone:
        code = {"code": admin.dialog.locator(".code").inner_text()}
        succeeded(phone.post("/station", json=code, headers={"Origin": depot.origin}), 201)
        assert succeeded(phone.get("/station"))["vehicle_id"] == only("vehicles")["id"]
        admin.tap("Sign everyone out")
        admin.tap("Sign everyone out", admin.dialog.last)
        admin.sees("All who came in by a code are signed out.")
        assert phone.get("/station").status_code == 401
    finish(admin, "Cancel")

    admin.tap("Change St Anne")
    admin.tap("Retire")
    finish(admin, "Retire")
    admin.sees("No hospital is registered yet")

    admin.tap("Start page")
    admin.tap("Accounts")
    admin.tap(admin.page.locator("summary", has_text=crew["username"]))
    choose(admin, "Station", "RTW 7")
    admin.tap("Save the station")
    posting = f"/accounts/{crew['id']}/station"
    eventually(lambda: succeeded(depot.get(posting))["vehicle_id"] == only("vehicles")["id"])

    def upload(content):
        (file := tmp_path / "aerial.pmtiles").write_bytes(content)
        admin.field("Import a map").set_input_files(file)

    admin.tap("Start page")
    admin.tap("Map")
    upload(b"<html>Not found")
    expect(admin.alert).to_contain_text("The file was not imported. It is a web page")
    admin.context.route("**/map/import", lose_second_piece(posted := []))
    upload(aerial_map(tmp_path, bytes(9 * 2**20)))
    admin.sees("The map aerial.pmtiles was imported on")
    admin.sees("aerial.pmtiles was imported.")
    assert len(posted) == 3
