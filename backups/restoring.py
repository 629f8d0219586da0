"""Restoring a backup into an empty server, all or nothing.

The database's commit decides. The files go into place just before it, so whatever stops a restore
leaves a server that is still empty, and that can be restored into again.
"""

import shutil
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO

from django.apps import apps
from django.core.exceptions import ValidationError
from django.db import DataError, IntegrityError, connection, transaction

from backups import aftermath, files, tables, versions
from backups.archive import BackupError, Damaged, Manifest, Reader

WORKSHOP = "restoring"
# A server that was only started, or guessed at, has rows here and has still nothing to lose.
PASSING = {"accounts.attempt", "larrey.keymark"}

Lines = Callable[[str], Iterable[bytes]]


def restore(file: IO[bytes], folder: Path) -> Manifest:
    """The caller keeps every server away."""
    archive = Reader(file)
    is_outdated = versions.is_outdated(archive.manifest)
    names = files.names_in(archive)
    _check_empty(folder)
    with _workshop(folder) as workshop, ExitStack() as placed:
        _check_room(archive, folder, is_outdated)
        archive.verify()
        files.unpack(archive, workshop / "new")
        lines = _upgraded(archive, workshop) if is_outdated else _own(archive, tables.of(apps))
        with transaction.atomic():
            _check_empty(folder)
            _load(tables.of(apps), lines)
            aftermath.make_safe(archive.manifest.made_at)
            placed.enter_context(files.moved(names, workshop / "new", folder, workshop / "old"))
    return archive.manifest


def _check_empty(folder: Path) -> None:
    for table in tables.of(apps).values():
        if table._meta.label_lower not in PASSING and table._base_manager.exists():
            where = folder if connection.vendor == "sqlite" else "The database"
            raise BackupError(
                f"{where} is not empty: it holds {table._meta.verbose_name_plural}. Restore into "
                "a new folder, named by LARREY_DATA, and with PostgreSQL into a new database."
            )


def _check_room(archive: Reader, folder: Path, is_outdated: bool) -> None:
    members = archive.manifest.members
    rows = sum(member.size for name, member in members.items() if not name.startswith(files.PREFIX))
    # SQLite holds the rows twice until the commit, and so does an upgrade.
    copies = 2 * (connection.vendor == "sqlite") + 2 * is_outdated
    needed, free = archive.size - rows + copies * rows, shutil.disk_usage(folder).free
    if needed > free:
        raise BackupError(
            f"This backup needs about {needed // 2**20 + 1} MiB, and {folder} has "
            f"{free // 2**20} MiB free."
        )


@contextmanager
def _workshop(folder: Path) -> Iterator[Path]:
    workshop = folder / WORKSHOP
    shutil.rmtree(workshop, ignore_errors=True)  # Of a restore that was killed.
    workshop.mkdir(mode=0o700)
    try:
        yield workshop
    finally:
        shutil.rmtree(workshop, ignore_errors=True)


def _own(archive: Reader, expected: Iterable[str]) -> Lines:
    held = {name for name in archive.manifest.members if not name.startswith(files.PREFIX)}
    for name in sorted(held.symmetric_difference(expected)):
        raise Damaged(f"{name!r:.200} is {'unknown' if name in held else 'missing'}")
    return archive.lines


def _upgraded(archive: Reader, workshop: Path) -> Lines:
    """Migrated in a database of its own, so that the real one only ever takes one transaction."""
    (workshop / "tables").mkdir()
    with versions.scratch_database(workshop / "old.sqlite3"):
        then = tables.of(versions.migrate_to(archive.manifest.migrations))
        with transaction.atomic():
            _load(then, _own(archive, then))
        versions.migrate_to(versions.known())
        for name, table in tables.of(apps).items():
            with (workshop / name).open("wb") as file:
                file.writelines(tables.dump(table))

    def lines(name: str) -> Iterator[bytes]:
        with (workshop / name).open("rb") as file:
            yield from file

    return lines


def _load(into: Mapping[str, tables.Table], lines: Lines) -> None:
    for table in into.values():
        table._base_manager.all().delete()  # What is passing, or what a migration put there.
    for name, table in into.items():
        # Without the cause, which would quote the row, and so perhaps a name or a key.
        try:
            tables.load(table, lines(name))
        except (ValidationError, ValueError, TypeError, ArithmeticError, RecursionError) as error:
            raise Damaged(f"{name} has a line that does not fit its table") from error
        except (DataError, IntegrityError) as error:
            raise Damaged(f"the database refuses a row of {name}") from error
    try:
        connection.check_constraints()
    except IntegrityError as error:
        raise Damaged("a row refers to another that is missing") from error
