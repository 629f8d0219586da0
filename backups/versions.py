"""A backup is of the tables as some migrations made them. An older one is brought up to date."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from django.apps.registry import Apps
from django.db import DEFAULT_DB_ALIAS, connection, connections
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder
from django.db.utils import ConnectionHandler

from backups.archive import BackupError, Damaged, Manifest, Migration, TooNew
from backups.tables import FRAMEWORK


def known() -> list[Migration]:
    return sorted(key for key in MigrationLoader(None).graph.nodes if key[0] not in FRAMEWORK)


def present() -> list[Migration]:
    """Those of the database, which have to be those of this program's models."""
    applied = MigrationRecorder(connection).applied_migrations()
    ours = known()
    apps = {app for app, _ in ours}
    if sorted(key for key in applied if key[0] in apps) != ours:
        raise BackupError("The database was set up by another version of Larrey. Use that one.")
    return ours


def is_outdated(manifest: Manifest) -> bool:
    theirs, ours = set(manifest.migrations), set(known())
    for app, name in sorted(theirs - ours):
        raise TooNew(f"version {manifest.larrey!r:.40}, with the migration {f'{app}.{name}'!r:.80}")
    return theirs != ours


@contextmanager
def scratch_database(file: Path) -> Iterator[None]:
    """In place of this thread's own, which is the one that a migration's queries go to."""
    options = {"init_command": "PRAGMA synchronous=OFF"}
    named = {"ENGINE": "django.db.backends.sqlite3", "NAME": file, "OPTIONS": options}
    own = connections[DEFAULT_DB_ALIAS]
    connections[DEFAULT_DB_ALIAS] = ConnectionHandler({DEFAULT_DB_ALIAS: named})[DEFAULT_DB_ALIAS]
    try:
        yield
    finally:
        connections[DEFAULT_DB_ALIAS].close()
        connections[DEFAULT_DB_ALIAS] = own


def migrate_to(migrations: list[Migration]) -> Apps:
    """Gives the models as they then are."""
    executor = MigrationExecutor(connections[DEFAULT_DB_ALIAS])
    graph = executor.loader.graph
    needed = {key for target in migrations for key in graph.forwards_plan(target)}
    if {key for key in needed if key[0] not in FRAMEWORK} != set(migrations):
        raise Damaged("its list of migrations has gaps")
    # Django takes a target that is behind another for an order to go back.
    last = [key for key in needed if not any(c.key in needed for c in graph.node_map[key].children)]
    return executor.migrate(sorted(last)).apps
