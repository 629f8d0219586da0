import re

import pytest
from playwright.sync_api import expect

from tests.browser.devices import LAPTOP, Dashboard, Tablet
from tests.browser.test_accessibility import barriers
from tests.clients import Client, succeeded
from tests.servers import Server, eventually


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("demo"), command="demo") as running:
        yield running
    assert "Traceback" not in running.output


def test_one_click_starts_a_tour_whose_every_step_happens_on_the_screen_that_it_leads_to(
    device, demo
):
    eventually(lambda: Client(demo.url).get("/demo/tags").is_success)
    visitor = device(Dashboard, demo.url, viewport=LAPTOP)
    visitor.visit("/")
    tour, spot = visitor.page.get_by_role("complementary", name="Tour"), "[data-spotlit]"

    visitor.tap("Watch the whole chain in two minutes")
    expect(tour).to_contain_text("one more car")
    visitor.page.keyboard.press("Shift")  # Whoever uses the page is not led away from it.
    expect(visitor.control("Play", tour)).to_be_visible()

    for said, part, shown in (
        ("A car raises the alarm", spot, "Small car in the ditch"),
        ("one incident", spot, "Train, coach and cars"),
        ("Ambulances go", spot, "Ambulance 1"),
        ("has scanned XXBUS000001", "main", "Female, 58 y"),
        ("the button of XXDEM000002", f"{spot} > .row", "Urgent"),
        ("has triaged XXBUS000001", spot, "Bravo 2"),
        ("has come off", spot, "Tag removed"),
        ("has just confirmed these", spot, "To the scene"),
        ("has broken down", spot, "has broken down"),
        ("a hospital's screen", spot, re.compile("Arrived: [1-9]")),
        ("the whole chain", spot, "EDXL-TEP"),
    ):
        expect(tour).to_contain_text(said)
        expect(visitor.page.locator(part)).to_contain_text(shown)
        if said != "the whole chain":
            visitor.tap("Next step", tour)

    assert barriers(visitor, ["the tour"]) == ""
    visitor.tap("End the tour")
    expect(tour.or_(visitor.page.locator(spot))).to_have_count(0)


def test_a_visitor_enters_as_hospital_and_as_crew_and_has_a_scenario_played(device, demo):
    visitor = device(Dashboard, demo.url)
    for role, page in (("hospital", "hospital"), ("ambulance crew", "crew")):
        visitor.visit("/")
        visitor.tap(f"Enter as {role}")
        expect(visitor.page).to_have_url(re.compile(f"/{page}/"))
        visitor.sees("XX")
    visitor.visit("/demo")
    visitor.tap("Send three vehicles to three hospitals")
    visitor.sees("Under way.")
    visitor.visit("/")
    visitor.tap("Enter as responder")
    visitor.is_settled()


def test_the_demo_lets_anyone_in_with_one_click(device, demo):
    command, responder = device(Dashboard, demo.url, viewport=LAPTOP), device(Tablet, demo.url)
    for visitor, role in ((command, "commander"), (responder, "responder")):
        visitor.visit("/")
        visitor.tap(f"Enter as {role}")
        visitor.is_settled()
        visitor.sees("Exercise: no real casualties")

    responder.triage("VISITOR-1", "red")

    command.fill("Search", "visitor-1")
    expect(command.listed).to_have_text(["VISITOR-1"])


def test_a_visitor_works_the_demos_virtual_tags_and_the_server_hears_of_it(device, demo):
    eventually(lambda: Client(demo.url).get("/demo/tags").is_success)
    visitor = device(Dashboard, demo.url, viewport=LAPTOP)
    visitor.visit("/")
    visitor.tap("Enter as commander")
    visitor.tap("Demo")
    commander = Client(demo.url, cookies={c["name"]: c["value"] for c in visitor.context.cookies()})

    def heard(tag):
        return next(t for t in succeeded(commander.get("/tags"))["tags"] if t["id"] == tag)

    worn, spare = visitor.region("XXDEM000004"), visitor.region("XXTAG000001")
    for name in ("Cut the strap", "Drain the battery"):
        worn.get_by_role("button", name=name).click()
    visitor.region("XXTAG000002").get_by_role("button", name="Minor").click()

    spare.get_by_role("button", name="The tag's button").focus()
    visitor.page.keyboard.down("Space")
    expect(spare.locator(".demo-hint")).to_contain_text("Immediate")
    visitor.page.keyboard.up("Space")
    visitor.page.keyboard.down("Space")
    eventually(lambda: heard("XXTAG000001")["led"] == "red")
    visitor.page.keyboard.up("Space")

    eventually(lambda: heard("XXDEM000004")["removed"] and heard("XXDEM000004")["low_battery"])
    eventually(lambda: heard("XXTAG000002")["led"] == "green")
    assert barriers(visitor, ["virtual tags"]) == ""
