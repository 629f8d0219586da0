"""Plain SQL for the statements of every write, which the ORM takes longer to build than to run.

`bulk_create` treats each value as a possible expression, and for a backlog that is more work than
all the rest together.
"""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from functools import cache, partial
from itertools import chain
from operator import itemgetter
from typing import Any
from uuid import UUID

from django.db import DEFAULT_DB_ALIAS, connections, models
from django.db.backends.base.base import BaseDatabaseWrapper
from pydantic_core import to_json

# Old builds of SQLite take no more.
VALUES_PER_STATEMENT = 999


def insert(
    model: type[models.Model],
    rows: Sequence[Mapping[str, Any]],
    *,
    unique: Sequence[str] = (),
    update: Sequence[str] = (),
) -> None:
    """Each row gives every column but the automatic key, as plain values of the right type.

    Where a row with the same `unique` columns exists, its `update` columns are overwritten.
    """
    connection = connections[DEFAULT_DB_ALIAS]
    quote = connection.ops.quote_name
    fields = [field for field in model._meta.concrete_fields if field is not model._meta.auto_field]
    values = list(chain.from_iterable(zip(*_columns(fields, rows, connection), strict=True)))
    names = ", ".join(quote(field.column) for field in fields)
    one_row = f"({', '.join(['%s'] * len(fields))})"
    conflict = ""
    if unique:
        changes = ", ".join(f"{name} = EXCLUDED.{name}" for name in map(quote, update))
        conflict = f" ON CONFLICT ({', '.join(map(quote, unique))}) DO UPDATE SET {changes}"
    step = VALUES_PER_STATEMENT // len(fields) * len(fields)
    with connection.cursor() as cursor:
        for start in range(0, len(values), step):
            some = values[start : start + step]
            marks = ", ".join([one_row] * (len(some) // len(fields)))
            table = quote(model._meta.db_table)
            cursor.execute(f"INSERT INTO {table} ({names}) VALUES {marks}{conflict}", some)


def select(
    model: type[models.Model], names: Sequence[str], incident_id: UUID, **among: Collection[Any]
) -> list[Sequence[Any]]:
    """As `filter(incident=incident_id, NAME__in=VALUES).values_list(*names)`."""
    [(name, wanted)] = among.items()
    if not wanted:
        return []
    connection = connections[DEFAULT_DB_ALIAS]
    quote, table = connection.ops.quote_name, model._meta.db_table
    incident, key, *fields = (_field(model, it) for it in ("incident", name, *names))
    with connection.cursor() as cursor:
        cursor.execute(
            f"SELECT {', '.join(quote(field.column) for field in fields)} FROM {quote(table)} "
            f"WHERE {quote(incident.column)} = %s "
            f"AND {quote(key.column)} IN ({', '.join(['%s'] * len(wanted))})",
            [
                incident.get_db_prep_value(incident_id, connection),
                *(key.get_db_prep_value(value, connection) for value in wanted),
            ],
        )
        if not (rows := cursor.fetchall()):
            return []
    compiler = model._default_manager.all().query.get_compiler(connection=connection)
    converters = compiler.get_converters([field.get_col(table) for field in fields])
    return list(compiler.apply_converters(rows, converters))


def update(row: models.Model, name: str) -> None:
    """As `row.save(update_fields=[name])`."""
    connection = connections[DEFAULT_DB_ALIAS]
    quote, fields = connection.ops.quote_name, [_field(type(row), name), row._meta.pk]
    changed, key = (quote(field.column) for field in fields)
    with connection.cursor() as cursor:
        cursor.execute(
            f"UPDATE {quote(row._meta.db_table)} SET {changed} = %s WHERE {key} = %s",
            [field.get_db_prep_value(getattr(row, field.attname), connection) for field in fields],
        )


def _field(model: type[models.Model], name: str) -> "models.Field[Any, Any]":
    return next(field for field in model._meta.concrete_fields if field.name == name)


def _columns(
    fields: "Sequence[models.Field[Any, Any]]",
    rows: Sequence[Mapping[str, Any]],
    connection: BaseDatabaseWrapper,
) -> Iterator[Iterable[Any]]:
    # The rows of one write share many of their times and ids.
    prepare: dict[type, Callable[[Any], Any]] = {}
    for column in fields:
        values = map(itemgetter(column.attname), rows)
        field = column.target_field if isinstance(column, models.ForeignKey) else column
        if isinstance(field, models.CharField | models.IntegerField | models.BooleanField):
            yield values
        elif isinstance(field, models.JSONField):
            yield (None if value is None else to_json(value).decode() for value in values)
        else:
            remembering = cache(partial(field.get_db_prep_value, connection=connection))
            yield map(prepare.setdefault(type(field), remembering), values)
