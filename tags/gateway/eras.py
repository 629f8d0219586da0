"""How old a frame is, also when it was heard before the computer last started."""

import sqlite3

from tags.gateway.clock import Clock

# What to add to an era's steady time to get this computer's Unix time, and the server's.
SCHEMA = """
CREATE TABLE IF NOT EXISTS eras (
    id INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE, to_calendar REAL, to_server REAL
);
"""
# Less than this is the network's delay, and not worth a write.
JITTER_S = 1


class Eras:
    def __init__(self, db: sqlite3.Connection, clock: Clock) -> None:
        self._db, self._clock = db, clock
        db.execute("INSERT OR IGNORE INTO eras (name) VALUES (?)", [clock.era])
        self.present: int
        (self.present,) = db.execute("SELECT id FROM eras WHERE name = ?", [clock.era]).fetchone()
        self._offsets = {
            era: (to_calendar, to_server)
            for era, to_calendar, to_server in db.execute(
                "SELECT id, to_calendar, to_server FROM eras"
            )
        }
        self.compare()

    def compare(self, server_time: float | None = None) -> None:
        """Note how the other clocks stand to the steady one."""
        steady, old = self._clock.steady(), self._offsets[self.present]
        to_server = old[1] if server_time is None else server_time - steady
        new = self._clock.calendar() - steady, to_server
        if any(map(_has_moved, old, new)):
            self._db.execute(
                "UPDATE eras SET to_calendar = ?, to_server = ? WHERE id = ?", [*new, self.present]
            )
            self._offsets[self.present] = new

    def age(self, era: int, heard: float) -> float:
        now = self._clock.steady()
        if era == self.present:
            return now - heard
        then_calendar, then_server = self._offsets[era]
        now_calendar, now_server = self._offsets[self.present]
        # The server's clock is the better bridge: a small computer's own stops with its power.
        if then_server is not None and now_server is not None:
            gap: float = now_server - then_server
        else:
            gap = now_calendar - then_calendar
        # Whatever the clocks say, it was heard before this era began.
        return now + max(gap - heard, 0)


def _has_moved(old: float | None, new: float | None) -> bool:
    return new is not None and (old is None or abs(new - old) > JITTER_S)
