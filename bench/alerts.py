"""How soon an alert has its vehicle: alone, in a burst, and while another system floods."""

import asyncio
import cmath
import json
import os
import statistics
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path
from random import Random
from typing import Any, NamedTuple

import django

from maps.geometry import Plane, Point
from tests.clients import Incident, admin_of
from tests.fleets import Hospital, Vehicle
from tests.servers import Server, eventually
from tests.systems import System, isan_of

ALERTS, VEHICLES = 100, 150
SPREAD_S = 10
BESIDE_A_FLOOD, FLOOD_CONNECTIONS = 20, 20
TOWN_M = 1500
AIM_S = 1


class Sent(NamedTuple):
    at: float
    answered_at: float
    status: int
    alert: Any


class Town:
    """A server with the town's map, its hospitals, and free vehicles all over it."""

    def __init__(self, server: Server, hospitals: Any) -> None:
        self.port, self.admin, self._rng = server.port, admin_of(server), Random(0)
        self._middle = Point(
            *map(statistics.fmean, zip(*(h.point for h in hospitals), strict=True))
        )
        for hospital in hospitals:
            Hospital(self.admin, hospital.name, hospital.point._asdict(), yellow=VEHICLES)
        for number in range(VEHICLES):
            Vehicle(self.admin, f"RTW {number}", self.somewhere())

    def somewhere(self) -> dict[str, float]:
        offset = cmath.rect(TOWN_M * self._rng.random() ** 0.5, cmath.tau * self._rng.random())
        return Plane(self._middle).point(offset)._asdict()

    async def send(self, system: Any, at: dict[str, float], *, after_s: float = 0) -> Sent:
        """By hand, since an HTTP client would take much of the processor that it shares."""
        await asyncio.sleep(after_s)
        body = json.dumps({"isan": isan_of(system.identifier, at), "type": "crash"})
        request = (
            "POST /api/v1/alerts HTTP/1.1\r\nHost: 127.0.0.1\r\nConnection: close\r\n"
            f"Authorization: Bearer {system.made['token']}\r\n"
            f"Content-Type: application/json\r\nContent-Length: {len(body)}\r\n\r\n{body}"
        )
        began = time.time()
        reader, writer = await asyncio.open_connection("127.0.0.1", self.port)
        writer.write(request.encode())
        head, _, answer = (await reader.read()).partition(b"\r\n\r\n")
        writer.close()
        return Sent(began, time.time(), int(head.split()[1]), json.loads(answer))

    def assigned_at(self, alert: Any) -> float:
        """By the journal, since to watch for it would slow the server."""

        def dispatched() -> Any:
            said = {"mission": alert["mission_id"], "change": "dispatched"}
            events = Incident(self.admin, alert["incident_id"]).journal()
            return next((e for e in events if said.items() <= e["data"].items()), None)

        return datetime.fromisoformat(eventually(dispatched)["received_at"]).timestamp()


@contextmanager
def fresh_town() -> Iterator[Town]:
    from exercise import town

    with tempfile.TemporaryDirectory() as data:
        town.install(Path(data) / "map")
        with Server(data) as server:
            made = Town(server, town.HOSPITALS)
            # The first question starts the routing process.
            first = System(made.admin).alert(made.somewhere())
            eventually(lambda: first.mission("eta_source") == ("road",))
            yield made


async def burst(town: Town, count: int, over_s: float, *, pile_up: bool = False) -> list[Sent]:
    systems = [System(town.admin) for _ in range(count)]
    return await send_all(town, systems, over_s, town.somewhere() if pile_up else None)


async def send_all(
    town: Town, systems: Sequence[Any], over_s: float, at: dict[str, float] | None = None
) -> list[Sent]:
    return await asyncio.gather(
        *(
            town.send(system, at or town.somewhere(), after_s=number * over_s / len(systems))
            for number, system in enumerate(systems)
        )
    )


async def beside_a_flood(town: Town) -> tuple[list[Sent], list[Sent]]:
    """The well-behaved system's alerts, and the flood's."""
    calm, wild = System(town.admin), System(town.admin)
    flood: list[Sent] = []

    async def keep_sending() -> None:
        while True:
            flood.append(await town.send(wild, town.somewhere()))

    flooding = [asyncio.create_task(keep_sending()) for _ in range(FLOOD_CONNECTIONS)]
    sent = await send_all(town, [calm] * BESIDE_A_FLOOD, SPREAD_S)
    for task in flooding:
        task.cancel()
    return sent, flood


def show(name: str, town: Town, sent: list[Sent]) -> None:
    assert {one.status for one in sent} == {201}, sent
    town.assigned_at(max(sent, key=lambda one: one.answered_at).alert)
    delays = sorted(town.assigned_at(one.alert) - one.at for one in sent)
    answers = max(one.answered_at - one.at for one in sent)
    figures = (statistics.median(delays), delays[len(delays) * 95 // 100], delays[-1], answers)
    in_time = f"{sum(delay < AIM_S for delay in delays)} of {len(delays)}"
    print(f"| {name} | {in_time} | {' | '.join(f'{s:.2f}' for s in figures)} |", flush=True)


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        # The town can be imported only once Django is set up.
        os.environ.update(DJANGO_SETTINGS_MODULE="larrey.settings", LARREY_DATA=scratch)
        django.setup()
        print(f"| Alert to vehicle (s) | Under {AIM_S} s | Median | 95% | Slowest | Last answer |")
        print("|---|--:|--:|--:|--:|--:|")
        for name, over_s, pile_up in (
            (f"{ALERTS} over {SPREAD_S} s", SPREAD_S, False),
            (f"{ALERTS} at one instant, all over the town", 0, False),
            (f"{ALERTS} at one instant, one pile-up", 0, True),
        ):
            with fresh_town() as town:
                show(name, town, asyncio.run(burst(town, ALERTS, over_s, pile_up=pile_up)))
        with fresh_town() as town:
            sent, flood = asyncio.run(beside_a_flood(town))
            show(f"{BESIDE_A_FLOOD} beside a flood of {len(flood):,}", town, sent)


if __name__ == "__main__":
    main()
