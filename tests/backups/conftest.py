import io

import pytest
from django.apps import apps
from django.core.management import call_command
from django.db import transaction

from backups import tables


def command(*args):
    printed = io.StringIO()
    call_command(*map(str, args), stdout=printed, stderr=printed)
    return printed.getvalue()


def contents():
    return {name: b"".join(tables.dump(table)) for name, table in tables.of(apps).items()}


class Laptops:
    """Django in this process, as one laptop after another."""

    def __init__(self, settings, root):
        self.settings, self.root, self.count = settings, root, 0
        self.file = root / "scene.larrey"
        self.new_folder()

    def new_folder(self):
        self.count += 1
        self.folder = self.settings.DATA_FOLDER = self.root / f"laptop-{self.count}"
        self.folder.mkdir()

    def back_up(self):
        command("backup", self.file, "--replace")
        return self.file.read_bytes()

    def replace(self):
        with transaction.atomic():
            for table in tables.of(apps).values():
                table._base_manager.all()._raw_delete("default")
        self.new_folder()

    def restore(self):
        self.replace()
        return command("restore", self.file)


@pytest.fixture
def laptops(db, settings, tmp_path, monkeypatch):
    # With PostgreSQL, the writer's thread of an earlier test would pass for a running server.
    monkeypatch.setattr("larrey.occupancy._has_other_sessions", lambda: False)
    return Laptops(settings, tmp_path)
