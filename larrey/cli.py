"""The `larrey` command: Django's own, on a data folder that sets itself up."""

import atexit
import gc
import os
import shutil
import sys
import tempfile
from contextlib import AbstractContextManager
from importlib import import_module

import django
from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.core.management import call_command, execute_from_command_line
from django.db import DatabaseError, OperationalError, connection
from django.db.migrations.executor import MigrationExecutor

from larrey import data_folder

# These look at migrations or have no use for the database, so it is left as they find it.
LEAVE_DATABASE_ALONE = {
    "alert",
    "car",
    "check",
    "doctor",
    "gateway",
    "help",
    "isan",
    "makemigrations",
    "migrate",
    "showmigrations",
    "spectacular",
    "sqlmigrate",
    "test",
}


def main() -> None:
    command = sys.argv[1] if len(sys.argv) > 1 else "help"
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "larrey.settings")
    if command == "demo":
        # Settings name the database, so the scratch folder has to be there before they load.
        scratch = os.environ["LARREY_DATA"] = tempfile.mkdtemp(prefix="larrey-demo-")
        atexit.register(shutil.rmtree, scratch, ignore_errors=True)
        for real in ("DATABASE_URL", "REDIS_URL", "LARREY_SECRET_KEY"):
            os.environ.pop(real, None)
    data_folder.is_only_examined = command == "doctor"
    # What is imported stays for good, so the collector need not walk it, now or at each pause.
    gc.disable()
    try:
        django.setup()
    except ImproperlyConfigured as error:
        sys.exit(str(error))
    settings.DEMO = command == "demo"
    if command in ("serve", "demo"):
        import_module(settings.ROOT_URLCONF)
    gc.freeze()
    gc.enable()
    if command == "runserver":
        settings.SECURE_SSL_REDIRECT = False
    if command not in LEAVE_DATABASE_ALONE and not command.startswith("-"):
        try:
            migrate_if_needed()
        except OperationalError as error:
            sys.exit(f"Cannot use the database: {error}")
        except DatabaseError as error:
            if type(error) is not DatabaseError or connection.vendor != "sqlite":
                raise
            sys.exit(
                f"The database in {settings.DATA_FOLDER} is damaged: {error}. Keep that folder, "
                "and restore a backup into a new one, named by LARREY_DATA."
            )
        except ImproperlyConfigured as error:
            sys.exit(str(error))
    execute_from_command_line()


def setup_lock() -> AbstractContextManager[object]:
    if connection.vendor == "sqlite":
        return data_folder.setup_lock(settings.DATA_FOLDER)
    from larrey.postgres import setting_up

    return setting_up.alone()


def migrate_if_needed() -> None:
    data_folder.tend_reserve(settings.DATA_FOLDER)
    with setup_lock():
        executor = MigrationExecutor(connection)
        if executor.migration_plan(executor.loader.graph.leaf_nodes()):
            call_command("migrate", verbosity=0)
