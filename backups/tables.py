"""Tables as lines of JSON that are the same for every database: the columns, then the rows."""

import base64
import json
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any, TypeAlias

from django.apps.registry import Apps
from django.core.management.color import no_style
from django.db import connection, models
from django.db.models.functions import Cast

# Django fills these by itself, and nothing of ours refers to their rows.
FRAMEWORK = {"auth", "contenttypes"}

ROWS_AT_ONCE = 1000
BLOBS_AT_ONCE = 4
BYTES_AT_ONCE = 4 * 2**20

Table = type[models.Model]
Column: TypeAlias = "models.Field[Any, Any]"


def of(apps: Apps) -> dict[str, Table]:
    """Every table, by its name in an archive. So a new model needs nobody to remember it."""
    return {
        f"tables/{model._meta.label_lower}.jsonl": model
        for model in apps.get_models(include_auto_created=True)
        if model._meta.app_label not in FRAMEWORK and model._meta.managed and not model._meta.proxy
    }


@contextmanager
def snapshot() -> Iterator[None]:
    """Within it every query sees the same moment. `atomic` would hold up the writers as well."""
    if connection.in_atomic_block:
        yield
        return
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.execute("BEGIN DEFERRED")
        else:
            cursor.execute("BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY")
            _allow_pauses()
        try:
            yield
        finally:
            if connection.is_usable():
                cursor.execute("ROLLBACK")


def dump(table: Table) -> Iterator[bytes]:
    columns = _columns(table)
    yield _line(list(columns))
    # JSON travels as its text, or a column that is NULL would look like one that holds `null`.
    selected = [
        Cast(name, models.TextField()) if isinstance(column, models.JSONField) else name
        for name, column in columns.items()
    ]
    has_blobs = any(isinstance(column, models.BinaryField) for column in columns.values())
    # Page by page, since PostgreSQL's driver would hold the whole answer in memory.
    rest = rows = table._base_manager.order_by(table._meta.pk.attname).values_list("pk", *selected)
    while page := list(rest[: BLOBS_AT_ONCE if has_blobs else ROWS_AT_ONCE]):
        yield b"".join(_line(row[1:]) for row in page)
        rest = rows.filter(pk__gt=page[-1][0])


def load(table: Table, lines: Iterable[bytes]) -> None:
    """Within a transaction. By plain SQL, since the ORM would stamp `auto_now` fields anew."""
    _allow_pauses()
    lines, columns = iter(lines), _columns(table)
    names = json.loads(next(lines, b"[]"))
    if sorted(names) != sorted(columns):
        raise ValueError("its columns are not those of its migrations")
    quote = connection.ops.quote_name
    quoted = ", ".join(quote(str(columns[name].column)) for name in names)
    marks = ", ".join(["%s"] * len(names))
    insert = f"INSERT INTO {quote(table._meta.db_table)} ({quoted}) VALUES ({marks})"
    readers = [_reader(columns[name]) for name in names]
    with connection.cursor() as cursor:
        for batch in _batches(lines):
            rows = [zip(readers, json.loads(line), strict=True) for line in batch]
            values = [[None if raw is None else read(raw) for read, raw in row] for row in rows]
            cursor.executemany(insert, values)
        # Or PostgreSQL would number the next row 1 again.
        for statement in connection.ops.sequence_reset_sql(no_style(), [table]):
            cursor.execute(statement)


def _columns(table: Table) -> dict[str, Column]:
    stored = table._meta.local_concrete_fields
    return {column.attname: column for column in stored if not column.generated}


def _line(values: Iterable[object]) -> bytes:
    return json.dumps(values, default=_as_text, separators=(",", ":")).encode() + b"\n"


def _as_text(value: object) -> str:
    if isinstance(value, bytes | memoryview):
        return base64.b64encode(value).decode()
    return str(value)  # Django's own encoder would cut a time's microseconds.


def _reader(column: Column) -> Callable[[Any], Any]:
    if isinstance(column, models.JSONField):
        return _checked_json
    return lambda raw: column.get_db_prep_save(column.to_python(raw), connection)


def _checked_json(text: str) -> str:
    json.loads(text)
    return text


def _batches(lines: Iterable[bytes]) -> Iterator[list[bytes]]:
    batch: list[bytes] = []
    size = 0
    for line in lines:
        batch.append(line)
        size += len(line)
        if len(batch) == ROWS_AT_ONCE or size > BYTES_AT_ONCE:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch


def _allow_pauses() -> None:
    """A slow USB stick is no frozen server, whose transaction PostgreSQL is set to end."""
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("SET LOCAL idle_in_transaction_session_timeout = 0")
