"""The frames for which the server has given no receipt yet, in a SQLite file.

A gateway cannot tell a real frame from junk. So there are two lanes, each with its own limit and
its own turn to be reported. The proven lane is for the tags that the server has vouched for, at
the rate at which a tag can speak. Everything else is doubtful, and pushes out only its like.
"""

import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from enum import IntEnum
from pathlib import Path
from typing import NamedTuple

from tag_firmware import frames
from tags.gateway import eras
from tags.gateway.clock import Clock
from tags.gateway.notices import Notice, cause_of, logger


class Lane(IntEnum):
    PROVEN = 0
    DOUBTFUL = 1


CAPACITY = {Lane.PROVEN: 1_000_000, Lane.DOUBTFUL: 250_000}
# A tag with all 32 presses and three readings seals fewer than three frames a second.
FRAMES_PER_S = 3
BURST = 100
# Nothing is heard while frames change lanes, so one receipt moves only about this many.
MOST_MOVED = 2000

_APPLICATION_ID = int.from_bytes(b"LRYQ")
_DISK_FAULTS = sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR

# AUTOINCREMENT, or a late receipt could strike out a new frame that took an old one's id.
_SCHEMA = f"""
PRAGMA locking_mode = EXCLUSIVE;
PRAGMA application_id = {_APPLICATION_ID};
PRAGMA journal_mode = WAL;
PRAGMA synchronous = NORMAL;
CREATE TABLE IF NOT EXISTS frames (
    id INTEGER PRIMARY KEY AUTOINCREMENT, lane INTEGER NOT NULL, number INTEGER NOT NULL,
    kind INTEGER NOT NULL, frame BLOB NOT NULL, era INTEGER NOT NULL, heard REAL NOT NULL
);
CREATE INDEX IF NOT EXISTS by_lane ON frames (lane);
CREATE INDEX IF NOT EXISTS by_tag ON frames (number);
CREATE INDEX IF NOT EXISTS presses ON frames (lane, kind) WHERE kind = {frames.PRESS};
CREATE TABLE IF NOT EXISTS proven (number INTEGER PRIMARY KEY);
{eras.SCHEMA}
"""


class UnusableQueue(Exception):
    pass


class Queued(NamedTuple):
    id: int
    number: int
    frame: bytes
    age_s: float


class Backlog:
    def __init__(self, path: Path, clock: Clock) -> None:
        self._path, self._clock = path, clock
        self._unsaved: list[tuple[bytes, float]] = []
        self._overflow = {lane: Notice() for lane in Lane}
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            self._open(path)
        except (OSError, sqlite3.Error) as error:
            code = getattr(error, "sqlite_errorcode", 0) & 0xFF
            if code == sqlite3.SQLITE_BUSY:
                raise UnusableQueue(f"Another gateway is using the queue {path}.") from error
            if code not in _DISK_FAULTS:
                raise UnusableQueue(f"Cannot use {path} as the queue: {error}.") from error
            self._do_without_file(error)

    def __len__(self) -> int:
        return sum(self._lengths.values()) + len(self._unsaved)

    def length(self, lane: Lane) -> int:
        return self._lengths[lane]

    def add(self, frame: bytes) -> None:
        """It can be taken out after the next `save`."""
        self._unsaved.append((frame, self._clock.steady()))

    def save(self) -> None:
        while self._unsaved:
            with self._transaction():
                self._eras.compare()
                for frame, heard in self._unsaved:
                    kind, number, _ = frames.header_of(frame)
                    lane = self._lane_for(number, heard)
                    self._db.execute(
                        "INSERT INTO frames VALUES (NULL, ?, ?, ?, ?, ?, ?)",
                        [lane, number, kind, frame, self._eras.present, heard],
                    )
                    self._lengths[lane] += 1
                self._trim()
                self._db.commit()
                self._unsaved.clear()

    def oldest(self, lane: Lane, most: int) -> list[Queued]:
        return self._select("lane = ? ORDER BY id", lane, most)

    def newest_presses(self, lane: Lane, most: int) -> list[Queued]:
        newest = self._select(f"lane = ? AND kind = {frames.PRESS} ORDER BY id DESC", lane, most)
        return newest[::-1]

    def oldest_of_tag(self, number: int, most: int) -> list[Queued]:
        return self._select("number = ? ORDER BY id", number, most)

    def strike(self, batch: Sequence[Queued], *, genuine: bool, server_time: float | None) -> None:
        """Forget what the server has a receipt for. `genuine`: it refused none of them."""
        with self._transaction():
            self._eras.compare(server_time)
            moved = 0
            for queued in batch:
                row = [queued.id, queued.frame]  # Ids begin anew if the file has failed.
                found = "FROM frames WHERE id = ? AND frame = ?"
                for (lane,) in self._db.execute(f"SELECT lane {found}", row).fetchall():
                    self._db.execute(f"DELETE {found}", row)
                    self._lengths[lane] -= 1
                if genuine and moved < MOST_MOVED and queued.number not in self._spent_until:
                    moved += self._prove(queued.number)
        for lane in Lane:
            if not self._lengths[lane]:
                self._overflow[lane] = Notice()

    def close(self) -> None:
        self.save()
        self._db.close()

    def _open(self, path: Path | str) -> None:
        db = self._db = sqlite3.connect(path, timeout=0)
        try:
            # Given the server's database by mistake, a gateway would lock the server out of it.
            (owner,) = db.execute("PRAGMA application_id").fetchone()
            if owner != _APPLICATION_ID and db.execute("SELECT 1 FROM sqlite_master").fetchall():
                raise sqlite3.DatabaseError("it is a database of another kind")
            db.executescript(_SCHEMA)
            with db:
                self._eras = eras.Eras(db, self._clock)
            counted = db.execute("SELECT lane, count(*) FROM frames GROUP BY lane")
            self._lengths: dict[Lane, int] = dict.fromkeys(Lane, 0) | dict(counted)
            # For each proven tag, the time up to which it has used its allowance.
            self._spent_until = dict(db.execute("SELECT number, -1e9 FROM proven"))
        except sqlite3.Error:
            db.close()
            raise

    @contextmanager
    def _transaction(self) -> Iterator[None]:
        try:
            with self._db:
                yield
        except (sqlite3.IntegrityError, sqlite3.ProgrammingError):
            raise
        except sqlite3.DatabaseError as error:
            self._db.close()
            self._do_without_file(error)

    def _do_without_file(self, error: Exception) -> None:
        """A full or damaged disk must not keep a press from the server."""
        logger.warning(
            "The queue %s has failed: %s. It is left as it is, and new frames wait in memory. "
            "Make room on the disk, or delete the file if it is damaged, and restart the gateway.",
            self._path,
            cause_of(error),
        )
        self._open(":memory:")

    def _select(self, which: str, value: int, most: int) -> list[Queued]:
        with self._transaction():
            rows = self._db.execute(
                f"SELECT id, number, frame, era, heard FROM frames WHERE {which} LIMIT ?",
                [value, most],
            )
            return [
                Queued(row, number, frame, self._eras.age(era, heard))
                for row, number, frame, era, heard in rows
            ]
        return []

    def _lane_for(self, number: int, now: float) -> Lane:
        spent_until = self._spent_until.get(number)
        if spent_until is None or spent_until > now:
            return Lane.DOUBTFUL
        self._spent_until[number] = max(spent_until, now - BURST / FRAMES_PER_S) + 1 / FRAMES_PER_S
        return Lane.PROVEN

    def _prove(self, number: int) -> int:
        self._spent_until[number] = -1e9
        self._db.execute("INSERT INTO proven VALUES (?)", [number])
        # Its older frames change lanes too, or its next ones would overtake them.
        moved = self._db.execute(
            "UPDATE frames SET lane = ? WHERE number = ?", [Lane.PROVEN, number]
        ).rowcount
        self._lengths[Lane.PROVEN] += moved
        self._lengths[Lane.DOUBTFUL] -= moved
        return moved

    def _trim(self) -> None:
        for lane in Lane:
            if (excess := self._lengths[lane] - CAPACITY[lane]) > 0:
                self._db.execute(
                    "DELETE FROM frames WHERE id IN "
                    "(SELECT id FROM frames WHERE lane = ? ORDER BY id LIMIT ?)",
                    [lane, excess],
                )
                self._lengths[lane] -= excess
                self._overflow[lane].trouble(
                    f"The queue is full of {lane.name.lower()} frames, so the oldest of them are "
                    "dropped. Tags in range go on repeating their presses."
                )
