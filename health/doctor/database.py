from collections.abc import Iterator
from pathlib import Path

from django.db import Error as DatabaseFailure
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from health import disk
from health.doctor.findings import fault, note, ok, warning
from health.shapes import Diagnosis
from webapi import room
from webapi.logs import describe

# Checking reads the whole file, and a larger one would outlast the doctor's patience.
MOST_CHECKED_BYTES = 200 * disk.MB
READ_ONLY = fault(
    "PostgreSQL takes no writes: it is a standby, or set to read-only.",
    "Point DATABASE_URL at the primary, or promote this one.",
)


def exists() -> bool:
    """Connecting would make SQLite's file."""
    return not disk.holds_database() or _file().exists()


def look() -> Iterator[Diagnosis]:
    if not exists():
        yield note("There is no database yet.", "`larrey serve` makes it.")
        return
    try:
        yield _sqlite() if disk.holds_database() else _postgresql()
        yield _migrations()
    except DatabaseFailure as error:
        cause = describe(error.__cause__ or error)
        if room.is_lacking(error):
            yield fault("The database cannot be opened on a full disk.", "Make room on that disk.")
        elif cause.endswith("read-only"):  # Which is refused as the connection is made.
            yield READ_ONLY
        elif disk.holds_database():
            advice = "Check the file's owner. If it is damaged, keep a copy and restore a backup."
            yield fault("The database cannot be read: {cause}.", advice, cause=cause)
        else:
            advice = "Check that PostgreSQL runs, and check DATABASE_URL."
            yield fault("The database cannot be read: {cause}.", advice, cause=cause)


def _file() -> Path:
    return Path(connection.settings_dict["NAME"])


def _ask(query: str) -> object:
    with connection.cursor() as cursor:
        cursor.execute(query)
        return cursor.fetchone()[0]


def _sqlite() -> Diagnosis:
    size = _file().stat().st_size
    if size > MOST_CHECKED_BYTES:
        _ask("PRAGMA schema_version")
        return ok("SQLite answers. At {mb} MB it is not checked for damage.", mb=size // disk.MB)
    if _ask("PRAGMA quick_check(1)") != "ok":
        return fault("The database is damaged.", "Keep a copy of it, and restore a backup.")
    return ok("SQLite answers, and its file is sound.")


def _postgresql() -> Diagnosis:
    if _ask("SHOW transaction_read_only") == "on":
        return READ_ONLY
    if room.seconds_since_lack() < 10:
        return fault("PostgreSQL's disk is full.", "Make room on that disk.")
    if _ask("SHOW fsync") == "off":
        return warning(
            "PostgreSQL does not wait for its disk, so a crash can lose entries.",
            "Turn on its setting fsync.",
        )
    return ok("PostgreSQL answers, and is the primary.")


def _migrations() -> Diagnosis:
    executor = MigrationExecutor(connection)
    loader = executor.loader
    known = {*loader.graph.nodes, *(m for r in loader.replacements.values() for m in r.replaces)}
    if set(loader.applied_migrations) - known:
        return fault("A newer version of Larrey has changed the database.", "Install that version.")
    if due := executor.migration_plan(loader.graph.leaf_nodes()):
        return warning(
            "Migrations that are not applied yet: {count}.",
            "Make a backup. `larrey serve` applies them when it starts.",
            count=len(due),
        )
    return ok("All migrations are applied.")
