"""Logs without personal data or secrets.

No filter can know a name when it sees one. So this goes the other way, and prints only what is
known to be harmless: text that stands in the code, numbers, UUIDs, and what is marked `Public`.
Settings load this module, so it imports no models.
"""

import logging
import os
import re
import sys
import threading
import traceback
import warnings
from collections.abc import Iterator
from typing import Any
from uuid import UUID

from pydantic import ValidationError

WITHHELD = "[withheld]"
PLACEHOLDER = re.compile(r"%(?:\(\w+\))?[-+ #0-9.]*[a-zA-Z%]")
# Why a connection failed, where the error has no code. The rest of it names hosts and users.
KNOWN_CAUSES = re.compile(
    "connection refused|authentication failed|timeout expired|timed out|connection is closed"
    "|closed the connection|starting up|shutting down|too many clients|certificate verify failed"
    "|read-only|no route to host|name or service not known",
    re.IGNORECASE,
)
MOST_CAUSES = 10

logger = logging.getLogger(__name__)


class Public(str):
    """Text that may be logged, since no part of it can come from a person or hold a secret."""


class Formatter(logging.Formatter):
    """It reads the stack, so its handler must run within the call that logs."""

    def format(self, record: logging.LogRecord) -> str:
        # Some libraries put a traceback into the message.
        is_literal = _is_literal(record.msg)
        error = record.exc_info[1] if record.exc_info else None if is_literal else sys.exception()
        message = _filled(record) if is_literal else f"{WITHHELD}, {_place(record)}"
        if isinstance(status := getattr(record, "status_code", None), int):
            message = f"Answered with {status}"  # Django's own words hold the path.
        if match := getattr(getattr(record, "request", None), "resolver_match", None):
            message += f" (route /{match.route})"
        if error:
            message += "\n" + "".join(_chain(error, set())).rstrip()
        # A copy, since other handlers get the same record.
        bare = {"msg": message, "args": None, "exc_info": None, "exc_text": None}
        return super().format(logging.makeLogRecord(vars(record) | bare))


def is_news(record: logging.LogRecord) -> bool:
    """Django notes each 503. Its cause has been logged already, and sparingly."""
    return getattr(record, "status_code", None) != 503


def catch_strays() -> None:
    """Bring into the log what Python would print by itself, values and all."""
    # A handler that cannot write, as on a full disk, would print the record as it came.
    logging.raiseExceptions = False
    threading.excepthook = lambda failure: logger.error(
        "A thread failed", exc_info=failure.exc_value
    )
    sys.unraisablehook = lambda failure: logger.error(
        "A clean-up failed", exc_info=failure.exc_value
    )
    warnings.showwarning = _show_warning


def describe(error: BaseException) -> str:
    """An error's type, and those of its details that are codes and not content."""
    kind = type(error)
    name = f"{kind.__module__}.{kind.__qualname__}".removeprefix("builtins.")
    detail = _detail(error) or (error.__cause__ and _detail(error.__cause__))
    return f"{name}: {detail}" if detail else name


def _detail(error: BaseException) -> str:
    if isinstance(error, OSError) and isinstance(error.errno, int) and error.errno > 0:
        if not type(error).__name__.startswith("SSL"):  # Whose numbers are OpenSSL's own.
            return os.strerror(error.errno)
    elif isinstance(error, ValidationError):  # Even a field's name may be the sender's.
        return f"{error.title}: {', '.join(sorted({e['type'] for e in error.errors()}))}"
    elif code := getattr(error, "sqlite_errorname", None):
        return str(code)
    elif state := getattr(error, "sqlstate", None):
        constraint = getattr(getattr(error, "diag", None), "constraint_name", None)
        return f"SQLSTATE {state} {constraint or ''}".rstrip()
    known = KNOWN_CAUSES.search(" ".join(part for part in error.args if isinstance(part, str)))
    return known[0].lower() if known else ""


def _chain(error: BaseException, seen: set[int]) -> Iterator[str]:
    if id(error) in seen or len(seen) >= MOST_CAUSES:
        return
    seen.add(id(error))
    if cause := error.__cause__ or (None if error.__suppress_context__ else error.__context__):
        yield from _chain(cause, seen)
        yield "That led to:\n"
    yield "Traceback (most recent call last):\n"
    yield from traceback.format_tb(error.__traceback__)
    yield f"{describe(error)}\n"
    if isinstance(error, BaseExceptionGroup):
        for member in error.exceptions:
            yield from _chain(member, seen)


def _is_literal(text: object) -> bool:
    """Whether it stands, just so, in one of the functions that have led to this call."""
    frames = traceback.walk_stack(sys._getframe())
    return type(text) is str and any(text in frame.f_code.co_consts for frame, _ in frames)


def _filled(record: logging.LogRecord) -> str:
    values = iter(record.args if isinstance(record.args, tuple) else ())

    def fill(placeholder: re.Match[str]) -> str:
        return "%" if placeholder[0] == "%%" else _shown(next(values, WITHHELD), placeholder[0])

    return PLACEHOLDER.sub(fill, record.msg) if record.args else str(record.msg)


def _shown(value: object, placeholder: str) -> str:
    if isinstance(value, BaseException):
        return describe(value)
    # A number must be asked for as one. What comes through %s may be an age or a position.
    if isinstance(value, int | float) and placeholder[-1] in "df" and "(" not in placeholder:
        return placeholder % value
    return str(value) if isinstance(value, Public | UUID) or _is_literal(value) else WITHHELD


def _place(record: logging.LogRecord) -> str:
    return f"said by {record.funcName} in {record.pathname}, line {record.lineno}"


def _show_warning(
    message: object, category: type[Warning], filename: str, lineno: int, *_: Any, **__: Any
) -> None:
    logger.warning("%s in %s, line %d", Public(category.__name__), Public(filename), lineno)
