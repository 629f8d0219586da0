"""The room on the disk of the data folder."""

import os
import shutil
import sys
from pathlib import Path
from typing import NamedTuple

from django.conf import settings
from django.db import connection

MB = 1_000_000
LOW_BYTES = 500 * MB


class Space(NamedTuple):
    free: int
    total: int
    is_full: bool

    @property
    def is_low(self) -> bool:
        return self.free < min(LOW_BYTES, self.total / 10)


def space(folder: Path | None = None) -> Space:
    total, used, free = shutil.disk_usage(folder or settings.DATA_FOLDER)
    # Some file systems tell no size at all.
    return Space(free, total, total > 0 and (used >= total if _is_root() else free == 0))


def holds_database() -> bool:
    """PostgreSQL's disk cannot be seen from here. Only a failed write tells of it."""
    return connection.vendor == "sqlite"


def _is_root() -> bool:
    """Root may go on into blocks that do not count as free."""
    return sys.platform != "win32" and os.geteuid() == 0
