"""Larrey against the baseline. They take turns, so that a machine's moods hit both alike."""

import statistics
from collections.abc import Awaitable, Callable

from bench.server import works
from bench.server.rivals import Baseline, Larrey, Rival

ROUNDS = 7
WRITERS, SCREENS, BACKLOG, LISTED = 20, 500, 1000, 1000

Work = Callable[[], Awaitable[float]]


async def report(larrey: Larrey, baseline: Baseline) -> None:
    async def row(name: str, ours: Work, theirs: Work, aim: str, scale: float = 1) -> None:
        rounds = [(await ours(), await theirs()) for _ in range(ROUNDS)]
        own, other = (scale * statistics.median(side) for side in zip(*rounds, strict=True))
        ratios = [a / b for a, b in rounds]
        ratio = f"{statistics.median(ratios):.2f} ({min(ratios):.2f} to {max(ratios):.2f})"
        print(f"| {name} | {own:,.0f} | {other:,.0f} | {ratio} | {aim} |", flush=True)

    def both(work: Callable[[Rival], Awaitable[float]]) -> tuple[Work, Work]:
        return lambda: work(larrey), lambda: work(baseline)

    print("| Work | Larrey | Baseline | Ratio | Aim |\n|---|--:|--:|--:|--:|")
    await row(
        f"{WRITERS} writers, one event a request (per s)",
        *both(lambda rival: works.writes_per_second(rival, WRITERS)),
        "5 or more",
    )
    await row(
        f"One write until the last of {SCREENS} screens has it (ms)",
        *both(lambda rival: works.seconds_to_last_screen(rival, SCREENS)),
        "0.3 or less",
        scale=1000,
    )
    await row(
        f"A backlog of {BACKLOG:,} in one request, against one writer (per s)",
        lambda: works.backlog_per_second(larrey, BACKLOG),
        lambda: works.writes_per_second(baseline, 1),
        "40 or more",
    )
    full: dict[Rival, str] = {
        rival: await works.filled(rival, LISTED) for rival in (larrey, baseline)
    }
    await row(
        f"List {LISTED:,} victims (ms)",
        *both(lambda rival: works.seconds_to_list(rival, full[rival])),
        "0.5 or less",
        scale=1000,
    )
    await row("One writer (per s)", *both(lambda rival: works.writes_per_second(rival, 1)), "")
