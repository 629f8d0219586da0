"""The pieces of work that are timed. Each checks afterwards that the work was really done."""

import asyncio
import statistics
import time
from collections.abc import AsyncIterator, Iterable
from contextlib import AsyncExitStack, asynccontextmanager
from itertools import count

from bench.server.rivals import Larrey, Rival
from bench.server.wire import Connection, Request
from tests.clients import triaged

WRITING_S = 1.5
REPEATS = 5


async def writes_per_second(rival: Rival, writers: int) -> float:
    incident, numbers = rival.open_incident(), count()
    began = time.perf_counter()

    async def write() -> None:
        async with rival.connection() as connection:
            while time.perf_counter() - began < WRITING_S:
                await connection.ask(rival.write(incident, f"V{next(numbers)}"))

    await asyncio.gather(*(write() for _ in range(writers)))
    took, written = time.perf_counter() - began, next(numbers)
    await expect_victims(rival, incident, written)
    return written / took


async def backlog_per_second(larrey: Larrey, events: int) -> float:
    """Each event is for a victim of its own, which is the most work."""
    incident = larrey.open_incident()
    backlogs = [
        larrey.batch(incident, [triaged("yellow", f"V{repeat}-{n}") for n in range(events)])
        for repeat in range(REPEATS)
    ]
    took = await median_seconds(larrey, backlogs)
    await expect_victims(larrey, incident, events * REPEATS)
    return events / took


async def seconds_to_last_screen(rival: Rival, screens: int) -> float:
    incident, took = rival.open_incident(), []
    async with watched(rival, incident, screens) as sockets, rival.connection() as connection:
        for number in range(REPEATS):
            tag = f"SEEN-{number}-"
            hearing = asyncio.gather(*(hear(socket, tag) for socket in sockets))
            await asyncio.sleep(0.1)
            began = time.perf_counter()
            await connection.ask(rival.write(incident, tag))
            took.append(max(await hearing) - began)
    return statistics.median(took)


async def hear(socket: Connection, tag: str) -> float:
    while tag.encode() not in await socket.message():
        pass
    return time.perf_counter()


@asynccontextmanager
async def watched(rival: Rival, incident: str, screens: int) -> AsyncIterator[list[Connection]]:
    async with AsyncExitStack() as stack:
        sockets = [await stack.enter_async_context(rival.connection()) for _ in range(screens)]
        for socket in sockets:
            await socket.upgrade(rival.socket_path(incident))
        yield sockets
    await asyncio.sleep(1)  # Tidying up after them must not count against the next piece of work.


async def filled(rival: Rival, victims: int) -> str:
    incident = rival.open_incident()
    async with rival.connection() as connection:
        for number in range(victims):
            await connection.ask(rival.write(incident, f"V{number}"))
    await expect_victims(rival, incident, victims)
    return incident


async def seconds_to_list(rival: Rival, incident: str) -> float:
    return await median_seconds(rival, [rival.victims(incident)] * REPEATS)


async def median_seconds(rival: Rival, requests: Iterable[Request]) -> float:
    took = []
    async with rival.connection() as connection:
        for request in requests:
            began = time.perf_counter()
            await connection.ask(request)
            took.append(time.perf_counter() - began)
    return statistics.median(took)


async def expect_victims(rival: Rival, incident: str, expected: int) -> None:
    async with rival.connection() as connection:
        found = rival.count(await connection.ask(rival.victims(incident)))
    if found != expected:
        raise RuntimeError(f"{expected} victims were written, and {found} are listed.")
