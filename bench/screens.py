"""How the screens feel in a very large incident on a slow device, against a small incident.

A real server and Chromium, with the page's processor slowed four times.
"""

import statistics
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from random import Random
from typing import Any

from playwright.sync_api import Browser, Page, expect, sync_playwright

from scripts import chromium
from tests.browser.devices import LAPTOP, PHONE, Dashboard, Tablet
from tests.clients import admin_of, event, moment, triaged
from tests.servers import Server

SMALL, LARGE = 50, 5000
SLOWDOWN = 4
TAPS, STARTS = 15, 5
BATCHES_PER_S, UPDATING_S = 10, 20
CATEGORIES = ["red"] * 2 + ["yellow"] * 3 + ["green"] * 5
PASSWORD = "a tent by the rails"

Figures = dict[str, float]


def fill(incident: Any, victims: int) -> None:
    """Four events for each victim, over the last ten minutes."""
    rng = Random(0)
    for first in range(0, victims, 1000):
        events = []
        for number in range(first, min(first + 1000, victims)):
            tag, at = f"XXBEN{number:06}", moment(-600 * (1 - number / victims))
            events += [
                event("registered", tag, at),
                triaged(rng.choice(CATEGORIES), tag, at=at),
                event("described", tag, at, surname=f"Name {number}", age=rng.randint(1, 90)),
                event("moved", tag, at, stage="treatment", zone=f"Tent {number % 5}"),
            ]
        incident.store(*events)


def slow_down(page: Page) -> None:
    session = page.context.new_cdp_session(page)
    session.send("Emulation.setCPUThrottlingRate", {"rate": SLOWDOWN})


@contextmanager
def device(browser: Browser, kind: Any, incident: Any, viewport: Any) -> Iterator[Any]:
    with browser.new_context(viewport=viewport, permissions=["camera"]) as context:
        context.add_init_script(path=Path(__file__).with_name("probes.js"))
        yield kind(context, incident.client.origin)


def measure_responder(tablet: Any, incident: Any) -> Figures:
    tablet.join(f"{tablet.origin}/join#{incident.join_code()}", "Alpha 1")
    script_bytes = tablet.page.evaluate(
        """performance.getEntriesByType("resource").filter(({ name }) => name.endsWith(".js"))
            .reduce((sum, { encodedBodySize }) => sum + encodedBodySize, 0)"""
    )
    tablet.go_offline()
    address, starts = tablet.page.url, []
    for _ in range(STARTS):
        tablet.page.close()
        tablet.page = tablet.context.new_page()
        slow_down(tablet.page)
        tablet.page.goto(address)
        starts.append(tablet.page.evaluate("started"))
    taps = []
    tablet.page.wait_for_timeout(3000)
    for number in range(TAPS):
        tablet.scan(f"NEW{number}")
        button = tablet.control("Immediate").bounding_box()
        tablet.page.wait_for_timeout(1000)  # Looking at the victim.
        tablet.page.evaluate("void (window.measured = tapToSaved())")
        # Not by a locator, whose own checks would run on the slowed processor meanwhile.
        tablet.page.mouse.click(button["x"] + 20, button["y"] + 20)
        taps.append(tablet.page.evaluate("measured"))
    return {
        "Tap to saved, median (ms)": statistics.median(taps),
        "Tap to saved, slowest (ms)": max(taps),
        "Offline start until ready to scan (ms)": statistics.median(starts),
        "Script on first load, compressed (KB)": script_bytes / 1000,
    }


def measure_dashboard(command: Any, incident: Any, victims: int) -> Figures:
    command.visit(f"/command/{incident.id}")
    command.sign_in(incident.client.add_account("mec", password=PASSWORD), PASSWORD)
    command.is_settled()
    slow_down(command.page)
    command.page.wait_for_timeout(3000)
    sent: list[float] = []

    def update() -> None:
        rng, start = Random(1), time.monotonic()
        for number in range(BATCHES_PER_S * UPDATING_S):
            time.sleep(max(0, start + number / BATCHES_PER_S - time.monotonic()))
            tags = [f"XXBEN{rng.randrange(victims):06}" for _ in range(4)]
            incident.store(
                triaged(rng.choice(CATEGORIES), f"MORE{number}"),
                *(event("moved", tag, zone=f"Tent {rng.randrange(5)}") for tag in tags[:2]),
                *(event("measured", tag, heart_rate=rng.randint(70, 115)) for tag in tags[2:]),
            )
            sent.append(time.monotonic())

    writer = threading.Thread(target=update)
    writer.start()
    frames = sorted(command.page.evaluate("frameTimes", UPDATING_S * 1000))
    writer.join()
    expect(command.page.locator(".tile.total strong")).to_have_text(
        str(incident.summary()["total"])
    )
    return {
        "Dashboard: updates sent a second": 5 * (len(sent) - 1) / (sent[-1] - sent[0]),
        "Dashboard: frames a second": len(frames) / UPDATING_S,
        "Dashboard: 95% of frames under (ms)": frames[len(frames) * 95 // 100],
        "Dashboard: longest frame (ms)": frames[-1],
    }


def main() -> None:
    expect.set_options(timeout=120_000)
    figures: dict[int, Figures] = {}
    with tempfile.TemporaryDirectory() as data, Server(data) as server, sync_playwright() as driver:
        browser = driver.chromium.launch(
            executable_path=chromium.on_path(), args=["--use-fake-device-for-media-stream"]
        )
        admin = admin_of(server)
        for victims in (SMALL, LARGE):
            incident = admin.open_incident()
            fill(incident, victims)
            with device(browser, Tablet, incident, PHONE) as tablet:
                figures[victims] = measure_responder(tablet, incident)
            with device(browser, Dashboard, incident, LAPTOP) as command:
                figures[victims] |= measure_dashboard(command, incident, victims)

    print(f"| Processor slowed {SLOWDOWN} times | {SMALL} victims | {LARGE:,} victims | Ratio |")
    print("|---|--:|--:|--:|")
    for name, small in figures[SMALL].items():
        large = figures[LARGE][name]
        print(f"| {name} | {small:,.0f} | {large:,.0f} | {large / small:.1f} |")


if __name__ == "__main__":
    main()
