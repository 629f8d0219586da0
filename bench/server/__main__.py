"""The server against the obvious Django build, and as it fills."""

import asyncio
import tempfile
from pathlib import Path

from bench.server import growth, race, rivals


async def main(scratch: Path) -> None:
    with rivals.larrey(scratch / "race") as larrey, rivals.baseline(scratch / "db") as baseline:
        await race.report(larrey, baseline)
    print()
    await growth.report_writes(scratch)
    print()
    await growth.report_memory(scratch)
    growth.report_disk(scratch)


# Not the system's temporary folder, which may be in memory, where a sync costs nothing.
with tempfile.TemporaryDirectory(prefix=".bench-", dir=".") as folder:
    asyncio.run(main(Path(folder).resolve()))
