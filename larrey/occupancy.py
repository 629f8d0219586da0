"""Keeps a restore and a running server apart. Several servers may share one data folder."""

import uuid
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from django.conf import settings
from django.core.management import CommandError
from django.db import connection
from filelock import FileLock, Timeout

from larrey import data_folder, environment


@contextmanager
def serving(folder: Path) -> Iterator[None]:
    """The system ends the lock of a process that is killed, so none is ever stale."""
    with ExitStack() as held:
        with data_folder.setup_lock(folder), suppress(OSError):  # A full disk stops no server.
            _is_served(folder)  # For its clearing away.
            mark = folder / f"serving-{uuid.uuid4().hex}.lock"
            held.callback(mark.unlink, missing_ok=True)
            held.enter_context(FileLock(mark))
        # This process may have waited for a restore, which brought another key.
        if (environment.secret_key() or data_folder.secret_key(folder)) != settings.SECRET_KEY:
            raise CommandError("A backup was restored while this server started. Start it again.")
        yield


@contextmanager
def alone(folder: Path) -> Iterator[None]:
    """No server runs, and none starts until the end."""
    with data_folder.setup_lock(folder):
        if _is_served(folder) or _has_other_sessions():
            raise CommandError(
                "A server is running on this data folder or database. Stop it, or restore into a "
                "new folder, named by LARREY_DATA."
            )
        yield


def _is_served(folder: Path) -> bool:
    """Also clears away the marks of servers that were killed."""
    is_served = False
    for mark in folder.glob("serving-*.lock"):
        try:
            with FileLock(mark, blocking=False):
                pass
        except Timeout:
            is_served = True
        else:
            mark.unlink(missing_ok=True)
    return is_served


def _has_other_sessions() -> bool:
    """Those of a server on another machine."""
    if connection.vendor != "postgresql":
        return False
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT 1 FROM pg_stat_activity WHERE datname = current_database()"
            " AND application_name = current_setting('application_name')"
            " AND pid <> pg_backend_pid()"
        )
        return cursor.fetchone() is not None
