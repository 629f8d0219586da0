"""The one folder that holds everything a server knows."""

import os
import secrets
import shutil
from contextlib import suppress
from pathlib import Path

from django.core.exceptions import ImproperlyConfigured
from filelock import FileLock
from platformdirs import user_data_path

RESERVE_BYTES = 256 * 1024

# Set before the settings load, by a command that must leave no trace.
is_only_examined = False


def open_folder() -> Path:
    """The folder that `LARREY_DATA` names, or the user's data directory. Made if missing."""
    named = os.environ.get("LARREY_DATA")
    folder = Path(named).expanduser().resolve() if named else user_data_path("larrey", False)
    if is_only_examined:
        return folder
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise ImproperlyConfigured(
            f"Cannot use {folder} as the data folder: {error.strerror}. "
            "Set LARREY_DATA to a folder that you can write to."
        ) from error
    return folder


def setup_lock(folder: Path) -> FileLock:
    """Held while a folder is set up, since two commands may meet an empty one at once."""
    return FileLock(folder / "setup.lock")


def write_private(path: Path, content: bytes) -> None:
    """Write a file that only its owner can read, whole or not at all."""
    with suppress(OSError):
        if path.read_bytes() == content:  # Which needs no room on the disk.
            return
    draft = path.with_name(path.name + ".new")
    with open(draft, "wb", opener=lambda name, flags: os.open(name, flags, 0o600)) as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())
    draft.replace(path)


def tend_reserve(folder: Path) -> None:
    """Keep a little room in a file, and give it up when the disk is full.

    SQLite cannot even read without making a small file, so a server could not start otherwise.
    """
    reserve = folder / "reserve"
    with suppress(OSError):
        free = shutil.disk_usage(folder).free
        if free < RESERVE_BYTES:
            reserve.unlink()
        elif free > 8 * RESERVE_BYTES and not reserve.exists():
            # Random, since a file system that compresses would keep no room for zeros.
            reserve.write_bytes(secrets.token_bytes(RESERVE_BYTES))


def secret_key(folder: Path) -> str:
    if is_only_examined:
        return secrets.token_urlsafe(48)
    path = folder / "secret-key"
    if not path.exists():
        with setup_lock(folder):
            if not path.exists():
                write_private(path, secrets.token_urlsafe(48).encode())
    return path.read_text().strip()
