"""Work that spans several writes, and that one thread of one server should do at a time."""

import threading
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from django.db import OperationalError, connection

PATIENCE_S = 3


class Exclusive:
    """It is for order, never for safety: each write must still check what it relies on.

    So a server that keeps its turn for too long, as a frozen one would, is not waited for.
    """

    def __init__(self, name: str) -> None:
        self._key = zlib.crc32(f"Larrey: {name}".encode())
        self._in_process = threading.Lock()

    @contextmanager
    def turn(self) -> Iterator[None]:
        with self._in_process:
            is_held = self._ask(
                f"SET LOCAL lock_timeout = '{PATIENCE_S}s'; SELECT pg_advisory_lock({self._key})"
            )
            try:
                yield
            finally:
                if is_held:
                    self._ask(f"SELECT pg_advisory_unlock({self._key})")

    def _ask(self, sql: str) -> bool:
        # Within a transaction no other server can write anyway.
        if connection.vendor == "postgresql" and not connection.in_atomic_block:
            with suppress(OperationalError), connection.cursor() as cursor:
                cursor.execute(sql)
                return True
        return False
