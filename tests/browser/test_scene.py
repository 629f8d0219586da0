"""The main job: from a tag scanned offline to the commander's screen."""

import json
from collections import Counter

import pytest
from playwright.sync_api import expect

from tests.browser.camera import cut_out, read_screen
from tests.browser.devices import WORDS
from tests.clients import triaged
from tests.needs import shared_data


@pytest.fixture
def scene(dashboard, device):
    """A commander's screen, and a tablet that joined from it and was then restarted offline."""
    command = dashboard()
    command.page.evaluate("window.neverReloaded = true")
    command.tap("Team")
    command.tap("New code")
    address = read_screen(command.page.get_by_role("img", name="QR code to join"))
    responder = device().join(address, "Alpha 1")
    expect(command.region("Devices")).to_contain_text("Alpha 1")
    command.tap("Overview")
    responder.go_offline()
    responder.page.reload()
    expect(responder.status).to_contain_text("Offline")
    yield command, responder
    assert command.page.evaluate("window.neverReloaded")


def printed_tags(admin, count):
    return cut_out(admin.post("/tags/print-runs", json={"count": count, "prefix": "GREKB"}).content)


def scan_and_triage(responder, camera, tag, picture, category):
    before = responder.taps
    camera.show(picture)
    responder.is_at(tag)
    responder.choose(category)
    assert responder.taps - before == (2 if category == "black" else 1)
    expect(responder.region("Last triage")).to_contain_text(f"{tag}Saved on this device")


def test_a_printed_tag_scanned_offline_reaches_the_commander(
    scene, camera, server_admin, live_incident
):
    command, responder = scene
    [(tag, picture)] = printed_tags(server_admin, 1).items()

    scan_and_triage(responder, camera, tag, picture, "red")
    command.shows_counts()
    responder.go_online()

    command.shows_counts(red=1)
    expect(command.listed).to_have_text([tag])
    expect(responder.region("Last triage")).to_contain_text("Saved and sent")
    assert {event["author"] for event in live_incident.journal()} == {"Alpha 1"}


def test_the_sixteen_casualties_of_the_bus_crash(scene, camera, server_admin, live_incident):
    cards = json.loads(shared_data("cards/bus-crash.json").read_text())
    command, responder = scene
    tags = printed_tags(server_admin, len(cards))

    for card, (tag, picture) in zip(cards, tags.items(), strict=True):
        scan_and_triage(responder, camera, tag, picture, card["key"])
    expect(responder.status).to_contain_text("32 waiting")
    responder.go_online()

    command.shows_counts(red=6, yellow=4, green=3, black=3)
    assert Counter(card["key"] for card in cards) == {"red": 6, "yellow": 4, "green": 3, "black": 3}
    assert [v["category"] for v in live_incident.victims()] == [card["key"] for card in cards]


def test_two_offline_tablets_disagree_and_the_more_urgent_stands(tablet, dashboard, live_incident):
    command, first, second = dashboard(), tablet("Alpha 1"), tablet("Bravo 2")
    first.go_offline()
    second.go_offline()

    first.triage("GREKB000007", "red")
    second.triage("GREKB000007", "yellow")
    second.triage("GREKB000007", "green")
    first.go_online()
    first.is_settled()
    second.go_online()

    conflicts = command.region("Conflicts")
    expect(conflicts.locator(".opinion")).to_contain_text(["ImmediateAlpha 1", "MinorBravo 2"])
    command.shows_counts(red=1)
    second.scan("GREKB000007")
    second.sees("Responders disagree")

    command.tap(WORDS["green"], within=conflicts)

    expect(conflicts).to_have_count(0)
    command.shows_counts(green=1)
    expect(second.region("Victim")).not_to_contain_text("Conflict")
    command.is_settled()
    [victim] = live_incident.victims()
    assert (victim["category"], victim["conflict"], len(victim["heads"])) == ("green", False, 1)


def test_a_conflict_that_slides_under_the_finger_is_not_decided_and_a_decision_is_undone(
    dashboard, live_incident
):
    live_incident.store(*(triaged(said, tag) for tag in ("A1", "A2") for said in ("red", "green")))
    command = dashboard()
    conflicts, last = command.region("Conflicts"), command.region("Last entry")
    expect(command.control("Minor", conflicts).last).to_be_enabled()
    command.page.evaluate(
        """() => new MutationObserver((_, observer) => {
            const buttons = document.querySelectorAll(".conflicts .verdict[data-category=green]");
            if (buttons.length > 1) return;
            observer.disconnect();
            buttons[0].click();
        }).observe(document.body, { childList: true, subtree: true })"""
    )

    command.tap(command.control("Minor", conflicts).first)

    expect(command.control("Minor", conflicts)).to_have_count(1)
    expect(command.control("Minor", conflicts)).to_be_enabled()
    expect(last).to_contain_text("A1 MinorIf taken back:ImmediateConflict")
    command.shows_counts(red=1, green=1)
    command.tap("Undo")
    command.shows_counts(red=2)

    command.tap("A2", within=conflicts)
    command.tap("Urgent")
    command.tap("Undo", within=last)
    expect(command.region("Victim")).to_contain_text("Conflict")


def test_a_category_that_arrives_as_the_finger_falls_is_not_overruled(tablet, live_incident):
    responder = tablet()
    responder.scan("A1")
    responder.page.evaluate(
        """() => new MutationObserver((_, observer) => {
            if (!document.querySelector(".victim-heading [data-category=red]")) return;
            observer.disconnect();
            document.querySelector(".verdict[data-category=green]").click();
        }).observe(document.body, { childList: true, subtree: true })"""
    )

    live_incident.store(triaged("red"))

    expect(responder.region("Last triage")).to_contain_text("Saved and sent")
    assert (live_incident.victim()["category"], live_incident.victim()["conflict"]) == ("red", True)
