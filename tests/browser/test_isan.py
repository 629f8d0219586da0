from playwright.sync_api import expect

from tests.alerts.parcels.keyed import SECRET, Keyed
from tests.browser.conftest import PASSWORD
from tests.browser.stations import StationDevice
from tests.clients import admin_of
from tests.fleets import Hospital, Vehicle
from tests.isan.samples import ADDRESS, isan_with
from tests.servers import Server, eventually


def test_an_isan_is_made_drawn_converted_and_compared(tablet):
    user = tablet()
    user.tap("Start page")
    user.tap("ISAN")
    user.tap(user.page.get_by_text("Make an ISAN"))
    user.fill("Latitude", 48.8576)
    user.fill("Longitude", 2.295)
    user.fill("Time", "2024-03-09T07:15:05")
    user.fill("Within (seconds)", 86_400)
    user.tap("Make it")
    expect(user.region("Meaning")).to_contain_text("9 Mar 2024, 07:15:05")
    expect(user.region("Meaning").get_by_role("img", name="on a map")).to_have_js_property(
        "naturalWidth", 800
    )

    user.region("Other formats").get_by_label("Position").select_option("Open Location Code")
    user.tap("Convert")
    user.sees("|1|8FW4V75W+")
    user.fill("Another ISAN", isan_with())
    user.tap("Compare")
    user.sees("They may be the same event.")
    user.sees("11 m and")

    for text, said in (
        (isan_with(altitude="1|two"), "altitude: a floor must be a whole number"),
        (isan_with(location=f"2|{ADDRESS}"), "This address cannot be placed."),
    ):
        user.fill("ISAN", text)
        expect(user.region("Meaning")).to_have_count(0)
        user.tap("Show")
        user.sees(said)
    user.go_offline()
    user.tap("Show")
    user.sees("The server cannot be reached.")


def test_officer_crew_and_hospital_download_what_the_car_sent(device, tmp_path):
    with Server(tmp_path) as server, admin_of(server) as admin:
        vehicle, hospital, car = Vehicle(admin), Hospital(admin), Keyed(admin)
        alert = car.alert()
        eventually(lambda: all(alert.mission("vehicle_id", "hospital_id")))
        car.copy(alert)

        officer = device(origin=server.url)
        officer.visit("/alerts")
        officer.sign_in(admin.add_account("meo", password=PASSWORD), PASSWORD)
        stations = (device(StationDevice, server.url).enter(at) for at in (vehicle, hospital))

        for user in (officer, *stations):
            with user.page.expect_download() as started:
                user.tap("Download Accident report")
            assert started.value.suggested_filename.endswith("-Erika-Mustermann.json")
            assert started.value.path().read_bytes() == SECRET
