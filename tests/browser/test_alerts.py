"""The alert inbox and the registry. Their server is their own, since alerts ring everywhere."""

import asyncio
import json
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime

import pytest
from playwright.sync_api import expect

from alerts.cars import sender
from alerts.cars.msd import Msd
from alerts.cars.shapes import OscoreCredentials
from tests.browser.conftest import PASSWORD
from tests.browser.devices import LAPTOP, PHONE, Device
from tests.browser.test_accessibility import barriers
from tests.clients import Client, admin_of, succeeded
from tests.fleets import SCENE, Hospital, Vehicle, north
from tests.servers import Server, eventually, free_port
from tests.systems import ADDRESS, System

VIN = "WVWZZZ1KZAW000001"
COUNT_TONES = """window.tones = 0;
    const start = OscillatorNode.prototype.start;
    OscillatorNode.prototype.start = function (at) { window.tones++; start.call(this, at); };"""


@pytest.fixture(scope="module")
def coap_port():
    return free_port()


@pytest.fixture(scope="module")
def centre(tmp_path_factory, coap_port):
    patient = {"LARREY_CALLBACK_S": "600", "LARREY_ACCEPT_S": "600"}
    server = Server(tmp_path_factory.mktemp("centre"), env=patient, args=["--coap-port", coap_port])
    with server, admin_of(server) as client:
        yield client
    assert "Traceback" not in server.output


@pytest.fixture
def sign_in(device, centre):
    def make(role, path, viewport=LAPTOP):
        made = device(Device, centre.origin, viewport=viewport)
        account = centre.add_account(role, "Ada", PASSWORD)
        made.context.add_init_script(COUNT_TONES)
        made.visit(path)
        made.sign_in(account, PASSWORD)
        return made

    yield make
    for alert in succeeded(centre.get("/alerts"))["alerts"]:
        if alert["state"] in ("open", "unconfirmed"):
            succeeded(centre.patch(f"/alerts/{alert['id']}", json={"state": "closed"}))
    for kind in ("vehicles", "systems"):
        for one in succeeded(centre.get(f"/{kind}"))[kind]:
            succeeded(centre.delete(f"/{kind}/{one['id']}"))


def car_sends(port, credentials, **said):
    msd = Msd(vin=VIN, time=datetime.now(UTC), **SCENE, **said)
    sending = sender.send(f"coap://127.0.0.1:{port}", msd, credentials)
    with ThreadPoolExecutor() as beside:  # Playwright's event loop has this thread.
        assert beside.submit(asyncio.run, sending).result().is_stored


def card(officer, name, part=None):
    return (officer.region(part) if part else officer.page).get_by_role("article", name=name)


def confirm(officer, name, within=None):
    officer.tap(name, within)
    officer.tap(name, officer.dialog.last)


def test_a_commander_registers_a_car_whose_crash_rings_is_called_back_and_gets_a_vehicle(
    sign_in, centre, coap_port
):
    Vehicle(centre)
    Hospital(centre)
    command = sign_in("mec", "/systems", PHONE)

    def story():
        command.tap("Add", command.region("Alerting"))
        command.fill("Name", "Blue estate")
        command.fill("Identifier", VIN)
        command.tap("Register it")
        command.tap("Make OSCORE credentials for CoAP")
        keys = OscoreCredentials(**json.loads(command.download("Save as a file")))
        yield "secrets"
        command.tap("Done")
        expect(command.region("Alerting")).to_contain_text(f"{VIN} · OSCOREActive")
        car_sends(coap_port, keys, test=True)

        command.tap("Start page")
        command.sees("Incidents")
        assert command.page.evaluate("tones") == 0
        car_sends(coap_port, keys, passengers=3, callback_number="+49 531 000")
        expect(command.region("New alerts")).to_contain_text("Alerts: 1 Crash · Call the car back")
        command.until("tones > 0")
        command.page.reload()
        command.tap("Allow sound")
        command.until("tones > 0")
        yield "banner"

        command.tap("Open the inbox")
        crash = card(command, "Blue estate", "Needs a person")
        expect(crash).to_contain_text("People in the car3")
        expect(command.control("+49 531 000")).to_have_attribute("href", "tel:+49531000")
        command.tap("Hold for a minute")
        expect(crash).to_contain_text("Ada is on the call.")
        command.tap(command.region("Test calls").locator("summary").first)
        expect(card(command, "Blue estate", "Test calls")).to_contain_text("Test: nobody is sent")
        yield "call-back"

    assert barriers(command, story()) == ""
    command.tap("False alarm")
    command.tap("Take back the cancellation of Blue estate")
    crash = card(command, "Blue estate", "In hand")
    expect(crash).to_contain_text("RTW 1 is driving to the scene")
    expect(crash).to_contain_text("St Anne")
    command.tap("Crash: Blue estate")
    command.sees("Overview")
    expect(command.region("New alerts")).to_have_count(0)


def test_an_officer_places_an_address_follows_an_agency_and_overrules_a_cancellation(
    sign_in, centre
):
    home, van = System(centre, name="Flat 4"), System(centre, name="Van")
    officer = sign_in("meo", "/")
    officer.sees("Incidents")
    crash = van.alert(north(9000), type="crash")
    officer.sees("Crash: Van")
    home.alert(ADDRESS, type="fall")
    officer.tap("Open the inbox")
    expect(card(officer, "Van")).to_contain_text("Nobody has taken it")
    expect(officer.region("Needs a person").get_by_role("heading", level=3)).to_have_text(
        ["Fall New", "Crash New"]
    )

    brigade = System(centre, "responding", "County rescue").listen()
    eventually(brigade.offers)
    officer.tap("Place it")
    officer.fill("Latitude", 52.3)  # Away from the other tests' incidents, which it would join.
    officer.fill("Longitude", SCENE["lon"])
    officer.tap("It is here")
    expect(card(officer, "Flat 4", "In hand")).to_contain_text("County rescue is being asked")
    officer.tap("Fall: Unknown Street 23")
    officer.tap("Transport")
    road = officer.page.get_by_role("table", name="On the road")
    expect(road).to_contain_text("County rescueAsked, no answer yet")
    succeeded(brigade.answer(True))
    expect(road).to_contain_text("County rescueAnother agency, not tracked")
    officer.sees("County rescue is on its way")

    succeeded(van.client.delete(crash.path))
    expect(officer.region("New alerts")).to_contain_text("Cancelled, but not by an officer")
    officer.tap("Open the inbox")
    officer.tap("Take the cancellation back", card(officer, "Van"))
    expect(card(officer, "Van", "In hand")).to_be_visible()
    officer.tap("Other incident", card(officer, "Flat 4"))
    officer.tap(officer.dialog.get_by_role("button", name="Crash: Van"))
    expect(card(officer, "Flat 4")).to_contain_text("Crash: Van")
    officer.confirm("Close the alert", card(officer, "Flat 4"))
    expect(card(officer, "Flat 4", "In hand")).to_have_count(0)

    officer.context.set_offline(True)
    officer.sees("Cut off from the server.")
    expect(officer.control("Cancel the alert")).to_be_disabled()


def test_a_partner_only_reads_and_an_exercise_says_that_it_is_one(sign_in, centre):
    System(centre, name="Played car", exercise=True).alert()
    partner = sign_in("partner", "/alerts")

    expect(card(partner, "Played car")).to_contain_text("Exercise: no real casualties")
    only_button = partner.page.get_by_role("main").get_by_role("button")
    expect(only_button).to_have_text(["52.27000, 10.52000"])
    partner.tap(only_button)
    expect(partner.dialog.get_by_role("img", name="The chosen place")).to_be_visible()


def test_an_exercises_alert_never_looks_real_nor_a_real_one_like_play(sign_in, centre):
    played = System(centre, exercise=True).alert()
    officer = sign_in("meo", f"/command/{played.made['incident_id']}/wall")
    expect(officer.region("New alerts")).to_contain_text("Exercise alerts: 1")

    System(centre, name="Mrs Okafor").alert(ADDRESS)

    expect(officer.region("New alerts")).to_contain_text("No exercise! Real alerts: 1")
    expect(officer.page.get_by_text("Okafor")).to_have_count(0)
    officer.context.set_offline(True)
    officer.sees("New alerts cannot reach this screen.")


def test_a_hospitals_system_is_registered_blocked_given_new_secrets_and_retired(sign_in, centre):
    command = sign_in("mec", "/systems", PHONE)

    def status_with(token):
        return Client(centre.origin, token).get("/system/offers").status_code

    def shown_token():
        token = command.dialog.locator(".secret").first.inner_text()
        command.tap("Done")
        return token

    def registering():
        command.tap("Add", command.region("Curing"))
        typed = {"Name": "Mercy", "Identifier": "MERCY-1", "Services": "Trauma, burns"}
        for label, text in (typed | {"Latitude": 52.3, "Longitude": 10.5, "Immediate": 4}).items():
            command.fill(label, text)
        yield "form"

    assert barriers(command, registering()) == ""
    command.tap("Register it")
    first = shown_token()
    command.sees("Not listening, so it is offered no alerts")
    hospitals = {one["name"]: one for one in succeeded(centre.get("/hospitals"))["hospitals"]}
    assert hospitals["Mercy"]["capacity"]["red"] == 4

    command.tap("Change Mercy")
    confirm(command, "New secrets")
    second = shown_token()
    assert (status_with(first), status_with(second)) == (401, 200)
    command.tap("Change Mercy")
    command.tap("Block")
    command.sees("Blocked")
    assert status_with(second) == 403
    command.tap("Change Mercy")
    confirm(command, "Retire")
    expect(command.region("Curing")).not_to_contain_text("Mercy")
