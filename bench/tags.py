"""How soon one gateway brings a great many wearable tags, and their presses, to a real server.

The tags run the real firmware on the virtual radio, which knows nothing of collisions.
"""

import asyncio
import json
import statistics
import tempfile
import threading
import time
from collections.abc import Callable
from pathlib import Path
from random import Random
from typing import Any

from exercise.radio.tag import VirtualTag
from tests.clients import admin_of, event, succeeded, triaged
from tests.radios import virtual_radio
from tests.servers import Server

TAGS = 500
PRESSES, PRESSES_PER_S = 200, 10
LIGHTS = 10
ADVERT_LOSS = 0.1
# The slowest that the firmware allows, since all tags share one core with the gateway.
TICK_MS = 100
LOST_AFTER_S, GIVE_UP_S = 30, 120


def wait_until(
    done: Callable[[], bool], patience_s: float = GIVE_UP_S, every_s: float = 0.5
) -> None:
    began = time.monotonic()
    while not done() and time.monotonic() < began + patience_s:
        time.sleep(every_s)


def listed(radio: Any) -> Any:
    return succeeded(radio.admin.get("/tags"))["tags"]


def switch_on(radio: Any) -> list[VirtualTag]:
    new = {"prefix": "XXBEN"}
    identities = [succeeded(radio.admin.post("/tags", json=new), 201) for _ in range(TAGS)]

    async def each() -> list[VirtualTag]:
        tags = []
        for identity in identities:
            tags.append(await VirtualTag.at(radio.air, identity, tick_ms=TICK_MS))
            await asyncio.sleep(1 / TAGS)  # Or they would advertise in step.
        return tags

    tags: list[VirtualTag] = radio.thread.call(each)
    return tags


def measure_hearing(radio: Any) -> float:
    began = time.monotonic()
    radio.gateway()
    wait_until(lambda: all(tag["heard_at"] for tag in listed(radio)))
    return time.monotonic() - began


def measure_presses(radio: Any, incident: Any, tags: list[VirtualTag]) -> list[float]:
    """Seconds from each confirmed gesture to the dashboard's socket. Lost ones are left out."""
    pressed: dict[str, float] = {}
    arrived: dict[str, float] = {}

    def watch(socket: Any) -> None:
        for text in socket:
            for one in json.loads(text).get("events", []):
                if one["kind"] == "triaged":
                    arrived.setdefault(one["victim"], time.monotonic())

    async def press() -> None:
        for tag in tags:
            tag.choose("red")
            pressed[tag.id] = time.monotonic()
            await asyncio.sleep(1 / PRESSES_PER_S)

    with incident.socket(after=0, max_size=None) as socket:
        threading.Thread(target=watch, args=[socket], daemon=True).start()
        radio.thread.call(press)
        wait_until(lambda: pressed.keys() <= arrived.keys(), LOST_AFTER_S)
    return sorted(arrived[tag] - at for tag, at in pressed.items() if tag in arrived)


def measure_light(radio: Any, incident: Any, tag: VirtualTag) -> float:
    began = time.monotonic()
    incident.store(triaged("yellow", tag.id))
    wait_until(lambda: radio.thread.call(lambda: tag.led == "yellow"), every_s=0.05)
    return time.monotonic() - began


def show(name: str, figure: str) -> None:
    print(f"| {name} | {figure} |", flush=True)


def show_presses(delays: list[float]) -> None:
    show("Press to dashboard: median (s)", f"{statistics.median(delays):.2f}")
    show("Press to dashboard: 95% under (s)", f"{delays[len(delays) * 95 // 100]:.2f}")
    show("Press to dashboard: slowest (s)", f"{delays[-1]:.2f}")
    show(f"Presses lost of {PRESSES}", str(PRESSES - len(delays)))


def main() -> None:
    with (
        tempfile.TemporaryDirectory() as data,
        Server(data) as server,
        virtual_radio(server, admin_of(server), Path(data)) as radio,
    ):
        radio.air.loss = ADVERT_LOSS
        incident = radio.admin.open_incident()
        tags = switch_on(radio)
        show(f"{TAGS} tags, one gateway, {ADVERT_LOSS:.0%} of advertisements lost", "")
        print("|---|--:|")
        show("Until all are seen (s)", f"{measure_hearing(radio):.1f}")

        began = time.monotonic()
        incident.store(*(event("registered", tag.id) for tag in tags))
        wait_until(lambda: all(tag["incident_id"] for tag in listed(radio)))
        show("Until all are paired, scanned at once (s)", f"{time.monotonic() - began:.1f}")

        # Each is now to be told so, which keeps the gateway's connections busy throughout.
        Random(0).shuffle(tags)
        show_presses(measure_presses(radio, incident, tags[:PRESSES]))
        lights = [measure_light(radio, incident, tag) for tag in tags[-LIGHTS:]]
        show("Triage in the app to LED: median (s)", f"{statistics.median(lights):.2f}")
        show("Triage in the app to LED: slowest (s)", f"{max(lights):.2f}")
        told = radio.thread.call(lambda: sum(tag.bound for tag in tags))
        show("Tags given a command, a minute", f"{told / (time.monotonic() - began) * 60:.0f}")


if __name__ == "__main__":
    main()
