"""The site's own routes: the app's page, and errors outside any view."""

import threading
from functools import cache

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.views.decorators.http import require_safe
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.renderers import OpenApiJsonRenderer
from drf_spectacular.utils import extend_schema
from pydantic_core import to_json
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from accounts.access import allow, public
from accounts.roles import OFFICERS
from exercise import entry
from larrey.network.addresses import public_origins
from webapi.errors import Failed, Invalid, NotFound, Unavailable, WrongMethod
from webapi.shapes import Shape

_drawing = threading.Lock()


class SiteInfo(Shape):
    demo: entry.DemoEntry | None
    """Under `larrey demo`, what the one-click entries sign in with."""


class Addresses(Shape):
    origins: list[str]
    """Where other devices reach this server, the best first."""


class SiteView(APIView):
    @public
    @extend_schema(summary="What the sign-in page needs to know", responses=SiteInfo)
    def get(self, request: Request) -> Response:
        return Response(SiteInfo(demo=entry.current()))


class AddressesView(APIView):
    @allow(OFFICERS)
    @extend_schema(summary="The server's addresses, for the join code", responses=Addresses)
    def get(self, request: Request) -> Response:
        return Response(Addresses(origins=public_origins()))


@require_safe
def schema(request: HttpRequest) -> HttpResponse:
    with _drawing:
        return HttpResponse(_drawn_schema(), OpenApiJsonRenderer.media_type)


@cache
def _drawn_schema() -> bytes:
    """Only once, since it is slow to draw and anyone may ask for it."""
    return to_json(SchemaGenerator().get_schema(public=True))  # type: ignore[no-untyped-call]


@require_safe
def app(request: HttpRequest) -> HttpResponse:
    """Every screen is this one page, which reads the address itself."""
    try:
        page = (settings.SCREENS_FOLDER / "index.html").read_bytes()
    except FileNotFoundError:
        return Unavailable("The screens are not built. Run `make screens`.").response()
    return HttpResponse(page)


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    return NotFound("There is no such route. Routes have no trailing slash.").response()


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    return Invalid("The request is malformed.").response()


def failed(request: HttpRequest) -> HttpResponse:
    return Failed().response()


def only_for_reading(request: HttpRequest, reason: str = "") -> HttpResponse:
    """What Django's CSRF check stops is a write to a page, and no page takes writes."""
    return WrongMethod(f"{request.method} is not allowed here.").response()
