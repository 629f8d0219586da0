"""The two ways of opening the door, for `larrey serve`."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from alerts.sip import datagrams, streams
from alerts.sip.door import Door


class Ports:
    """They share one door, so a system has one binding and one count of wrong guesses."""

    def __init__(self) -> None:
        self._door = Door()

    @asynccontextmanager
    async def plain(self, port: int, address: str) -> AsyncIterator[None]:
        door = self._door
        async with streams.listening(door, address, port), datagrams.listening(door, address, port):
            yield
        await door.tasks.end()

    @asynccontextmanager
    async def secure(
        self, port: int, certificate: streams.Certificate, address: str
    ) -> AsyncIterator[None]:
        async with streams.listening(self._door, address, port, certificate):
            yield
        await self._door.tasks.end()
