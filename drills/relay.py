"""`python -m drills.relay FROM TO` joins two loopback ports: a link that can be killed."""

import asyncio
import sys
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from drills.programs import Program, listens


@contextmanager
def running(port: int, other_port: int, folder: Path) -> Iterator[Program]:
    command = [sys.executable, "-m", __name__, str(port), str(other_port)]
    with Program(command, folder / "relay.log", {}, cwd=Path(__file__).parent.parent) as program:
        program.wait_for("the relay", lambda: listens("127.0.0.1", port))
        yield program


async def _relay(own_port: int, other_port: int) -> None:
    async def join(near_in: asyncio.StreamReader, near_out: asyncio.StreamWriter) -> None:
        with closing(near_out), suppress(OSError):
            far_in, far_out = await asyncio.open_connection("127.0.0.1", other_port)
            await asyncio.gather(_pass_on(near_in, far_out), _pass_on(far_in, near_out))

    await (await asyncio.start_server(join, "127.0.0.1", own_port)).serve_forever()


async def _pass_on(source: asyncio.StreamReader, sink: asyncio.StreamWriter) -> None:
    with closing(sink), suppress(OSError):
        while data := await source.read(65536):
            sink.write(data)
            await sink.drain()


if __name__ == "__main__":
    asyncio.run(_relay(*map(int, sys.argv[1:])))
