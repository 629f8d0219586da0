"""The two scenarios of the ambulance-tracking thesis on real maps, as the commander sees them.

The demo's own ambulances drive, and their clock is in the test's hand.
"""

import pytest
from playwright.sync_api import expect

from exercise import setting
from exercise.brigade import Brigade
from exercise.control_room import ControlRoom, DemoScenario
from maps import store
from maps.geometry import Point, decode, distance_m
from tests.browser.devices import LAPTOP, Dashboard
from tests.clients import Client, admin_of
from tests.maps.library import EXTRACTS
from tests.servers import Server, eventually

PASSWORD = "a tent by the rails"
STRIDE_S = 120


class Stage:
    def __init__(self, server, where):
        self.where, admin = where, admin_of(server)
        self.incident = admin.open_incident(exercise=True, **where.scene._asdict())
        self.brigade = Brigade(admin, where, lambda: Client(server.url))
        self.brigade.incident_id = self.incident.id
        self.room = ControlRoom(self.brigade, where.scene)

    def drive_until(self, check):
        """Gives the fleet of which `check` is true."""

        def stride():
            if check(fleet := self.brigade.fleet()):
                return fleet
            assert all(route.source == "road" for route in fleet.routes)
            return self.brigade.advance(STRIDE_S)

        return eventually(stride)


def call_sign(fleet, id):
    return next(vehicle.call_sign for vehicle in fleet.vehicles if vehicle.id == id)


def broken(fleet):
    return [vehicle for vehicle in fleet.vehicles if vehicle.status == "broken"]


@pytest.mark.parametrize("extract", EXTRACTS)
def test_three_vehicles_reach_three_hospitals_and_a_broken_one_is_relieved(
    extract, maps, device, tmp_path, monkeypatch, settings
):
    maps.give(tmp_path, extract)
    settings.DATA_FOLDER = tmp_path
    # The browser's event loop keeps this thread from the database, which has no closures anyway.
    monkeypatch.setattr("maps.closures.in_force", lambda *where: [])
    where = setting.found_on(store.current())
    with Server(tmp_path) as server:
        stage = Stage(server, where)
        command = device(Dashboard, server.url, viewport=LAPTOP, reduced_motion="reduce")
        command.visit(f"/command/{stage.incident.id}/transport")
        command.sign_in(stage.incident.client.add_account("mec", password=PASSWORD), PASSWORD)

        three_vehicles(stage, command)
        breakdowns(stage, command)

        command.page.close()
    assert "Traceback" not in server.output


def on_the_road(command):
    return command.page.get_by_role("table", name="On the road").locator("tbody tr")


def three_vehicles(stage, command):
    stage.room.play(DemoScenario(play="three_vehicles"))
    rows, fleet = on_the_road(command), stage.brigade.fleet()
    expect(rows.filter(has_text="To the scene")).to_have_count(3)
    for hospital in stage.where.hospitals:
        expect(rows.filter(has_text=f"Then {hospital.name}")).not_to_contain_text("Straight line")

    own = fleet.missions[0].vehicle_id
    command.tap(call_sign(fleet, own), rows)
    marker = command.page.locator(f".map-mark[data-id='{own}']")
    expect(marker).to_have_attribute("data-own", "true")
    before = marker.get_attribute("style")
    stage.brigade.advance(30)
    expect(marker).not_to_have_attribute("style", before)

    stage.drive_until(
        lambda now: any(
            m.state == "to_hospital" and m.eta_s < 180 and not m.arrived for m in now.missions
        )
    )
    expect(rows.filter(has_text="Arriving").first).to_be_visible()

    stage.drive_until(lambda now: not now.missions)
    command.sees("No vehicle is on the road")
    arrived = {(victim["stage"], victim["hospital_id"]) for victim in stage.incident.victims()}
    assert arrived == {("hospital", id) for id in stage.brigade.hospital_ids}


def breakdowns(stage, command):
    stage.room.play(DemoScenario(play="breakdown"))
    rows, [sent] = on_the_road(command), stage.brigade.fleet().missions
    others = command.region("Other vehicles").get_by_role("listitem")

    fleet = stage.drive_until(broken)
    [second] = fleet.missions
    assert second.vehicle_id != sent.vehicle_id
    expect(others.filter(has_text=call_sign(fleet, sent.vehicle_id))).to_contain_text("Broken down")
    expect(rows.filter(has_text=call_sign(fleet, second.vehicle_id))).to_contain_text(
        "To the scene"
    )

    [loaded] = stage.drive_until(lambda now: now.missions[0].state == "to_hospital").missions
    fleet = stage.drive_until(lambda now: now.missions[0].relieving_id)
    [relief], [route] = fleet.missions, fleet.routes
    stranded = next(vehicle for vehicle in broken(fleet) if vehicle.id == second.vehicle_id)
    assert distance_m(decode(route.path)[-1], Point(stranded.lat, stranded.lon)) < 1
    assert distance_m(decode(route.path)[-1], stage.where.scene) > 100
    row = rows.filter(has_text=f"To {stranded.call_sign}, to take over")
    expect(row).to_contain_text(call_sign(fleet, relief.vehicle_id))
    expect(row).to_contain_text(sent.victims[0])

    stage.drive_until(lambda now: not now.missions)
    command.sees("No vehicle is on the road")
    victim = stage.incident.victim(sent.victims[0])
    assert (victim["stage"], victim["hospital_id"]) == ("hospital", str(loaded.hospital_id))
