"""The cost of a write as an incident and a victim grow, memory, and the disk's own limit."""

import asyncio
import re
import sqlite3
import statistics
import time
from collections.abc import Iterator
from contextlib import ExitStack, closing
from itertools import count, islice
from pathlib import Path
from random import Random
from typing import Any, NamedTuple

from bench.server import rivals, works
from bench.server.rivals import Larrey
from tests.clients import event, triaged

SIZES = (1000, 10_000, 100_000)
HISTORY = 5000
BATCH = 5000
ROUNDS, WRITES = 10, 24
VICTIMS, SCREENS = 10_000, 500


class Case(NamedTuple):
    larrey: Larrey
    incident: str
    events: Iterator[Any]

    async def store(self, events: Iterator[Any]) -> None:
        while batch := list(islice(events, BATCH)):
            await works.median_seconds(self.larrey, [self.larrey.batch(self.incident, batch)])

    async def seconds_a_write(self) -> float:
        writes = (self.larrey.batch(self.incident, [it]) for it in islice(self.events, WRITES))
        return await works.median_seconds(self.larrey, writes)


def history(tag: str) -> Iterator[Any]:
    """One victim's endless story: triaged again, measured, noted and moved, in turn."""
    last: list[Any] = []
    for round in count():
        last = [triaged(("red", "yellow")[round % 2], tag, over=last)]
        yield from last
        yield event("measured", tag, heart_rate=60 + round % 60, spo2=95)
        yield event("noted", tag, text=f"Looked at again, for time number {round}.")
        yield event("moved", tag, zone=f"Tent {round % 5}")


async def crowd(larrey: Larrey, victims: int) -> Case:
    """Its writes are readings of victims picked at random."""
    rng = Random(0)
    readings = (event("measured", f"V{rng.randrange(victims)}", spo2=95) for _ in count())
    case = Case(larrey, larrey.open_incident(), readings)
    await case.store(triaged("green", f"V{number}") for number in range(victims))
    return case


async def veteran(larrey: Larrey, events: int) -> Case:
    case = Case(larrey, larrey.open_incident(), history("A1"))
    await case.store(islice(case.events, events))
    return case


async def report_writes(scratch: Path) -> None:
    """Each size has a server and a database of its own, and they take turns."""
    with ExitStack() as stack:
        servers = [stack.enter_context(rivals.larrey(scratch / str(size))) for size in SIZES]
        cases = {
            f"{size:,} victims": await crowd(server, size)
            for server, size in zip(servers, SIZES, strict=True)
        }
        cases["A victim with few events"] = await veteran(servers[0], 0)
        cases[f"A victim with {HISTORY:,} events"] = await veteran(servers[0], HISTORY)
        rounds = [[await case.seconds_a_write() for case in cases.values()] for _ in range(ROUNDS)]
    costs = [statistics.median(times) for times in zip(*rounds, strict=True)]
    print("| One write | ms | Against the first |\n|---|--:|--:|")
    for name, cost in zip(cases, costs, strict=True):
        print(f"| {name} | {1000 * cost:.1f} | {cost / costs[0]:.2f} |")


async def report_memory(scratch: Path) -> None:
    with rivals.larrey(scratch / "memory") as larrey:
        case = await crowd(larrey, VICTIMS)
        async with works.watched(larrey, case.incident, SCREENS) as sockets:
            await works.expect_victims(larrey, case.incident, VICTIMS)
            hearing = asyncio.gather(*(works.hear(socket, "THE-LAST") for socket in sockets))
            await case.seconds_a_write()
            await case.store(iter([triaged("red", "THE-LAST")]))
            await hearing
            print(f"With {VICTIMS:,} victims and {SCREENS} screens: {memory_of(larrey.pid)}.")


def memory_of(pid: int) -> str:
    if not (status := Path(f"/proc/{pid}/status")).exists():
        return "memory is measured only on Linux"
    kilobytes = dict(re.findall(r"(Vm\w+):\s+(\d+)", status.read_text()))
    now, peak = (int(kilobytes[name]) * 1024 / 1e6 for name in ("VmRSS", "VmHWM"))
    return f"{now:.0f} MB, and at most {peak:.0f} MB"


def report_disk(scratch: Path) -> None:
    with closing(sqlite3.connect(scratch / "disk.sqlite3", isolation_level=None)) as database:
        database.executescript(
            "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL; PRAGMA fullfsync=ON;"
            "CREATE TABLE rows (text)"
        )
        commits, began = 0, time.perf_counter()
        while (took := time.perf_counter() - began) < works.WRITING_S:
            database.execute("INSERT INTO rows VALUES (?)", ["x" * 200])
            commits += 1
    print(f"The disk by itself commits {commits / took:,.0f} times a second.")
