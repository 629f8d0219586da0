"""Every way in which the API says no. The codes are stable: programs act on them."""

import logging
import math
import time
from typing import Any, ClassVar

from django.core.exceptions import SuspiciousOperation
from django.db import OperationalError
from django.http import Http404, HttpResponse
from rest_framework import exceptions

from webapi import room
from webapi.shapes import Shape

# Every tablet tries again and again, and the log may be on the very disk that is full.
FULL_DISK_LOGGED_EVERY_S = 60

logger = logging.getLogger(__name__)
_full_disk_logged_at = -math.inf


class Problem(Shape):
    code: str
    message: str


class ErrorBody(Shape):
    error: Problem


class Refusal(Exception):
    """Raised with a message for a person, which names the field or the cause."""

    status: ClassVar[int]
    code: ClassVar[str]

    @property
    def problem(self) -> Problem:
        # The message may quote input, and half a surrogate pair cannot be encoded.
        message = str(self).encode(errors="replace").decode()
        return Problem(code=self.code, message=message)

    @property
    def headers(self) -> dict[str, str]:
        return {}

    @property
    def body(self) -> bytes:
        return ErrorBody(error=self.problem).model_dump_json().encode()

    def response(self) -> HttpResponse:
        return HttpResponse(self.body, "application/json", self.status, headers=self.headers)


class Invalid(Refusal):
    status, code = 400, "invalid"


class NotSignedIn(Refusal):
    status, code = 401, "not_signed_in"

    @property
    def headers(self) -> dict[str, str]:
        return {"WWW-Authenticate": "Bearer"}


class Forbidden(Refusal):
    status, code = 403, "forbidden"


class NotFound(Refusal):
    status, code = 404, "not_found"


class WrongMethod(Refusal):
    status, code = 405, "wrong_method"


class Conflict(Refusal):
    status, code = 409, "conflict"


class TooLarge(Refusal):
    status, code = 413, "too_large"


class WrongMediaType(Refusal):
    status, code = 415, "wrong_media_type"


class Throttled(Refusal):
    status, code = 429, "throttled"

    def __init__(self, seconds: int, what: str = "wrong attempts") -> None:
        super().__init__(f"Too many {what}. Try again in {seconds} seconds.")
        self.seconds = seconds

    @property
    def headers(self) -> dict[str, str]:
        return {"Retry-After": str(self.seconds)}


class Busy(Throttled):
    """Nothing was wrong with the request but its time."""

    code = "busy"


class Failed(Refusal):
    status, code = 500, "failed"

    def __init__(self) -> None:
        super().__init__("The server could not do this. It is safe to send it again.")


class Unavailable(Refusal):
    status, code = 503, "unavailable"


class DatabaseBusy(Unavailable):
    def __init__(self) -> None:
        super().__init__("The database is busy, or cannot be reached. It is safe to try again.")

    @property
    def headers(self) -> dict[str, str]:
        return {"Retry-After": "5"}


class DiskFull(Unavailable):
    code = "disk_full"

    def __init__(self) -> None:
        super().__init__("The server's disk is full. Send this again when there is room.")

    @property
    def headers(self) -> dict[str, str]:
        return {"Retry-After": "5"}


def refusal_for(error: Exception) -> Refusal:
    """Log a failure that is not the caller's fault, and give what any door answers to it."""
    global _full_disk_logged_at
    if room.is_lacking(error):
        room.note(error)
        if time.monotonic() - _full_disk_logged_at > FULL_DISK_LOGGED_EVERY_S:
            _full_disk_logged_at = time.monotonic()
            logger.error("The disk is full, and writes are refused: %s", error)
        return DiskFull()
    logger.error("A request failed", exc_info=error)
    return DatabaseBusy() if isinstance(error, OperationalError) else Failed()


def handle(error: Exception, context: dict[str, Any]) -> HttpResponse | None:
    """DRF's exception handler: our refusals and the framework's, in the one shape."""
    match error:
        case Refusal():
            refusal = error
        case exceptions.MethodNotAllowed():
            refusal = WrongMethod(str(error.detail))
        case exceptions.UnsupportedMediaType():
            refusal = WrongMediaType(
                f"{error.detail} Set Content-Type to application/json, "
                "or for a file to multipart/form-data."
            )
        case exceptions.ParseError():
            refusal = Invalid(str(error))
        case SuspiciousOperation():
            refusal = Invalid("The request has too many fields or files, or one that is too long.")
        case _ if isinstance(error, OperationalError) or room.is_lacking(error):
            refusal = refusal_for(error)
        case Http404():
            refusal = NotFound(str(error))
        case _:
            return None
    return refusal.response()
