"""Django's PostgreSQL backend, made to keep the promises that the code has from SQLite.

The first is one writer at a time. Every transaction begins by taking the same lock, in whichever
process it runs. So what it has read stays true until it commits, and no two can deadlock.
"""

import re
from collections.abc import Callable
from functools import partial
from typing import Any

import psycopg
from django.db import OperationalError, transaction
from django.db.backends.postgresql import base, features, operations, schema
from psycopg.pq import TransactionStatus
from psycopg.types.json import Jsonb

from larrey.postgres import sessions, text

WRITE_LOCK = int.from_bytes(b"Larrey:w")
# At a stricter level the snapshot would be taken before the lock is granted, and so be stale.
BEGIN = f"BEGIN ISOLATION LEVEL READ COMMITTED; SELECT pg_advisory_xact_lock({WRITE_LOCK})"
WRITES = re.compile(r"\s*(INSERT|UPDATE|DELETE)\b", re.IGNORECASE)


class Features(features.DatabaseFeatures):
    has_select_for_update = False  # The write lock covers every row.


class Operations(operations.DatabaseOperations):
    def adapt_json_value(self, value: Any, encoder: Any) -> Any:
        return Jsonb(value, partial(text.as_json, encoder=encoder))


class SchemaEditor(schema.DatabaseSchemaEditor):
    def _iter_column_sql(self, column_type: str, *args: Any) -> Any:
        """Text sorts by code point, whatever the locale of the database's host."""
        is_text = column_type in ("varchar", "text")
        column_type += ' COLLATE "C"' if is_text else ""
        return super()._iter_column_sql(column_type, *args)  # type: ignore[misc]


class DatabaseWrapper(base.DatabaseWrapper):
    features_class = Features
    ops_class = Operations
    SchemaEditorClass = SchemaEditor
    # Shapes limit lengths. A second limit here would refuse what a laptop has stored.
    data_types = base.DatabaseWrapper.data_types | {"CharField": "varchar"}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.execute_wrappers.append(self._execute)

    def get_new_connection(self, conn_params: dict[str, Any]) -> sessions.Session:
        return sessions.take(conn_params)

    def close_if_health_check_failed(self) -> None:
        """Django asks before each statement, so every thread reconnects after a failover."""
        if self.connection and not self.in_atomic_block and sessions.is_lost(self.connection):
            self.close()

    def _close(self) -> None:
        if self.in_atomic_block or self.settings_dict["NAME"] is None:
            self.connection.close()
        else:
            sessions.give_back(self.connection)

    def _start_transaction_under_autocommit(self) -> None:
        try:
            with self.wrap_database_errors:
                self.connection.execute(BEGIN)
        except BaseException:
            self.close()  # Or the next statement would find itself in a failed transaction.
            raise

    def _commit(self) -> None:
        if self.connection and self._status == TransactionStatus.INERROR:
            # PostgreSQL would roll back, and report success.
            raise OperationalError("A statement failed, so the transaction cannot be committed.")
        with self.wrap_database_errors:
            try:
                if self.connection:
                    self.connection.commit()
            except psycopg.InternalError as error:
                raise OperationalError(*error.args) from error

    def _execute(self, execute: Callable[..., Any], sql: Any, *args: Any) -> Any:
        session = self.connection
        try:
            if self._status == TransactionStatus.IDLE and WRITES.match(str(sql)):
                # On its own it could land between another transaction's reading and writing.
                with transaction.atomic(self.alias):
                    return execute(sql, *args)
            return execute(sql, *args)
        except Exception as error:
            # Whatever reason the server gave for hanging up, trying again is the remedy.
            if session.closed and not isinstance(error, OperationalError):
                raise OperationalError(*error.args) from error
            raise

    @property
    def _status(self) -> int:
        status: int = self.connection.pgconn.transaction_status
        return status
