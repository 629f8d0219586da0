import asyncio
from contextlib import nullcontext
from typing import IO, Any

from django.core.handlers.asgi import ASGIHandler, ASGIRequest
from django.db import connection
from django.http import HttpRequest, HttpResponse, HttpResponseBase

from health import traffic
from webapi import room
from webapi.answers import refuse
from webapi.errors import Invalid, refusal_for

# Each takes a connection, and a rush on one server must leave PostgreSQL some for the others.
MOST_VIEWS_AT_ONCE = 16


class Handler(ASGIHandler):
    """Django's own, which crashes on some faulty `Content-Type` headers before any view runs."""

    def __init__(self) -> None:
        super().__init__()
        is_shared = connection.vendor == "postgresql"
        self._turns = asyncio.Semaphore(MOST_VIEWS_AT_ONCE) if is_shared else nullcontext()

    async def handle(self, scope: Any, receive: Any, send: Any) -> None:
        try:
            await super().handle(scope, receive, send)
        except OSError as error:  # A large body goes to a temporary file, before any view runs.
            if not room.is_lacking(error):
                raise
            await refuse(send, refusal_for(error))

    async def get_response_async(self, request: HttpRequest) -> HttpResponseBase:
        async with self._turns:
            response = await super().get_response_async(request)
        if isinstance(request, ASGIRequest) and (match := request.resolver_match):
            # The one regular expression is that of the app's page.
            route = "/" if match.route.startswith("^") else f"/{match.route}"
            traffic.name_route(request.scope, route)
        return response

    def create_request(
        self, scope: Any, body_file: IO[bytes]
    ) -> tuple[ASGIRequest, None] | tuple[None, HttpResponse]:
        try:
            request = ASGIRequest(scope, body_file)
        except (ValueError, LookupError):
            return None, Invalid("The Content-Type or the query is malformed.").response()
        request.encoding = "utf-8"  # Not whichever of Python's codecs the header names.
        return request, None
