"""Throwaway PostgreSQL and Redis servers, on free loopback ports."""

import atexit
import os
import re
import shutil
import signal
import socket
import subprocess
import tempfile
import uuid
from contextlib import contextmanager
from functools import cache
from pathlib import Path

from tests.needs import lacking
from tests.waiting import PATIENCE_SECONDS, eventually, free_port

# Whether every test that has a database has it in PostgreSQL.
ON_POSTGRES = os.environ.get("LARREY_TEST_DATABASE") == "postgres"


class Service:
    """`with` starts it and removes it. Between, it can be killed and started again."""

    ending = signal.SIGTERM

    def __init__(self):
        self.port = free_port()
        self.process = None
        # Not one of pytest's folders, which no other user may enter.
        self.folder = Path(tempfile.mkdtemp(prefix="larrey-service-"))

    def __enter__(self):
        try:
            return self.start()
        except BaseException:
            self.remove()
            raise

    def __exit__(self, *exception):
        self.remove()

    def stop(self, how=None):
        if self.process:
            self.process.send_signal(how or self.ending)
            self.process.wait(PATIENCE_SECONDS)
            self.process = None

    def remove(self):
        self.stop()
        shutil.rmtree(self.folder, ignore_errors=True)

    def _launch(self, command, is_ready, **options):
        log = self.folder / "log"
        with log.open("ab") as output:
            self.process = subprocess.Popen(
                command, cwd=self.folder, stdout=output, stderr=output, **options
            )
        eventually(lambda: self.process.poll() is not None or is_ready(), command[0])
        assert self.process.poll() is None, log.read_text()
        return self


class Redis(Service):
    @property
    def url(self):
        return f"redis://127.0.0.1:{self.port}"

    def start(self):
        program = shutil.which("redis-server") or lacking("needs Redis (redis-server)")
        options = ["--bind", "127.0.0.1", "--port", str(self.port), "--save", ""]
        return self._launch([program, *options], self._listens)

    def kill(self):
        self.stop(signal.SIGKILL)

    def _listens(self):
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self.port)) == 0


class Postgres(Service):
    ending = signal.SIGQUIT  # At once, as in a crash, but with all of its processes.

    def __init__(self, *, durable=False):
        super().__init__()
        self.durable = durable
        self.data = self.folder / "data"

    def url(self, database="postgres"):
        return f"postgresql://larrey@127.0.0.1:{self.port}/{database}"

    def new_database(self, template="template1"):
        """Gives its URL."""
        name = f"larrey_{uuid.uuid4().hex}"
        with self.connect() as session:
            session.execute(f"CREATE DATABASE {name} TEMPLATE {template} STRATEGY FILE_COPY")
        return self.url(name)

    def connect(self):
        import psycopg

        return psycopg.connect(self.url(), autocommit=True)

    def start(self):
        programs = postgres_programs()
        # PostgreSQL refuses to run as root.
        owner = {"user": "nobody"} if os.geteuid() == 0 else {}
        if not self.data.exists():
            if owner:
                shutil.chown(self.folder, **owner)
            options = "--username=larrey --auth=trust --encoding=UTF8 --no-locale --no-sync"
            made = subprocess.run(
                [programs / "initdb", *options.split(), self.data],
                cwd=self.folder,
                capture_output=True,
                **owner,
            )
            assert made.returncode == 0, made.stderr
        settings = {
            "listen_addresses": "127.0.0.1",
            "port": self.port,
            "unix_socket_directories": "",
            "fsync": self.durable,
            "full_page_writes": self.durable,
            "shared_buffers": "32MB",
            "synchronous_commit": "off",  # Larrey has to ask for it.
            "autovacuum": self.durable,
            "max_connections": 200,
        }
        options = [f"--{name}={value}" for name, value in settings.items()]
        return self._launch(
            [programs / "postgres", "-D", self.data, *options], self._answers, **owner
        )

    def kill(self):
        self.stop()

    def _answers(self):
        import psycopg

        try:
            self.connect().close()
        except psycopg.OperationalError:
            return False
        return True


def postgres_programs():
    """The folder of `initdb`, which Debian keeps off the PATH."""
    debian = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"))
    found = (
        shutil.which("initdb") or (debian and debian[-1]) or lacking("needs PostgreSQL (initdb)")
    )
    return Path(found).resolve().parent


@cache
def shared_postgres():
    """One for all the tests of this process, which must leave it running."""
    postgres = Postgres().__enter__()
    atexit.register(postgres.remove)
    return postgres


class LikeSqlite:
    """A transaction in PostgreSQL that takes the `?` and `:name` of the `sqlite3` module."""

    def __init__(self, session):
        self.session = session

    def execute(self, sql, values=None):
        if sql == "BEGIN IMMEDIATE":
            return None  # It has.
        if isinstance(values, dict):
            sql = re.sub(r":(\w+)", r"%(\1)s", sql)
        return self.session.execute(sql.replace("?", "%s"), values)


@contextmanager
def transaction_in(url):
    import psycopg

    from larrey.postgres.base import BEGIN

    with psycopg.connect(url, autocommit=True, options="-c TimeZone=UTC") as session:
        session.execute(BEGIN)
        yield LikeSqlite(session)


def files_of(url):
    with transaction_in(url) as database:
        database.execute("CHECKPOINT")
        [folder] = database.execute(
            "SELECT current_setting('data_directory') || '/base/' || oid FROM pg_database"
            " WHERE datname = current_database()"
        ).fetchone()
    return Path(folder).glob("[0-9]*")
