"""What `DATABASE_URL` and `REDIS_URL` say. No message quotes them, since they hold passwords."""

import os
from pathlib import Path
from typing import Any

from django.core.exceptions import ImproperlyConfigured

INSTALL = "Install Larrey with the extra for it: pip install 'larrey[postgres]'"


def chosen(folder: Path) -> dict[str, Any]:
    url = os.environ.get("DATABASE_URL")
    return postgres(url) if url else sqlite(folder / "larrey.sqlite3")


def sqlite(file: Path) -> dict[str, Any]:
    return {
        "ENGINE": "django.db.backends.sqlite3",
        "NAME": file,
        "OPTIONS": {
            # FULL: a commit is on disk before anyone is told. macOS needs fullfsync for that.
            "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL; PRAGMA fullfsync=ON",
            # A transaction that starts as a reader fails at once if it meets another writer.
            "transaction_mode": "IMMEDIATE",
            "timeout": 20,
        },
    }


def postgres(url: str) -> dict[str, Any]:
    malformed = ImproperlyConfigured(
        "DATABASE_URL must look like postgresql://USER:PASSWORD@HOST:5432/DATABASE, with any "
        "@, / or % in the password percent-encoded, and only libpq's options after a ?. "
        "Leave it unset for SQLite in the data folder."
    )
    if not url.startswith(("postgresql://", "postgres://")):
        raise malformed
    try:
        from psycopg import Error, conninfo
    except ImportError:
        raise ImproperlyConfigured(f"DATABASE_URL needs psycopg. {INSTALL}") from None
    try:
        given = {name: str(value) for name, value in conninfo.conninfo_to_dict(url).items()}
    except (Error, ValueError):
        raise malformed from None
    # Where a password has spilt into the host or the port, libpq's own error would show it.
    is_port = all(port.isdecimal() for port in given.get("port", "").split(",") if port)
    if not given.get("dbname") or not is_port or "@" in given.get("host", "") + given["dbname"]:
        raise malformed
    return {
        "ENGINE": "larrey.postgres",
        "NAME": given.pop("dbname"),
        **{name.upper(): given.pop(name, "") for name in ("user", "password", "host", "port")},
        "OPTIONS": given,
        # Such a cursor would outlive its request, on a connection that the next one takes over.
        "DISABLE_SERVER_SIDE_CURSORS": True,
    }


def redis_url() -> str | None:
    if not (url := os.environ.get("REDIS_URL")):
        return None
    try:
        from redis import ConnectionPool, RedisError
    except ImportError:
        raise ImproperlyConfigured(f"REDIS_URL needs the redis package. {INSTALL}") from None
    try:
        ConnectionPool.from_url(url).make_connection()  # Checks the options, and opens nothing.
    except (RedisError, TypeError, ValueError):
        raise ImproperlyConfigured(
            "REDIS_URL must look like redis://:PASSWORD@HOST:6379, or begin with rediss:// or "
            "unix://. Leave it unset to do without Redis."
        ) from None
    return url
