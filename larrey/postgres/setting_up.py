"""Several servers may meet an empty or outdated database at once."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.core.exceptions import ImproperlyConfigured
from django.db import connection

from larrey.postgres.sessions import Session

SETUP_LOCK = int.from_bytes(b"Larrey:s")


@contextmanager
def alone() -> Iterator[None]:
    """The others wait, for however long the migrations take, and then find nothing to do."""
    connection.ensure_connection()
    session: Session = connection.connection
    if (encoding := session.info.parameter_status("server_encoding")) != "UTF8":
        raise ImproperlyConfigured(
            f"The database's encoding is {encoding}, which cannot hold every name. "
            "Make it with: createdb --encoding=UTF8 --template=template0"
        )
    try:
        with connection.cursor() as cursor:
            cursor.execute(f"SET lock_timeout = 0; SELECT pg_advisory_lock({SETUP_LOCK})")
        yield
    finally:
        session.close()  # Which ends the lock and the setting.
