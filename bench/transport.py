"""How soon a position is on the commander's map with a large fleet, and how well we distribute."""

import cmath
import os
import statistics
import tempfile
import time
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path
from random import Random
from typing import Any

import django
from playwright.sync_api import expect, sync_playwright

from bench.screens import PASSWORD, device
from maps.geometry import Plane, Point
from scripts import chromium
from tests.browser.devices import LAPTOP, Dashboard
from tests.clients import admin_of, succeeded, triaged
from tests.fleets import Hospital, Mission, Vehicle
from tests.servers import Server

VEHICLES, EVERY_S, ROUNDS = 200, 5, 8
SPEED = 40 / 3.6
TOWN_M = 2000

# The vehicle, the bearing that tells its reports apart, and when that was sent.
Sent = dict[tuple[str, int], float]


def send_out(incident: Any, scene: Point, hospitals: Any) -> list[Any]:
    """Each on a mission, from somewhere in the town."""
    rng, admin = Random(0), incident.client
    wards = [Hospital(admin, it.name, it.point._asdict(), yellow=VEHICLES) for it in hospitals]
    incident.store(*(triaged("yellow", f"V{number}") for number in range(VEHICLES)))
    middle = Point(*map(statistics.fmean, zip(*(it.point for it in hospitals), strict=True)))
    vehicles = []
    for number in range(VEHICLES):
        start = Plane(middle).point(cmath.rect(TOWN_M * rng.random(), cmath.tau * rng.random()))
        vehicles.append(vehicle := Vehicle(admin, f"RTW {number}", start._asdict()))
        Mission(incident, f"V{number}", to=rng.choice(wards), by=vehicle, at=scene._asdict())
    return vehicles


def report_positions(incident: Any, vehicles: list[Any]) -> tuple[Sent, list[float]]:
    """Evenly spread, and never held back by a slow answer. Gives the answers' times too."""
    from exercise.drive import Drive

    fleet = succeeded(incident.client.get(f"{incident.path}/transport"))
    paths = {route["id"]: route["path"] for route in fleet["routes"]}
    drives = {
        it["id"]: Drive(paths[it["mission_id"]], Point(it["lat"], it["lon"]))
        for it in fleet["vehicles"]
    }
    sent: Sent = {}

    def report(vehicle: Any, bearing: int) -> float:
        drive = drives[vehicle.id]
        at, _ = drive.go(SPEED * EVERY_S, drive.length_m)
        began = sent[vehicle.id, bearing] = time.time()
        assert vehicle.track(at._asdict(), bearing=bearing, speed=20)["taken"]
        return time.time() - began

    answers: list[Future[float]] = []
    with ThreadPoolExecutor(50) as trackers:
        start = time.monotonic()
        for number in range(VEHICLES * ROUNDS):
            time.sleep(max(0, start + number * EVERY_S / VEHICLES - time.monotonic()))
            round, index = divmod(number, VEHICLES)
            answers.append(trackers.submit(report, vehicles[index], round + 1))
    return sent, [answer.result() for answer in answers]


def measure_positions() -> None:
    from exercise import town

    expect.set_options(timeout=120_000)
    with tempfile.TemporaryDirectory() as data:
        town.install(Path(data) / "map")
        with Server(data) as server, sync_playwright() as driver:
            incident = admin_of(server).open_incident(**town.CROSSING._asdict())
            vehicles = send_out(incident, town.CROSSING, town.HOSPITALS)
            browser = driver.chromium.launch(executable_path=chromium.on_path())
            with device(browser, Dashboard, incident, LAPTOP) as command:
                command.visit(f"/command/{incident.id}/transport")
                command.sign_in(incident.client.add_account("mec", password=PASSWORD), PASSWORD)
                expect(command.page.locator(".map-mark[data-kind=vehicle]")).to_have_count(VEHICLES)
                command.page.wait_for_timeout(5000)
                command.page.evaluate("void (window.seen = bearingsShown())")
                sent, answers = report_positions(incident, vehicles)
                command.page.wait_for_timeout(1000 * EVERY_S)
                seen = {
                    (id, bearing): ms / 1000 for id, bearing, ms in command.page.evaluate("seen")
                }

    delays = sorted(seen[key] - sent[key] for key in sent if key in seen)
    print(f"| {VEHICLES} vehicles, each reporting every {EVERY_S} s | |\n|---|--:|")
    for name, figure in {
        "Positions sent": len(sent),
        "Positions shown": len(delays),
        "Shown within 1 s (%)": 100 * sum(delay <= 1 for delay in delays) / len(sent),
        "Until on the screen, median (ms)": 1000 * statistics.median(delays),
        "Until on the screen, 95% under (ms)": 1000 * delays[len(delays) * 95 // 100],
        "Until on the screen, slowest (ms)": 1000 * delays[-1],
        "Until the tracker is answered, median (ms)": 1000 * statistics.median(answers),
    }.items():
        print(f"| {name} | {figure:,.0f} |")


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        # The town and the planner can be imported only once Django is set up.
        os.environ.update(DJANGO_SETTINGS_MODULE="larrey.settings", LARREY_DATA=scratch)
        django.setup()
        from bench import distribution

        measure_positions()
        distribution.report()


if __name__ == "__main__":
    main()
