"""The `larrey` command: Django's own, on a data folder that sets itself up."""

import atexit
import gc
import os
import shutil
import sys
import tempfile

import django
from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.core.management import call_command, execute_from_command_line
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from larrey import data_folder

# These look at migrations or have no use for the database, so it is left as they find it.
LEAVE_DATABASE_ALONE = {
    "alert",
    "car",
    "check",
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
    # What is imported stays for good, so the collector need not walk it, now or at each pause.
    gc.disable()
    try:
        django.setup()
    except ImproperlyConfigured as error:
        sys.exit(str(error))
    gc.freeze()
    gc.enable()
    settings.DEMO = command == "demo"
    if command == "runserver":
        settings.SECURE_SSL_REDIRECT = False
    if command not in LEAVE_DATABASE_ALONE and not command.startswith("-"):
        migrate_if_needed()
    execute_from_command_line()


def migrate_if_needed() -> None:
    with data_folder.setup_lock(settings.DATA_FOLDER):
        executor = MigrationExecutor(connection)
        if executor.migration_plan(executor.loader.graph.leaf_nodes()):
            call_command("migrate", verbosity=0)
