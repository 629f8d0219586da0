"""Walks through every screen and dialog. Each yields a name whenever there is one to look at."""

from playwright.sync_api import expect

from tests.browser.camera import photo
from tests.clients import event, moment, triaged
from tests.fleets import north
from tests.isan.samples import isan_with


def fill(incident):
    """Every category, with a conflict, alarms, zones, a merge and one full record."""
    earlier, mistake = moment(-45 * 60), event("noted", text="Wrong tag")
    who = {"name": "Anna", "surname": "Müller-Lüdenscheidt", "sex": "female", "age": 34}
    incident.store(
        event("zoned", None, name="Tent 1", lat=52.2702, lon=10.5203),
        triaged("red", at=earlier),
        event("described", identity_source="belongings", allergies="Penicillin", **who),
        event("measured", at=earlier, spo2=97, heart_rate=96, temperature=36.8),
        event("measured", spo2=88, heart_rate=122, temperature=36.1),
        event("injured", region="left_leg", harm="bleeding"),
        event("treated", measure="tourniquet", region="left_leg", minutes_ago=61),
        event("moved", stage="treatment", zone="Tent 1", lat=52.2701, lon=10.5201),
        event("linked", tag="SPARE"),
        mistake,
        event("retracted", event=mistake["id"]),
        *(triaged(category, "BOTH") for category in ("yellow", "red")),
        *(triaged(c, c.upper()) for c in ("yellow", "green", "blue", "silver", "black")),
        event("registered", "WHITE"),
    )
    incident.upload(photo()["buffer"])


def _dialog(device, opener, name=None):
    device.tap(opener)
    expect(device.dialog).to_be_visible()
    yield f"dialog: {name or opener}"
    device.page.keyboard.press("Escape")
    expect(device.dialog).to_have_count(0)


def _screen(device, opener, landmark):
    device.tap(opener)
    device.sees(landmark)
    device.page.evaluate(
        "for (const part of document.querySelectorAll('details')) part.open = true"
    )
    yield opener


def before_signing_in(visitor):
    for path, landmark in (
        ("/join", "Call sign"),
        ("/station", "Command has one for each"),
        ("/setup", "Make the first administrator"),
        ("/device", "Language"),
        ("/demo", "Virtual tags exist only while the demo is running."),
        ("/", "With an account"),
    ):
        visitor.visit(path)
        visitor.sees(landmark)
        yield f"signed out: {path}"
    visitor.fill("Username", "nobody")
    visitor.fill("Password", "not the password")
    visitor.tap("Sign in")
    visitor.sees("The username or the password is wrong.")
    yield "refused sign-in"
    visitor.visit("/trust")
    yield "trust"
    visitor.page.goto(visitor.origin.replace("127.0.0.1", "laptop.test"))
    visitor.sees("Larrey needs a secure connection")
    yield "needs HTTPS"


def administering(admin):
    yield from _screen(admin, "Start page", "Find an incident by its ISAN")
    yield from _dialog(admin, "Open an incident")
    yield from _screen(admin, "Join headquarters", "Address of headquarters")
    admin.tap("Start page")
    yield from _screen(admin, "Print tags", "Prefix")
    admin.tap("Start page")
    yield from _screen(admin, "Triage protocols", "JumpSTART")
    admin.tap("Start page")
    yield from _screen(admin, "Hospitals and vehicles", "Add a vehicle")
    admin.tap("Start page")
    yield from _screen(admin, "ISAN", "Paste one")
    admin.fill("ISAN", isan_with())
    yield from _screen(admin, "Show", "Save the picture")
    admin.tap("Start page")
    yield from _screen(admin, "Webhooks", "Add a webhook")
    yield from _dialog(admin, "Add a webhook")
    admin.tap("Start page")
    yield from _screen(admin, "Server check", "All migrations are applied.")
    admin.tap("Start page")
    yield from _screen(admin, "This device", "Change the password")
    admin.tap("Start page")
    yield from _screen(admin, "Backup", "Download a backup")
    admin.tap("Start page")
    admin.tap("Accounts")
    admin.sees("Responders who join by code")
    admin.tap(admin.page.locator("summary").first)
    yield "accounts"
    yield from _dialog(admin, "Add an account")


def responding(responder, incident):
    yield "scan"
    yield from _dialog(responder, "Type ID")
    yield from _screen(responder, "Batch", "Or into one zone")
    responder.tap("Immediate")
    responder.page.keyboard.type("GREEN\n")
    expect(responder.region("Last scan")).to_be_visible()
    yield "batch under way"
    responder.tap("Finish")
    responder.scan("BOTH")
    responder.sees("Responders disagree. A new triage settles it.")
    yield "conflict"
    responder.choose("red")
    yield "last triage"

    responder.scan("A1")
    yield "triage"
    yield from _dialog(responder, "Dead")
    yield from _record(responder)
    responder.tap("Triage")
    yield from _screen(responder, "Guide me", "Child")
    for answer in ("No", "Yes", "Yes"):
        responder.tap(answer)
    expect(responder.page.locator(".guide-confirm")).to_be_visible()
    yield "proposal"

    yield from _screen(responder, "Victims", "WHITE")
    yield from _screen(responder, "Map", "Tent 1")
    responder.tap(responder.page.locator(".dock a[href$=alarms]"))
    expect(responder.region("Alarms")).to_be_visible()
    yield "alarms"
    responder.go_offline()
    responder.tap(responder.control("Acknowledge").first)
    yield from _screen(responder, "This device", "Save as a file")
    responder.tap("Back to the incident")
    responder.go_online()
    incident.client.patch(incident.path, json={"closed": True})
    responder.sees("Everything is sent")
    yield "closed"


def _record(responder):
    yield from _screen(responder, "Vitals", "Not measured")
    yield from _dialog(responder, responder.page.locator("button.vital").last, "keypad")
    responder.tap("Care")
    responder.tap("Oxygen")
    expect(responder.region("Last entry")).to_be_visible()
    yield "care"
    for treatment in ("Tourniquet", "Airway", "Drug"):
        yield from _dialog(responder, treatment)
    yield from _dialog(responder, responder.control("Head").first, "injury")
    yield from _screen(responder, "Details", "Surname")
    yield from _dialog(responder, "Enlarge")
    yield from _dialog(responder, "Part")
    responder.tap("Replace the tag or merge")
    responder.tap("From the list")
    yield "dialog: the other tag"
    yield from _dialog(responder, responder.dialog.get_by_role("button", name="SILVER"), "merge")
    yield from _screen(responder, "Move", "Hand over by QR code")
    yield from _dialog(responder, "Hand over by QR code")
    yield from _screen(responder, "History", "Wrong tag")
    yield from _dialog(responder, responder.control("Take back").first, "confirmation")


def commanding(command):
    expect(command.region("Conflicts")).to_be_visible()
    yield "overview"
    command.tap(command.listed.filter(has_text="A1"))
    expect(command.region("History")).to_be_visible()
    yield "victim"
    yield from _screen(command, "Map", "No road is closed.")
    yield from _screen(command, "Close a road", "Take back the last point")
    yield from _screen(command, "Transport", "Room in hospitals")
    yield from _dialog(command, "Send for a vehicle")
    yield from _screen(command, "Zones", "Add a zone")
    command.tap("METHANE")
    command.tap("Declared")
    command.tap("Record the report")
    expect(command.control("Copy as text")).to_be_visible()
    yield "METHANE"
    command.tap("Relatives")
    command.fill("Age to", 40)
    command.sees("Fits everything asked")
    yield "relatives"
    yield from _screen(command, "Team", "Revoke the code")
    yield from _screen(command, "Wearables", "larrey gateway")
    yield from _screen(command, "Replay", "Victims over time")
    yield from _screen(command, "Uplink", "Only this server has the incident.")
    yield from _screen(command, "Exchange", "Leave out identities")
    command.page.get_by_label("Choose a file").set_input_files(
        {"name": "list.csv", "mimeType": "text/csv", "buffer": b"Tag,SK,Bed\nA1,III,4\nA2,IX,5"}
    )
    command.sees("Columns of the file")
    yield "import preview"
    yield from _screen(command, "Incident", "Alarm limits")
    yield from _screen(command, "Access log", "Synced a device")
    yield from _screen(command, "Wall", "Full screen")


def transporting(officer, town):
    """A crew's page and a hospital's, as an officer may look at them."""
    hospital, vehicle = town.hospital(red=1, specialities=["trauma"]), town.vehicle()
    town.hospital("Mercy", red=0)
    officer.visit(f"/crew/{vehicle.id}")
    officer.has_task("Available")
    expect(officer.field("Report this device's position")).not_to_be_checked()
    yield "crew: idle"
    town.mission("A1", "C3", to=hospital)
    officer.sees("New mission")
    yield "crew: to the scene"
    officer.load("A1")
    officer.load("B2")
    yield "crew: loading"
    officer.tap("Loaded")
    officer.tap("Change hospital")
    yield "crew: where to"
    officer.tap("Leave")
    officer.has_task("St Anne")
    officer.break_down()
    officer.has_task("No vehicle is free yet")
    yield "crew: broken down"
    officer.tap("We can drive again")
    officer.has_task("St Anne")
    officer.is_settled()
    vehicle.track(north(5500, town.scene))
    town.mission("C3", to=hospital)
    expect(officer.page.get_by_label("Under three minutes")).to_be_visible()
    yield "crew: to the hospital"
    officer.visit(f"/hospital/{hospital.id}")
    officer.sees("2 coming, room for 1")
    officer.fire_scanner("B2")
    officer.sees("Arrived: 1")
    officer.tap(officer.page.get_by_text("Specialities: 1"))
    officer.tap(officer.region("Arrived").locator("summary"))
    yield "hospital"
    yield from _dialog(officer, "Walk-in")
