from typing import TypeVar

from django.db.models import Model, QuerySet

from webapi.errors import NotFound

M = TypeVar("M", bound=Model)


def one(rows: QuerySet[M], **where: object) -> M:
    """The row that a route's address names, or a 404 that says what is missing."""
    for row in rows.filter(**where)[:1]:
        return row
    wanted = ", ".join(str(value) for value in where.values())
    raise NotFound(f"This server has no {rows.model._meta.verbose_name} {wanted}.")
