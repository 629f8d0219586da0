"""Taking a backup, while the server goes on writing."""

import errno
import os
import shutil
import tempfile
from functools import partial
from importlib.metadata import version
from pathlib import Path
from typing import IO

from django.apps import apps
from django.conf import settings
from django.utils import timezone

from backups import archive, files, tables, versions
from backups.archive import BackupError, Manifest

# A backup gives up rather than take the last of the disk from the server.
SPARED_BYTES = 16 * 2**20


def write(file: IO[bytes], lies_in: Path) -> Manifest:
    with archive.writing(file, partial(_check_room, lies_in)) as writer:
        with tables.snapshot():
            made_at, migrations = timezone.now(), versions.present()
            for name, table in tables.of(apps).items():
                writer.add(name, tables.dump(table))
        files.add(writer, settings.DATA_FOLDER)
        manifest = Manifest(
            larrey=version("larrey"), made_at=made_at, migrations=migrations, members=writer.members
        )
        writer.seal(manifest)
    return manifest


def save(target: Path, *, replace: bool = False) -> Manifest:
    """Whole or not at all, and readable by its owner alone."""
    _check_free(target, replace)
    descriptor, draft = tempfile.mkstemp(".part", ".larrey-backup-", target.parent)
    try:
        with os.fdopen(descriptor, "wb") as file:
            manifest = write(file, target.parent)
            file.flush()
            os.fsync(descriptor)
        _check_free(target, replace)  # A hard link would be surer, but USB sticks have none.
        Path(draft).replace(target)
        files.sync(target.parent)
    finally:
        Path(draft).unlink(missing_ok=True)
    return manifest


def _check_free(target: Path, replace: bool) -> None:
    if target.is_dir():
        raise BackupError(f"{target} is a folder. Name a file, such as {target / 'scene.larrey'}.")
    if not os.path.lexists(target):
        return
    if not replace:
        raise BackupError(f"{target} exists. Choose another name, or add --replace.")
    if not (target.is_file() and _is_backup(target)):
        raise BackupError(f"{target} is not a backup, and --replace replaces nothing else.")


def _is_backup(path: Path) -> bool:
    with path.open("rb") as file:
        return archive.is_marked(file)


def _check_room(folder: Path, wanted_bytes: int) -> None:
    is_shared = folder.stat().st_dev == settings.DATA_FOLDER.stat().st_dev
    if is_shared and shutil.disk_usage(folder).free < SPARED_BYTES + wanted_bytes:
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
