import time
from collections.abc import Mapping
from typing import Any

from django.db import Error as DatabaseFailure
from django.http import HttpRequest, HttpResponse
from django.views.decorators.http import require_safe
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from accounts import access
from accounts.access import allow
from accounts.roles import COMMANDERS, MONITORS
from health import doctor, metrics, pulse
from health.shapes import Checkup
from webapi.answers import Receive, Send, answer
from webapi.errors import DatabaseBusy, Refusal

OK = b"ok\n"
TRUSTED_WITHOUT_DATABASE_S = 3600

# When each credential, by its digest, was last admitted to the metrics.
_admitted: dict[str, float] = {}


async def get_health(scope: Mapping[str, Any], receive: Receive, send: Send) -> None:
    """As a bare ASGI handler, it takes neither a thread nor a connection of its own."""
    headers = {"Cache-Control": "no-store"}
    if refusal := pulse.refusal(await pulse.awaited()):
        headers |= refusal.headers
        await answer(send, refusal.status, refusal.body, "http.response", **headers)
    else:
        await answer(send, 200, OK, "http.response", **headers, **{"Content-Type": "text/plain"})


@require_safe
def health(request: HttpRequest) -> HttpResponse:
    """The same door, for WSGI."""
    refusal = pulse.refusal(pulse.taken())
    return refusal.response() if refusal else HttpResponse(OK, "text/plain")


@require_safe
def scrape(request: HttpRequest) -> HttpResponse:
    try:
        _admit(request.headers)
    except Refusal as refusal:
        return refusal.response()
    return HttpResponse(metrics.page(), metrics.MEDIA_TYPE)


def _admit(headers: access.Headers) -> None:
    """Tokens are in the database. While that is gone, whoever was admitted lately still is."""
    authorization = headers.get("authorization", "")
    known_as = access.digest(authorization)
    try:
        caller = access.identify(headers)
    except DatabaseFailure:
        if _admitted.get(known_as, 0) < time.time() - TRUSTED_WITHOUT_DATABASE_S:
            raise DatabaseBusy from None
        return
    _admitted.pop(known_as, None)
    access.authorise(caller, MONITORS)
    if authorization:
        _admitted[known_as] = time.time()


class DoctorView(APIView):
    @allow(COMMANDERS)
    @extend_schema(summary="Examine the server, as `larrey doctor` does", responses=Checkup)
    def get(self, request: Request) -> Response:
        return Response(doctor.examine(doctor.of_this_server()))
