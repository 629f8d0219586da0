"""The real `larrey` process, on a free loopback port."""

import http.client
import os
import re
import signal
import sqlite3
import ssl
import subprocess
import sys
import tempfile
from contextlib import closing, contextmanager
from functools import cache
from pathlib import Path

from tests import forks, services
from tests.waiting import PATIENCE_SECONDS, eventually, free_port

DATABASE = "larrey.sqlite3"


@cache
def migrated_database():
    with tempfile.TemporaryDirectory() as folder:
        server = Server(folder, env={"DATABASE_URL": ""})
        assert server.run("migrate").returncode == 0
        with server.database() as database:
            database.execute("PRAGMA wal_checkpoint(TRUNCATE)")
        return Path(folder, DATABASE).read_bytes()


@cache
def migrated_template(postgres):
    url = postgres.new_database()
    with tempfile.TemporaryDirectory() as folder:
        migrated = Server(folder, env={"DATABASE_URL": url}).run("migrate")
        assert migrated.returncode == 0, migrated.stderr
    return url.rpartition("/")[2]


def migrated_postgres(postgres=None):
    """The `DATABASE_URL` of a new database that is ready for use."""
    postgres = postgres or services.shared_postgres()
    return postgres.new_database(migrated_template(postgres))


@cache
def postgres_beside(data_folder):
    return migrated_postgres()


class Server:
    """A folder that exists is given a migrated database, to save time. Any other is left to the
    server to set up. `env` may name a `DATABASE_URL`, which is empty for SQLite in any case.
    With `python` it is the true command of that interpreter, and never a fork."""

    # Off for benchmarks, which must measure the true command.
    may_fork = False

    def __init__(
        self,
        data_folder,
        *,
        tls=False,
        command="serve",
        port=None,
        env=None,
        args=(),
        python=None,
    ):
        self.data_folder = Path(data_folder)
        self.tls = tls
        self.python = python or sys.executable
        self._may_fork = self.may_fork and not python
        self.port = port or free_port()
        self.url = f"{'https' if tls else 'http'}://127.0.0.1:{self.port}"
        self.authority_file = self.data_folder / "tls" / "larrey-ca.crt"
        self.process = None
        self._args = [command, "--port", str(self.port)]
        if command != "demo":
            self._args += ["--host", "127.0.0.1"] + ([] if tls else ["--http"])
        self._args += map(str, args)
        # A developer's own accounts and databases are not for tests to use.
        theirs = re.compile("RESCUETRACK|LARREY_DIALLER|LARREY_SECRET_KEY|DATABASE_URL|REDIS_URL")
        inherited = {name: value for name, value in os.environ.items() if not theirs.search(name)}
        self._env = {**inherited, "LARREY_DATA": str(self.data_folder)}
        self._env.pop("DJANGO_SETTINGS_MODULE", None)
        self._env.update(env or {})
        if services.ON_POSTGRES and command != "demo" and "DATABASE_URL" not in self._env:
            self._env["DATABASE_URL"] = postgres_beside(self.data_folder)
        self.database_url = self._env.get("DATABASE_URL")
        self._log = None
        self._printed = ""

    def __enter__(self):
        return self.start()

    def __exit__(self, *exception):
        self.stop()

    def start(self):
        assert self._log is None, "The server is running already."
        database = self.data_folder / DATABASE
        is_new = not self.database_url and self.data_folder.exists() and not database.exists()
        if self._args[0] == "serve" and is_new:
            database.write_bytes(migrated_database())
        # A file, since a pipe that nobody reads would fill up and stall the server.
        descriptor, name = tempfile.mkstemp(prefix="larrey-output-")
        os.close(descriptor)
        self._log = Path(name)
        self.process = self._launch(self._args, self._log, self._log)
        try:
            eventually(self._is_healthy, "GET /healthz")
        except BaseException as error:
            self.kill()
            error.add_note(self.output)
            raise
        return self

    def stop(self, how=signal.SIGTERM):
        """Ask the process to end, and give its exit status."""
        if self._log:
            self.process.send_signal(how)
            try:
                self.process.wait(PATIENCE_SECONDS)
            finally:
                self.kill()
        return self.process and self.process.returncode

    def kill(self):
        if self._log:
            self.process.kill()
            self.process.wait()
            self._printed = self.output
            self._log.unlink()
            self._log = None

    @property
    def output(self):
        """All that it has printed so far, in this run and earlier ones."""
        return self._printed + (self._log.read_text("utf-8", "replace") if self._log else "")

    @property
    def ssl_context(self):
        context = ssl.create_default_context(cafile=self.authority_file)
        context.verify_flags |= ssl.VERIFY_X509_STRICT
        return context

    @contextmanager
    def database(self):
        """For what only time or a restore would otherwise bring about."""
        if self.database_url:
            with services.transaction_in(self.database_url) as database:
                yield database
            return
        with (
            closing(sqlite3.connect(self.data_folder / DATABASE, 20)) as database,
            database,
        ):
            yield database

    def stored(self):
        """The bytes of the database's files, without PostgreSQL's write-ahead log."""
        if self.database_url:
            files = services.files_of(self.database_url)
        else:
            files = self.data_folder.glob(f"{DATABASE}*")
        return b"".join(file.read_bytes() for file in files)

    def run(self, *args):
        """Another `larrey` command on the same data folder."""
        with tempfile.TemporaryDirectory() as folder:
            outputs = Path(folder, "stdout"), Path(folder, "stderr")
            process = self._launch(list(map(str, args)), *outputs)
            try:
                process.wait(PATIENCE_SECONDS)
            finally:
                process.kill()
                process.wait()
            printed = (output.read_text() for output in outputs)
            return subprocess.CompletedProcess(args, process.returncode, *printed)

    def _launch(self, args, stdout, stderr):
        with stdout.open("ab") as out, stderr.open("ab") as err:
            if self._may_fork and forks.can_run(self._env):
                return forks.Fork(args, env=self._env, stdout=stdout, stderr=stderr)
            command = [self.python, "-m", "larrey", *args]
            return subprocess.Popen(
                command, env=self._env, stdin=subprocess.DEVNULL, stdout=out, stderr=err
            )

    def _is_healthy(self):
        assert self.process.poll() is None, f"The server ended with {self.process.returncode}."
        try:
            if self.tls:
                connection = http.client.HTTPSConnection(
                    "127.0.0.1", self.port, timeout=10, context=self.ssl_context
                )
            else:
                connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=10)
            try:
                connection.request("GET", "/healthz")
                return connection.getresponse().status == 200
            finally:
                connection.close()
        except ssl.SSLCertVerificationError:
            raise
        except OSError:
            return False
