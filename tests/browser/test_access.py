"""Getting in, staying in, and being shut out."""

import json

from playwright.sync_api import expect

from tests.browser.conftest import PASSWORD
from tests.browser.devices import LAPTOP, Tablet
from tests.clients import Client


def test_ten_victims_wait_out_an_ended_sign_in(device, server_admin, live_incident):
    account = server_admin.add_account("mer", "Medic", PASSWORD)
    responder = device()
    responder.visit(f"/respond/{live_incident.id}")
    responder.sign_in(account, PASSWORD)
    responder.is_settled()
    responder.go_offline()
    for number in range(9):
        responder.triage(f"A{number}", "green")

    responder.context.clear_cookies()
    responder.go_online()

    responder.sees("Your sign-in has ended")
    responder.page.reload()
    responder.triage("A9", "red")
    responder.has_waiting(20)
    responder.tap("Sign in")
    responder.sign_in(account, PASSWORD)
    responder.is_settled()
    assert len(live_incident.victims()) == 10
    assert {(e["author"], e["relayed_by"]) for e in live_incident.journal()} == {("Medic", None)}


def test_a_revoked_device_can_save_its_file_and_needs_a_new_code(tablet, dashboard, live_incident):
    responder, command = tablet("Alpha 1"), dashboard()
    command.tap("Team")
    code = command.region("Join code").locator(".code")
    revoked_code = code.inner_text()

    command.confirm("Revoke", within=command.region("Devices"))
    command.tap("Revoke the code")

    command.sees("nobody new can join")
    responder.sees("Your sign-in has ended")
    responder.triage("A1", "red")
    saved = json.loads(responder.save_file())
    assert [event["kind"] for event in saved["events"]] == ["registered", "triaged"]
    responder.tap("Sign in")
    responder.fill("Join code", revoked_code)
    responder.tap("Join")
    responder.sees("wrong, expired or revoked")
    assert live_incident.journal() == []

    command.tap("New code")
    responder.fill("Join code", code.inner_text())
    responder.tap("Join")
    responder.is_settled()
    assert live_incident.victim()["category"] == "red"


def test_plain_http_from_another_device_leads_to_the_https_set_up(device, server):
    visitor = device(origin=f"http://laptop.test:{server.port}")
    visitor.visit("/join")

    visitor.sees("triage cannot work here")
    visitor.tap("Set up HTTPS")

    visitor.sees("restarted without")


def test_a_commander_opens_an_incident_by_hand_and_triages_in_it(device, server_admin):
    laptop = device(Tablet, viewport=LAPTOP)
    laptop.visit("/")
    laptop.sign_in(server_admin.add_account("mec", password=PASSWORD), PASSWORD)

    laptop.tap("Open an incident")
    for label, text in {"Name": "Derailment", "Latitude": 52.27, "Longitude": 10.52}.items():
        laptop.fill(label, text)
    laptop.tap("Open")

    expect(laptop.page.get_by_role("img", name="QR code to join")).to_be_visible()
    laptop.tap("Triage")
    laptop.triage("A1", "red")
    expect(laptop.region("Last triage")).to_contain_text("Saved and sent")


def test_an_administrator_adds_an_account_and_issues_and_revokes_its_token(dashboard, server):
    admin = dashboard("admin")
    admin.tap("Start page")
    admin.tap("Accounts")
    admin.tap("Add an account")
    admin.dialog.get_by_label("Username").fill("red-cross")
    admin.dialog.get_by_label("Role").select_option("partner")
    admin.tap("Add")
    card = admin.page.locator("details", has_text="red-cross")
    admin.tap(card.locator("summary"))
    card.get_by_label("What the token is for").fill("Tracing service")
    admin.tap("Issue an API token", within=card)

    with Client(server.url, card.locator(".secret").inner_text()) as partner:
        assert partner.get("/session").json()["role"] == "partner"
        admin.confirm("Revoke", within=card)
        assert partner.get("/session").status_code == 401
