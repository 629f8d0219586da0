"""Printing, the access log, anonymising, and what a device keeps afterwards."""

import json
import uuid

import pypdfium2
from playwright.sync_api import expect

from tests.browser.camera import photo
from tests.browser.devices import Tablet
from tests.clients import event, succeeded, triaged
from tests.reports.test_documents import read
from tests.servers import eventually

KEPT = """async () => {
  const done = (asked) => new Promise((give) => (asked.onsuccess = () => give(asked.result)));
  const kept = { localStorage: Object.entries(localStorage) };
  for (const { name } of await indexedDB.databases()) {
    const db = await done(indexedDB.open(name));
    for (const table of db.objectStoreNames) {
      kept[table] = await done(db.transaction(table).objectStore(table).getAll());
    }
    db.close();
  }
  return JSON.stringify(kept);
}"""


def holdings(device):
    """The stores that hold anything of a victim."""
    kept = json.loads(device.page.evaluate(KEPT))
    tables = {name for name in ("journal", "outbox", "photos", "thumbnails") if kept[name]}
    return tables | {name for name, rows in kept.items() if "Nowak" in json.dumps(rows)}


def is_cleared(device):
    eventually(lambda: not holdings(device), "the device to be cleared")


def set_closed(incident, closed):
    succeeded(incident.client.patch(incident.path, json={"closed": closed}))


def work(responder, incident):
    """Leaves something in every store: a journal, a photo, a thumbnail and a draft."""
    incident.store(triaged("red", "A1"), event("described", "A1", surname="Nowak"))
    responder.scan("A1")
    responder.tap("Details")
    responder.add_photo(photo())
    responder.fill("Surname", "Nowakowska")
    stores = {"journal", "photos", "thumbnails", "localStorage"}
    eventually(lambda: holdings(responder) == stores, "every store to be in use")


def test_command_prints_and_the_log_shows_that_and_what_was_read_offline(
    dashboard, tablet, live_incident
):
    live_incident.store(triaged("red", "A1"), event("described", "A1", surname="Wałęsa"))
    live_incident.store(triaged("green", "A2"))
    command, responder = dashboard(timezone_id="Asia/Kolkata"), tablet()
    responder.go_offline()
    responder.scan("A2")
    responder.save_file()
    responder.go_online()

    command.tap("A1")
    sheet = read(pypdfium2.PdfDocument(command.download("Print the handover sheet")))
    assert "Wałęsa" in sheet
    assert "+05:30" in sheet
    command.page.route("**/events", lambda route: route.abort())
    command.fill("Given name", "Lech")
    command.tap("Save")
    command.sees("Entries for this victim are not sent yet")
    command.go_offline()
    command.sees("Printing needs the server")
    expect(command.control("Print the handover sheet")).to_be_disabled()
    command.page.unroute("**/events")
    command.go_online()
    command.is_settled()
    command.tap("Incident")
    assert "Lech Wałęsa" in read(
        pypdfium2.PdfDocument(command.download("Save the report as a PDF"))
    )

    command.tap("Access log")
    lines = command.page.get_by_role("list", name="Access log").get_by_role("listitem")
    for line in [
        "Commander CommanderOpened the recordA1",
        "Commander CommanderPrinted the handover sheetA1",
        "Alpha 1 ResponderOpened the recordA2",
        "Alpha 1 ResponderSaved a fileThe whole incident",
    ]:
        expect(lines.filter(has_text=line)).to_have_count(1)
    command.fill("Tag ID", "a2")
    expect(lines.filter(has_text="Printed")).to_have_count(0)
    command.field("Person").select_option("Alpha 1")
    expect(lines.filter(has_text="Commander")).to_have_count(0)
    expect(lines.filter(has_text="Opened the record")).to_have_count(1)


def test_closing_clears_devices_once_all_is_sent_and_reopening_fills_them_again(
    dashboard, tablet, live_incident
):
    command, responder = dashboard(), tablet()
    work(responder, live_incident)
    responder.page.route("**/events", lambda route: route.abort())
    responder.triage("A2", "yellow")

    set_closed(live_incident, True)
    responder.sees("Some entries have not reached the server")
    assert {"journal", "outbox", "photos"} <= holdings(responder)
    file = json.loads(responder.save_file())
    responder.page.go_back()
    responder.page.unroute("**/events")
    responder.sees("Everything is sent")
    expect(responder.control("Join another incident")).to_be_visible()
    is_cleared(responder)
    assert live_incident.journal()[-1]["late"]

    is_cleared(command)
    command.page.reload()
    command.shows_counts(red=1, yellow=1)
    command.go_offline()
    command.sees("It is no longer kept on this device")
    assert not holdings(command)

    set_closed(live_incident, False)
    eventually(lambda: "thumbnails" in holdings(responder), "the photos to come back")
    eventually(lambda: "Nowak" in responder.page.evaluate(KEPT), "the journal to come back")
    responder.go_offline()
    responder.page.reload()
    responder.scan("A1")
    responder.sees("Nowak")

    # To this server, an incident under another id is as unknown as any is to an empty one.
    file["incident"] |= {"id": str(uuid.uuid4()), "isans": []}
    file["events"] = [one for one in file["events"] if one["kind"] != "photographed"]
    command.go_online()
    command.import_file(json.dumps(file | {"photos": {}}).encode())
    command.shows_counts(red=1, yellow=1)
    command.sees("This incident is closed")


def test_signing_out_waits_for_entries_of_any_tab_and_then_clears_them_all(tablet, live_incident):
    responder = tablet()
    work(responder, live_incident)
    second = Tablet(responder.context, responder.origin)
    second.visit(f"/respond/{live_incident.id}")
    responder.context.route("**/events", lambda route: route.abort())
    second.triage("A2", "green")

    responder.tap(responder.status)
    responder.tap("Sign out")
    responder.sees("Entries are still waiting")
    responder.context.unroute("**/events")
    responder.is_settled()
    responder.tap("Sign out")

    expect(second.field("Password")).to_be_visible()
    is_cleared(responder)
    assert live_incident.summary()["total"] == 2


def test_after_anonymising_devices_drop_their_copies_and_send_only_what_waited(
    dashboard, tablet, live_incident
):
    command, responder = dashboard(), tablet()
    work(responder, live_incident)
    responder.go_offline()
    responder.tap("Discard")
    responder.describe("A2", {"Surname": "Nowak"})
    file = responder.save_file()
    set_closed(live_incident, True)
    command.sees("Nowak")

    command.tap("Incident")
    command.tap("Anonymise")
    expect(command.control("Anonymise", command.dialog)).to_be_disabled()
    command.fill("Type the incident's name", live_incident.summary()["name"])
    command.tap("Anonymise", command.dialog)
    expect(command.dialog).to_have_count(0)
    command.sees("Closed and anonymised")
    expect(command.page.locator("nav a[href$=zones]")).to_have_count(0)
    command.tap("Overview")
    command.shows_counts(red=1)
    expect(command.page.get_by_text("Nowak")).to_have_count(0)
    sent = []
    responder.page.on("request", lambda r: r.url.endswith("/events") and sent.append(r.post_data))
    responder.go_online()
    is_cleared(responder)
    assert {e["victim"] for body in sent for e in json.loads(body)["events"]} == {"A2"}

    command.import_file(file)
    command.shows_counts(red=1, white=1)
    command.is_settled()
    is_cleared(command)
    assert "Nowak" not in json.dumps(live_incident.journal())
