import re

from playwright.sync_api import expect

from tests.browser.test_accessibility import barriers
from tests.clients import Client, Incident, admin_of, event, moment, triaged
from tests.servers import Server


def test_a_commander_joins_headquarters_works_on_without_it_and_ends_the_link(
    dashboard, server_admin, tmp_path
):
    with Server(tmp_path, tls=True) as headquarters, admin_of(headquarters) as admin:
        there = admin.open_incident("Rail crash")
        here = Incident(server_admin, there.id)
        twice = event("described", at=moment(-90), name="Clara")
        there.store(triaged("red"), event("described", at=moment(-60), name="Hanna"))
        command = dashboard()
        command.tap("Start page")
        command.tap("Join headquarters")
        command.fill("Address of headquarters", headquarters.url)
        command.fill("Token", admin.add_account("uplink", "Scene North")["token"])
        command.tap("Show its incidents")
        command.sees("Its certificate was refused")
        command.field("Choose its certificate").set_input_files(headquarters.authority_file)
        expect(command.field("larrey-ca.crt")).to_be_attached()
        command.tap("Show its incidents")
        command.tap("Join", command.region("Rail crash"))
        card = command.region("Headquarters")
        expect(card).to_contain_text("Up to date")
        command.tap("Overview")
        expect(command.page.get_by_role("table", name="Victims")).to_contain_text("Hanna")

        # A tablet delivers to two scenes, and this one takes the entry to be newer.
        headquarters.stop()
        here.store(twice | {"at": moment()}, triaged("yellow", "B2"))
        expect(command.page.get_by_role("table", name="Victims")).to_contain_text("Clara")
        summary = command.page.get_by_role("list", name="Uplink")
        expect(summary).to_contain_text(re.compile("Not getting through.*Entries: 2"))
        command.tap("Uplink")
        expect(card).to_contain_text("It refused the connection.")
        assert barriers(command, ["cut"]) == ""
        command.tap("Overview")
        headquarters.start()
        expect(summary).to_contain_text("Up to date")
        south = Client(
            headquarters.url, admin.add_account("uplink")["token"], verify=headquarters.ssl_context
        )
        south.put(f"/relay/{there.id}", json={})
        there.through(south).results(twice | {"device_at": twice["at"], "author": "Alpha 1"})
        expect(command.page.get_by_role("table", name="Victims")).to_contain_text("Hanna")
        assert there.victim("B2")["category"] == "yellow"

        command.tap("Uplink")
        command.confirm("End the uplink")
        command.sees("Only this server has the incident.")
