"""Boards: present values that are not events, such as a tag's battery, kept live on screens.

One reader in each process serves all sockets on a board, and sends only the rows that changed.
There is no cursor. A socket that is new, or has missed a message, gets the whole board.
"""

import asyncio
import logging
from collections import Counter
from collections.abc import AsyncIterator, Callable, Collection, Hashable
from contextlib import asynccontextmanager
from dataclasses import dataclass, field
from typing import Any
from uuid import UUID

from django.utils import timezone
from pydantic import BaseModel
from pydantic_core import to_json

from accounts.access import without_access
from accounts.roles import Roles
from webapi import pool
from webapi.errors import Refusal

Rows = dict[str, dict[Any, dict[str, Any]]]  # By section, then by id.

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Subject:
    key: Hashable
    """Sockets with the same key share one board."""
    roles: Roles
    read: Callable[[], BaseModel] = field(compare=False)
    """Gives a shape whose fields are the sections, each a list of rows with an `id`."""
    period_s: float = 1.0


class Board:
    def __init__(self, subject: Subject) -> None:
        self.subject = subject
        self.version = 0
        self.change = ""
        """The message from the version before to this one."""
        self.listeners: Counter[UUID] = Counter()
        self.revoked: set[UUID] = set()
        self.ended = False
        self._rows: Rows = {}
        self._news = asyncio.Event()
        self._task = asyncio.create_task(self._follow())

    async def next_read(self) -> None:
        await self._news.wait()

    def whole(self) -> str:
        return _message(self._rows, {}, whole=True)

    def heartbeat(self) -> str:
        return _message(self._rows, self._rows)

    def end(self) -> None:
        self.ended = True
        self._news.set()
        self._task.cancel()
        if _boards.get(self.subject) is self:
            del _boards[self.subject]

    async def _follow(self) -> None:
        try:
            while True:
                rows, change, self.revoked = await pool.read(self._read, set(self.listeners))
                if change:
                    self._rows, self.change, self.version = rows, change, self.version + 1
                self._news.set()
                self._news = asyncio.Event()
                await asyncio.sleep(self.subject.period_s)
        except Refusal:
            pass  # Whoever connects again is told why.
        except Exception:
            # Heartbeats from a board that cannot be read would make a stale screen look live.
            logger.exception("A board cannot be read")
        self.end()

    def _read(self, token_ids: Collection[UUID]) -> tuple[Rows, str | None, set[UUID]]:
        sections = self.subject.read().model_dump(mode="json")
        rows = {name: {row["id"]: row for row in listed} for name, listed in sections.items()}
        change = _message(rows, self._rows) if rows != self._rows else None
        return rows, change, without_access(token_ids, self.subject.roles)


def _message(rows: Rows, before: Rows, *, whole: bool = False) -> str:
    changed = {
        name: [row for id, row in section.items() if before.get(name, {}).get(id) != row]
        for name, section in rows.items()
    }
    gone = {name: [id for id in before.get(name, ()) if id not in rows[name]] for name in rows}
    return to_json({"now": timezone.now(), "whole": whole, "rows": changed, "gone": gone}).decode()


_boards: dict[Subject, Board] = {}


def watched() -> list[Hashable]:
    """The keys of the boards that someone has open. Any thread may ask."""
    return [subject.key for subject in _boards.copy()]


@asynccontextmanager
async def watch(subject: Subject, token_id: UUID) -> AsyncIterator[Board]:
    """The subject's board, which is read for as long as anyone watches."""
    if (board := _boards.get(subject)) is None:
        board = _boards[subject] = Board(subject)
    board.listeners[token_id] += 1
    try:
        yield board
    finally:
        board.listeners[token_id] -= 1
        if not board.listeners[token_id]:
            del board.listeners[token_id]
        if not board.listeners:
            board.end()
