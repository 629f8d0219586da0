from typing import IO, Any

from django.core.handlers.asgi import ASGIHandler, ASGIRequest
from django.http import HttpResponse

from webapi.errors import Invalid


class Handler(ASGIHandler):
    """Django's own, which crashes on some faulty `Content-Type` headers before any view runs."""

    def create_request(
        self, scope: Any, body_file: IO[bytes]
    ) -> tuple[ASGIRequest, None] | tuple[None, HttpResponse]:
        try:
            request = ASGIRequest(scope, body_file)
        except (ValueError, LookupError):
            return None, Invalid("The Content-Type or the query is malformed.").response()
        request.encoding = "utf-8"  # Not whichever of Python's codecs the header names.
        return request, None
