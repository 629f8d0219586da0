"""A server whose data folder and temporary files are on a small disk that really fills up."""

import errno
import subprocess
import sys
from contextlib import contextmanager, suppress
from pathlib import Path

from tests.clients import admin_of
from tests.needs import ROOT, lacking
from tests.servers import DATABASE, Server, migrated_database

MIB = 2**20
# The working directory stays the folder beneath the mount. The disk lasts as long as the input.
MOUNT = 'mount -t tmpfs -o size=48m tmpfs "$0" && cp -r . "$0" && echo mounted && exec cat'


class Disk:
    def __init__(self, inside):
        self._filler = inside / "holiday.mp4"

    def fill(self, leaving_mib=0):
        with self._filler.open("ab", buffering=0) as file:
            try:
                while True:
                    file.write(bytes(MIB))
            except OSError as error:
                if error.errno != errno.ENOSPC:
                    raise
            file.truncate(file.tell() - leaving_mib * MIB)

    def clear(self):
        self._filler.unlink()


@contextmanager
def on_small_disk(tmp_path, **options):
    """Gives a running server with its `admin` and its `disk`, a tmpfs in a mount namespace."""
    folder, python = tmp_path / "disk", tmp_path / "python"
    folder.mkdir()
    env = {"DATABASE_URL": "", "TMPDIR": str(folder)}
    server = Server(folder, python=python, env=env, **options)
    (folder / DATABASE).write_bytes(migrated_database())
    server.admin = admin_of(server)
    with _mounted(folder) as holder:
        enter = f'nsenter -t {holder} -U -m --preserve-credentials --wd="{ROOT}"'
        python.write_text(f'#!/bin/sh\nexec {enter} "{sys.executable}" "$@"\n')
        python.chmod(0o700)
        server.disk = Disk(Path(f"/proc/{holder}/root{folder}"))
        with server, server.admin:
            yield server


@contextmanager
def _mounted(folder):
    command = ["unshare", "--map-root-user", "--mount", "sh", "-c", MOUNT, folder]
    holder = None
    with suppress(FileNotFoundError):
        holder = subprocess.Popen(
            command, cwd=folder, stdin=subprocess.PIPE, stdout=subprocess.PIPE
        )
    if holder is None:
        lacking("needs unshare and nsenter, to mount a small disk")
    with holder:
        if holder.stdout.readline() != b"mounted\n":
            lacking("needs a mount namespace, to mount a small disk")
        yield holder.pid
