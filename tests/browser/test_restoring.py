"""The laptop dies, and a spare one begins from a backup that is some minutes old."""

import pytest
from playwright.sync_api import expect

from tests.browser.camera import photo
from tests.browser.stations import Crew, Town, Ward
from tests.browser.test_rescue import record_of
from tests.clients import Client, admin_of, event, succeeded, triaged
from tests.fleets import whereabouts
from tests.servers import Server, eventually


@pytest.mark.timeout(400)  # Five browsers and two servers, on a machine that may be busy.
def test_devices_bring_back_what_a_restored_server_lacks(
    tablet, dashboard, device, network, tmp_path
):
    spare = Server(tmp_path / "spare")
    with Server(tmp_path) as laptop, admin_of(laptop) as admin:
        network.server_port = laptop.port
        town = Town(admin)
        incident, hospital, vehicle = town.incident, town.hospital(), town.vehicle()
        alpha = tablet("Alpha 1", incident=incident, origin=network.url)
        ward = device(Ward, network.url).enter(hospital)
        command = dashboard("admin", incident=incident, origin=network.url)
        command.visit("/backup")
        (tmp_path / "scene.larrey").write_bytes(command.download("Download a backup"))
        command.sees("is among your downloads")

        flood = admin.open_incident("Flood")
        flood.store(triaged("green", "F1"))
        command.visit(f"/command/{flood.id}")
        command.shows_counts(green=1)
        command.visit(f"/command/{incident.id}")
        bravo = tablet("Bravo 2", incident=incident, origin=network.url)
        bravo.triage("D4", "yellow")
        bravo.tap("Add details")
        bravo.add_photo(photo())
        bravo.is_settled()
        # From a sender that is not heard of again.
        incident.store(triaged("green", "E5"))
        gone = succeeded(incident.upload(photo()["buffer"], "E5"), 201)["id"]
        crew = device(Crew, network.url).enter(vehicle)
        town.mission("A1", to=hospital)
        crew.is_told("New mission")
        crew.tap("Load victims")
        crew.load("A1")
        crew.leave()
        crew.is_settled()
        incident.store(event("moved", "B2", hospital_id=hospital.id))
        ward.expects("A1", "B2")
        ward.fire_scanner("B2")
        ward.says("Admitted")
        ward.is_settled()
        town.mission("C3")
        command.sees("No vehicle")
        alpha.tap("Victims")
        alpha.sees("5 of 5 victims")
        before = [entry for entry in incident.journal() if entry["victim"] and entry["id"] != gone]
        laptop.kill()

    restored = spare.run("restore", tmp_path / "scene.larrey")
    assert restored.returncode == 0, restored.stderr
    with spare, Client(spare.url, admin.token) as admin:
        incident, vehicle.client, hospital.client = incident.through(admin), admin, admin
        network.server_port = spare.port

        bravo.tap("Sign in")
        bravo.fill("Join code", incident.join_code())
        bravo.tap("Join")
        crew.sees("Your sign-in has ended")
        crew.enter(vehicle)
        eventually(lambda: record_of(before).items() <= record_of(incident.journal()).items())
        crew.has_task("St Anne")
        eventually(lambda: vehicle.info()["status"] == "busy")
        eventually(lambda: any(one["admission_id"] for one in hospital.board()["patients"]))
        assert whereabouts(incident) == ("transport", vehicle.id, hospital.id)
        [image] = incident.victim("D4")["images"]
        assert admin.get(f"/images/{image}").status_code == 200
        for one in (alpha, bravo, crew, ward, command):
            one.is_settled()
        command.shows_counts(red=2, yellow=2, green=1)

        command.sees("Entries that it still lacks: 2")
        command.visit("/")
        command.sees("This server lacks the incident Flood")
        command.visit(f"/command/{incident.id}")
        command.tap("Show", command.alert.filter(has_text="still lacks"))
        lost = command.region("Lost in a restore").get_by_role("listitem")
        expect(lost).to_contain_text(["A photo · E5", "A waiting mission · C3"])
        command.confirm("Clear the list")
        expect(lost).to_have_count(0)

        command.tap("Put it back")
        eventually(lambda: admin.get(flood.path).json().get("total") == 1)
        expect(command.control("Put it back")).to_have_count(0)
    assert "Traceback" not in spare.output
