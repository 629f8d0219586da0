"""Wearable tags on the screens, with the real firmware and gateway on the virtual radio."""

import json
import re

import pytest
from playwright.sync_api import expect

from exercise.radio.sensors import Oximeter
from tests.browser import bluetooth
from tests.browser.devices import PHONE
from tests.browser.test_accessibility import barriers
from tests.clients import admin_of, succeeded, triaged
from tests.servers import Server, eventually


# Tags and gateways are the whole server's, and would show on other tests' dashboards.
@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("wearables")) as running:
        yield running
    assert "Traceback" not in running.output


@pytest.fixture(scope="module")
def server_admin(server):
    with admin_of(server) as client:
        yield client


def scan(responder, tag):
    responder.page.evaluate("document.activeElement.blur()")
    responder.fire_scanner(f"LRYT:{tag.id}")


def worn(device):
    return device.region("Wearable tag").first


def is_accessible(device, screen):
    assert barriers(device, [screen]) == ""


def let_two_minutes_pass(server, tag):
    """For the server, which then finds that a gateway has listened for the tag in vain."""
    earlier = "datetime('now', '-2 minutes')"
    with server.database() as database:
        database.execute(f"UPDATE tags_gateway SET listening_since = {earlier}")
        database.execute(
            f"""UPDATE tags_wearable SET heard_at = {earlier},
                stored_use = json_set(stored_use, '$.paired_at', {earlier} || 'Z') WHERE id = ?""",
            [tag.id],
        )


def test_a_tag_scanned_offline_is_paired_and_its_led_button_and_strap_reach_the_screens(
    radio, tablet, dashboard, live_incident
):
    tag, mistake = radio.tag(prefix="GREKB"), radio.tag()
    responder, command = tablet(), dashboard()
    responder.go_offline()

    scan(responder, mistake)
    responder.tap("Undo")
    expect(responder.control("Type ID")).to_be_visible()
    scan(responder, tag)
    responder.is_at(tag.id)
    expect(worn(responder)).to_contain_text("LED waits: not sent yet")
    dead, dock = responder.control("Dead"), responder.page.locator(".dock")
    assert dead.bounding_box()["y"] + dead.bounding_box()["height"] <= dock.bounding_box()["y"]
    responder.choose("yellow")
    responder.go_online()
    scan(responder, tag)
    expect(worn(responder)).to_contain_text("Tag not heard yet")

    radio.gateway()
    expect(worn(responder)).to_contain_text("LED agrees")
    eventually(lambda: tag.led == "yellow")
    command.shows_counts(yellow=1)

    tag.carry_away()
    responder.choose("green")
    scan(responder, tag)
    expect(worn(responder)).to_contain_text("LED not changed yet")
    responder.tap(worn(responder).get_by_role("link"))
    responder.tap("Blink and beep")
    responder.sees("Waiting to reach the tag: Blink and beep")
    beeps = tag.board.beeps
    tag.bring_back()
    expect(worn(responder)).to_contain_text("LED agrees")
    expect(responder.control("Blink and beep")).to_be_enabled()
    eventually(lambda: tag.board.beeps > beeps and tag.led == "green")

    tag.choose("red")
    command.shows_counts(red=1)
    responder.tap("History")
    responder.sees(f"Button on tag {tag.id}")

    tag.cut_strap()
    expect(command.region("Alarms")).to_contain_text("Tag removed")
    expect(worn(responder)).to_contain_text("Strap opened")
    responder.go_offline()
    expect(worn(responder)).to_contain_text("Offline: LED unknown")
    responder.page.reload()
    responder.tap(responder.page.locator(".dock a[href$=alarms]"))
    responder.tap("Acknowledge", responder.page.locator("li", has_text="Tag removed"))
    saved = responder.save_file()
    responder.go_online()
    expect(command.region("Alarms").locator(".open")).not_to_contain_text("Tag removed")

    assert "tag_reported" not in {one["kind"] for one in json.loads(saved)["events"]}
    results = live_incident.results(*json.loads(saved)["events"])
    assert {result["status"] for result in results} == {"duplicate"}


def test_a_sensors_vitals_show_and_are_plainly_old_once_the_tag_is_out_of_range(
    radio, server, tablet, dashboard, live_incident
):
    tag = radio.tag(prefix="GREKB")
    oximeter = radio.sensor(Oximeter, on=tag)
    radio.gateway()
    live_incident.store(triaged("red", "PAPER"))
    responder, command = tablet(), dashboard()
    sockets = []
    responder.page.on(
        "websocket", lambda socket: socket.url.endswith("/tags") and sockets.append(socket)
    )
    responder.scan("PAPER")
    responder.tap("Details")
    responder.tap("Replace the tag or merge")
    expect(responder.control("From the list")).to_be_visible()
    expect(responder.control("Bluetooth")).to_have_count(0)
    assert sockets == []
    scan(responder, tag)
    responder.tap("Use the new tag")

    responder.tap(worn(responder).get_by_role("link"))
    responder.tap("Link a sensor")
    eventually(lambda: oximeter.subscribed)
    oximeter.measure(118, 91)
    readings = responder.region("Sensor readings")
    expect(readings).to_contain_text(re.compile("From the sensor.*Pulse118.*SpO₂91"))
    command.tap(command.listed.first)
    expect(command.region("History")).to_contain_text(f"Sensor on tag {tag.id}")

    tag.carry_away()
    # Again and again, since a last frame may still be on its way.
    eventually(
        lambda: (
            let_two_minutes_pass(server, tag)
            or "OLD readings" in command.region("Sensor readings").inner_text()
        )
    )
    expect(readings).to_contain_text("OLD readings")
    expect(worn(responder)).to_contain_text("Tag silent: LED unknown")
    is_accessible(responder, "a silent tag")
    responder.tap(responder.page.locator(".dock a[href$=alarms]"))
    responder.sees(f"Tag has fallen silent · {tag.id}")
    eventually(lambda: responder.page.title() and sockets[-1].is_closed())


def test_pressed_tags_are_noticed_and_taken_in_or_discarded_and_spent_ones_reset(
    radio, dashboard, live_incident
):
    on_victim, in_box, lost = radio.tag(prefix="GREKB"), radio.tag(), radio.tag()
    radio.gateway("Tent")
    command = dashboard(viewport=PHONE)
    on_victim.choose("red")
    in_box.choose("green")

    command.sees("Tags pressed, and in no incident: 2")
    command.tap("Show them")
    inbox, shelf = command.region("Inbox").locator("li"), command.region("Wearable tags")
    expect(command.region("Gateways").locator("li", has_text="Tent")).to_contain_text("Listening")
    is_accessible(command, "the inventory")
    command.tap("Take into this incident", inbox.filter(has_text=on_victim.id))
    command.confirm("Reset", inbox.filter(has_text=in_box.id))
    expect(shelf.get_by_role("button", name=in_box.id)).to_contain_text("Ready")
    assert [(v["id"], v["category"]) for v in live_incident.victims()] == [(on_victim.id, "red")]

    command.tap(shelf.get_by_role("button", name=lost.id))
    command.tap("Retire")
    command.tap("Retire", command.page.get_by_role("dialog", name=f"Retire {lost.id}?"))
    expect(shelf).not_to_contain_text(lost.id)

    succeeded(live_incident.client.patch(live_incident.path, json={"closed": True}))
    command.confirm("Reset them all")
    expect(shelf.get_by_role("button", name=on_victim.id)).to_contain_text("Ready")
    eventually(lambda: on_victim.led == in_box.led == "white")


def test_a_browser_pairs_by_bluetooth_and_keeps_led_and_button_agreed_with_no_gateway(
    radio, tablet, live_incident, launch_options, tmp_path
):
    tag = radio.tag(prefix="GREKB")
    foreign = radio.tag({"id": "OTHER", "number": 7, "key": "00" * 16, "dynamic": False})
    arguments = [*launch_options["args"], bluetooth.ARGUMENT]
    responder = tablet(profile=tmp_path / "profile", args=arguments)
    adapter = bluetooth.Adapter(responder, radio)
    adapter.add(tag)
    adapter.add(foreign)

    adapter.choice = foreign
    responder.tap("Bluetooth")
    responder.sees("This tag was not made on this server")
    responder.tap("Dismiss")

    adapter.choice = tag
    responder.tap("Bluetooth")
    responder.is_at(tag.id)
    responder.choose("yellow")
    # From the scan screen, where a triage ends. Reading the title lets the adapter answer.
    eventually(lambda: responder.page.title() and tag.led == "yellow")

    scan(responder, tag)
    responder.tap(worn(responder).get_by_role("link"))
    expect(worn(responder)).to_contain_text("LED agrees")
    tag.choose("red")
    responder.tap("Update this tag now")
    expect(responder.region("Victim")).to_contain_text("Immediate")
    assert not live_incident.victim(tag.id)["conflict"]
