"""The database work of a door, on threads of its own, of which no sender can take all."""

from collections.abc import Callable, Hashable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from django.db import DatabaseError

from webapi import pool
from webapi.errors import refusal_for
from webapi.turns import Turns

T = TypeVar("T")

THREADS = 8


class Clerks:
    def __init__(self, door: str, *, at_once: int, most_waiting: int) -> None:
        self._threads = ThreadPoolExecutor(THREADS, door)
        self._senders = Turns(at_once=at_once, most_waiting=most_waiting)

    async def take(self, sender: Hashable, work: Callable[[], T]) -> T:
        """A failure of the database is raised as a refusal, which every door can answer."""
        async with self._senders.of(str(sender)):
            try:
                return await pool.run_on(self._threads, work)
            except DatabaseError as error:
                raise refusal_for(error) from error
