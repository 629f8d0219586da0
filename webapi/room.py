"""Telling a full disk from other failures, and remembering that the database met one."""

import errno
import math
import sqlite3
import time
from collections.abc import Iterator

from django.db import DatabaseError

# The second: SQLite cannot grow the index of its log.
SQLITE_CODES = (sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR_SHMSIZE)
POSTGRESQL_STATE = "53100"

_lacked_at = -math.inf


def is_lacking(error: BaseException) -> bool:
    return any(map(_says_full, _with_causes(error)))


def note(error: BaseException) -> None:
    """Of an error for lack of room. A temporary file's says nothing about the database."""
    global _lacked_at
    if isinstance(error, DatabaseError):
        _lacked_at = time.monotonic()


def seconds_since_lack() -> float:
    return time.monotonic() - _lacked_at


def _with_causes(error: BaseException | None) -> Iterator[BaseException]:
    # A full disk ends the transaction, so what surfaces may be a failure to roll back.
    for _ in range(20):
        if error is None:
            return
        yield error
        error = error.__cause__ or error.__context__


def _says_full(error: BaseException) -> bool:
    if isinstance(error, OSError):
        # `tempfile` says this when it has tried to write in each folder that it knows.
        nowhere = str(error.strerror).startswith("No usable temporary directory")
        return nowhere or error.errno in (errno.ENOSPC, errno.EDQUOT)
    return (
        getattr(error, "sqlite_errorcode", None) in SQLITE_CODES
        or getattr(error, "sqlstate", None) == POSTGRESQL_STATE
    )
