"""axe-core's verdict on every screen, in both themes. It does not replace a screen reader."""

from pathlib import Path

from tests.browser import tours
from tests.browser.conftest import PASSWORD
from tests.browser.devices import PHONE
from tests.browser.stations import Crew

AXE = Path(__file__).parents[2] / "frontend/node_modules/axe-core/axe.min.js"

VIOLATIONS = """async () => {
    const { violations } = await axe.run({ resultTypes: ["violations"] });
    return violations
        .filter(({ impact }) => impact === "serious" || impact === "critical")
        .flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html.slice(0, 200)}`));
}"""
# White on pure red is 4.0:1, enough for large text only. axe leaves short or covered text
# undecided, so it would let a small count on a red tile pass.
SMALL_ON_RED = """() => [...document.querySelectorAll("[data-category=red], [data-category=red] *")]
    .filter((element) => {
        const { color, fontSize, fontWeight } = getComputedStyle(element);
        const ground = getComputedStyle(element.closest("[data-category=red]")).backgroundColor;
        const hasText = [...element.childNodes].some((node) => node.data?.trim());
        const isSmall = parseFloat(fontSize) < (fontWeight >= 700 ? 18.66 : 24);
        return hasText && isSmall && ground === "rgb(255, 0, 0)" && color === "rgb(255, 255, 255)";
    })
    .map((element) => `small white text on red: ${element.textContent}`)"""
TOO_WIDE = """() => [...document.querySelectorAll("html, dialog[open]")]
    .filter((box) => box.scrollWidth > box.clientWidth)
    .map((box) => `${box.localName} scrolls sideways`)"""


def barriers(device, tour):
    page, found = device.page, []
    for screen in tour:
        if not page.evaluate("'axe' in window"):
            page.evaluate(AXE.read_text(encoding="utf-8"))
        faults = page.evaluate(TOO_WIDE) + page.evaluate(SMALL_ON_RED)
        for scheme in ("dark", "light"):
            page.emulate_media(color_scheme=scheme)
            faults += [f"{scheme}, {fault}" for fault in page.evaluate(VIOLATIONS)]
        found += [f"{screen}: {fault}" for fault in faults]
    return "\n".join(found)


def test_the_pages_before_signing_in_have_no_serious_barrier(device):
    visitor = device()

    assert barriers(visitor, tours.before_signing_in(visitor)) == ""


def test_the_administrators_pages_have_no_serious_barrier(dashboard):
    admin = dashboard("admin", viewport=PHONE)

    assert barriers(admin, tours.administering(admin)) == ""


def test_the_responders_screens_have_no_serious_barrier(tablet, live_incident):
    tours.fill(live_incident)
    responder = tablet()

    assert barriers(responder, tours.responding(responder, live_incident)) == ""


def test_the_commanders_screens_have_no_serious_barrier(dashboard, live_incident):
    tours.fill(live_incident)
    live_incident.join_code()
    # Where tables and tabs have least room.
    command = dashboard(viewport=PHONE)

    assert barriers(command, tours.commanding(command)) == ""


def test_the_pages_of_crews_and_hospitals_have_no_serious_barrier(device, town):
    officer = device(Crew)
    officer.visit("/")
    officer.sign_in(town.client.add_account("meo", "Officer", PASSWORD), PASSWORD)

    assert barriers(officer, tours.transporting(officer, town)) == ""
