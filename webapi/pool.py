"""Database reads for async code, on a few threads that keep their connections.

Under ASGI, Django gives each request a thread of its own and opens the database anew, which
costs more than the hot paths' own work.
"""

import asyncio
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import ParamSpec, TypeVar

from django.db import DatabaseError, connection

P = ParamSpec("P")
T = TypeVar("T")

_threads = ThreadPoolExecutor(max_workers=3, thread_name_prefix="reader")


async def read(function: Callable[P, T], *args: P.args, **kwargs: P.kwargs) -> T:
    return await run_on(_threads, function, *args, **kwargs)


async def run_on(
    threads: ThreadPoolExecutor, function: Callable[P, T], /, *args: P.args, **kwargs: P.kwargs
) -> T:
    """For work that waits for the writer, and so must leave the readers' threads alone."""

    def run() -> T:
        try:
            return function(*args, **kwargs)
        except DatabaseError:
            connection.close()  # It may be broken, and the next read gets a fresh one.
            raise

    return await asyncio.get_running_loop().run_in_executor(threads, run)
