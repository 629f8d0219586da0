from playwright.sync_api import expect

from tests.browser.camera import photo
from tests.health.disks import on_small_disk


def test_command_is_warned_and_alarmed_and_a_tablet_delivers_once_there_is_room(
    tmp_path, tablet, dashboard
):
    with on_small_disk(tmp_path) as server:
        incident = server.admin.open_incident()
        responder, commander = tablet(incident=incident), dashboard(incident=incident)
        alarm = commander.region("Server alarm")

        server.disk.fill(leaving_mib=3)
        commander.sees("The server's disk is nearly full")

        server.disk.fill()
        responder.triage("A1", "red")
        responder.scan("A1")
        responder.tap("Details")
        responder.add_photo(photo())
        responder.sees("The server's disk is full. Carry on")
        expect(responder.status).to_contain_text("waiting")
        expect(alarm).to_contain_text("The server's disk is full")
        commander.tap("Server check", alarm)
        expect(commander.region("Disk")).to_contain_text("Delete or move other files")
        assert incident.victims() == []

        server.disk.clear()

        responder.is_settled()
        expect(responder.page.get_by_text("disk is full")).to_have_count(0)
        expect(alarm).to_have_count(0)
        assert {"triaged", "photographed"} <= {each["kind"] for each in incident.journal()}
        commander.tap("Check again")
        expect(commander.region("Disk")).to_contain_text("MB are free")
