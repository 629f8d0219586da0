import asyncio
import inspect
import threading
from collections.abc import Awaitable, Callable
from typing import Self, TypeVar, overload

T = TypeVar("T")

_PATIENCE_S = 120


class RadioThread:
    """An event loop for the virtual radio, for callers that are not asynchronous."""

    def __enter__(self) -> Self:
        running = threading.Event()

        async def serve() -> None:
            self._loop, self._stop = asyncio.get_running_loop(), asyncio.Event()
            running.set()
            await self._stop.wait()

        self._thread = threading.Thread(target=asyncio.run, args=[serve()], name="radio")
        self._thread.daemon = True
        self._thread.start()
        running.wait()
        return self

    def __exit__(self, *exception: object) -> None:
        """Cancel whatever still runs, and wait for it to end."""
        self._loop.call_soon_threadsafe(self._stop.set)
        self._thread.join(_PATIENCE_S)

    @overload
    def call(self, work: Callable[[], Awaitable[T]]) -> T: ...
    @overload
    def call(self, work: Callable[[], T]) -> T: ...
    def call(self, work: Callable[[], object]) -> object:
        """Do it on the loop, and wait for what it gives."""

        async def do() -> object:
            result = work()
            return await result if inspect.iscoroutine(result) else result

        return asyncio.run_coroutine_threadsafe(do(), self._loop).result(_PATIENCE_S)
