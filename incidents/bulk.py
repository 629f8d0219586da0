"""Inserting many rows. `bulk_create` treats each value as a possible expression, and for a
backlog that is more work than all the rest together."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cache, partial
from itertools import chain
from operator import itemgetter
from typing import Any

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
