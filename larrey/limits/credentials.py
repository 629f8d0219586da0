"""Whose allowance a request draws on. This grants no access: each route still checks for itself.

A credential counts only once it has proved real, or each made-up token would bring a fresh
allowance. It is then remembered, so that the hot routes pay for no second query.
"""

import time
from collections import OrderedDict
from uuid import UUID

from accounts import access
from webapi import pool

MOST_REMEMBERED = 20_000
REMEMBERED_S = 600

_proven: OrderedDict[int, tuple[UUID, float]] = OrderedDict()


def remembered(headers: access.Headers) -> UUID | None:
    token_id, until = _proven.get(_key(headers), (None, 0))
    return token_id if time.monotonic() < until else None


async def look_up(headers: access.Headers) -> UUID | None:
    if "authorization" not in headers and "cookie" not in headers:
        return None
    if (caller := await pool.read(access.identify, headers)) is None:
        return None
    _proven[key := _key(headers)] = caller.token_id, time.monotonic() + REMEMBERED_S
    _proven.move_to_end(key)
    if len(_proven) > MOST_REMEMBERED:
        _proven.popitem(last=False)
    return caller.token_id


def _key(headers: access.Headers) -> int:
    return hash(headers.get("authorization") or headers.get("cookie"))
