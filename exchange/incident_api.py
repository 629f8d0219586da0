"""A whole incident as a file."""

from collections.abc import Callable
from typing import Any
from uuid import UUID

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.views import APIView

from accounts.access import allow, caller_of
from accounts.roles import READERS
from exchange.formats import FORMATS, ExportOptions
from exchange.victim_api import attachment
from incidents import access_log, reach
from webapi.bodies import parse
from webapi.queries import parameters_of


def export_view(ending: str) -> Callable[..., Any]:
    format = FORMATS[ending]
    described = OpenApiTypes.OBJECT if ending.endswith("json") else OpenApiTypes.BINARY

    class ExportView(APIView):
        @allow(READERS)
        @extend_schema(
            summary=f"All victims as a .{ending} file",
            parameters=parameters_of(ExportOptions),
            responses={(200, format.media_type): described},
        )
        def get(self, request: Request, incident_id: UUID) -> HttpResponse:
            incident = reach.incident(caller_of(request), incident_id)
            options = parse(ExportOptions, request.query_params.dict())
            access_log.note(caller_of(request), incident_id, "export")
            # Whole before it is sent, so that a failure cannot pass for a shorter list.
            content = b"".join(format.of(incident, options))
            return attachment(content, format.media_type, f"victims-{incident_id.hex[:8]}.{ending}")

    return ExportView.as_view()
