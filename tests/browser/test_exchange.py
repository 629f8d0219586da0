"""The screen for export and import."""

from playwright.sync_api import expect

from tests.clients import event, triaged
from tests.exchange.lists import imported

LIST = """Klinikum Nord;;;

Band;SK;Vorname;Name;Geburtsdatum;Bett
A1;III;Jörg;Müller;;4
A2;I;Zoé;Lefèvre;03/04/1990;7
A3;lila;;;;
;I;;;;
"""


def test_a_commander_corrects_a_preview_imports_it_and_exports_without_identities(
    dashboard, live_incident
):
    live_incident.store(triaged("red"), event("noted", text="Asks for Petra"))
    command = dashboard()
    command.tap("Exchange")

    command.field("Choose a file").set_input_files(
        {"name": "nord.csv", "mimeType": "text/csv", "buffer": LIST.encode("cp1252")}
    )
    command.sees("“03/04/1990” is ambiguous")
    command.field("Band").select_option("Tag ID")
    command.sees("Conflict: A1 is red, and this row says green.")
    command.field("Order of dates").select_option("Day first")
    expect(command.region("Not taken").get_by_role("listitem")).to_contain_text(["Row 6"])
    assert live_incident.summary()["total"] == 1
    command.fill("Whose list is it?", "Nord")
    with command.page.expect_response("**/import"):
        command.field("Whose list is it?").press("Enter")
    command.tap("Import now")
    command.tap("Done")

    assert [(it["surname"], it["category"]) for it in live_incident.victims()] == [
        ("Müller", "red"),
        ("Lefèvre", "red"),
        (None, "red"),
    ]
    assert imported(live_incident, "SK\nI", source="Nord")["new"] == 0
    assert "Müller" in command.download("CSV").decode()
    command.field("Leave out identities").check()
    assert "Müller" not in command.download("CSV").decode()
    assert b"Petra" not in command.download("FHIR")
    command.visit(f"/command/{live_incident.id}/victims/A1")
    assert "Müller" in command.download("EDXL-TEP").decode()
