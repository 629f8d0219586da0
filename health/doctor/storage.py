import os
import statistics
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from django.conf import settings

from health import disk
from health.doctor.findings import fault, note, ok, warning
from health.shapes import Diagnosis
from webapi import room

SLOW_SYNC_MS = 100
SYNCS = 5


def look() -> Iterator[Diagnosis]:
    folder: Path = settings.DATA_FOLDER
    if not folder.exists():
        yield note(
            "There is no data folder at {folder} yet.",
            "`larrey serve` makes it. If you expected one, check LARREY_DATA.",
            folder=str(folder),
        )
        return
    yield from _data_folder(folder)
    if not _has_temporary_room():
        yield warning(
            "The disk for temporary files is full, so large uploads fail.",
            "Empty the system's temporary folder, or name another with TMPDIR.",
        )


def _data_folder(folder: Path) -> Iterator[Diagnosis]:
    space, sync_ms = disk.space(folder), None
    try:
        sync_ms = round(_sync_s(folder) * 1000)
    except OSError as error:
        if not room.is_lacking(error):
            yield fault(
                "Nothing can be written in {folder}: {cause}.",
                "Check the folder's owner, and that its disk is not read-only.",
                folder=str(folder),
                cause=str(error.strerror),
            )
            return
    advice = "Delete or move other files on that disk, but none in {folder}."
    if sync_ms is None:
        yield fault("The disk is full.", advice, folder=str(folder))
        return
    if space.is_low:
        yield warning(
            "Only {mb} MB are free.", advice, mb=space.free // disk.MB, folder=str(folder)
        )
    elif space.free < 10_000 * disk.MB:
        yield ok("{mb} MB are free.", mb=space.free // disk.MB)
    else:
        yield ok("{gb} GB are free.", gb=space.free // disk.MB // 1000)
    if sync_ms > SLOW_SYNC_MS:
        yield warning(
            "A write takes {ms} ms to reach the disk, and each entry waits for that.",
            "Stop other programs that use the disk, or move the data folder to an SSD.",
            ms=sync_ms,
        )
    else:
        yield ok("A write reaches the disk in {ms} ms.", ms=max(1, sync_ms))


def _sync_s(folder: Path) -> float:
    times = []
    with tempfile.TemporaryFile(dir=folder, buffering=0) as file:
        for _ in range(SYNCS):
            began = time.perf_counter()
            file.write(os.urandom(4096))
            if sys.platform == "darwin":  # As the database does. Plain fsync stops at the cache.
                import fcntl

                fcntl.fcntl(file, fcntl.F_FULLFSYNC)
            else:
                os.fsync(file.fileno())
            times.append(time.perf_counter() - began)
    return statistics.median(times)


def _has_temporary_room() -> bool:
    try:
        space = disk.space(Path(tempfile.gettempdir()))
    except OSError:
        return False
    return not space.is_low or space.free > settings.MAX_REQUEST_BYTES
