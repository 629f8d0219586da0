"""The site's own routes: the app's page, health, and errors outside any view."""

from django.conf import settings
from django.db import DatabaseError, transaction
from django.http import HttpRequest, HttpResponse
from django.views.decorators.http import require_safe
from drf_spectacular.utils import extend_schema
from pydantic_core import to_json
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from accounts.access import allow, public
from accounts.roles import OFFICERS
from exercise import entry
from incidents.models import Incident
from larrey.network.addresses import public_origins
from webapi.errors import ErrorBody, Failed, Invalid, NotFound, Refusal, Unavailable
from webapi.shapes import Shape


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
def app(request: HttpRequest) -> HttpResponse:
    """Every screen is this one page, which reads the address itself."""
    try:
        page = (settings.SCREENS_FOLDER / "index.html").read_bytes()
    except FileNotFoundError:
        return refuse(Unavailable("The screens are not built. Run `make screens`."))
    return HttpResponse(page)


@require_safe
def health(request: HttpRequest) -> HttpResponse:
    try:
        with transaction.atomic():  # Takes the write lock.
            Incident.objects.exists()
    except DatabaseError:
        return refuse(Unavailable("The database takes no writes."))
    return HttpResponse("ok\n", "text/plain")


def refuse(refusal: Refusal) -> HttpResponse:
    body = to_json(ErrorBody(error=refusal.problem))
    return HttpResponse(body, "application/json", refusal.status)


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    return refuse(NotFound("There is no such route. Routes have no trailing slash."))


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    return refuse(Invalid("The request is malformed."))


def failed(request: HttpRequest) -> HttpResponse:
    return refuse(Failed())
