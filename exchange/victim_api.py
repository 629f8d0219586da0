"""One victim in a standard format."""

from uuid import UUID

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.request import Request
from rest_framework.views import APIView

from accounts.access import allow, caller_of
from accounts.roles import READERS
from exchange import records
from exchange.fhir import bundle
from exchange.formats import ExportOptions
from exchange.tep import writing
from incidents import access_log, reach
from triage.api import tag_in_path
from webapi.bodies import parse

_OPTIONS = [OpenApiParameter("identities", OpenApiTypes.BOOL, default=True)]


class TepView(APIView):
    @allow(READERS)
    @extend_schema(
        summary="A victim as an EDXL-TEP message",
        parameters=_OPTIONS,
        responses={(200, writing.MEDIA_TYPE): OpenApiTypes.BINARY},
    )
    def get(self, request: Request, incident_id: UUID, tag: str) -> HttpResponse:
        record = _exported(request, incident_id, tag, withdrawn=False)
        return attachment(
            writing.message(record), writing.MEDIA_TYPE, f"{record.victim.id}.tep.xml"
        )


class FhirView(APIView):
    @allow(READERS)
    @extend_schema(
        summary="A victim as a FHIR R4 transaction",
        parameters=_OPTIONS,
        responses={(200, bundle.MEDIA_TYPE): OpenApiTypes.OBJECT},
    )
    def get(self, request: Request, incident_id: UUID, tag: str) -> HttpResponse:
        record = _exported(request, incident_id, tag, withdrawn=True)
        content = b"".join(bundle.write([record]))
        return attachment(content, bundle.MEDIA_TYPE, f"{record.victim.id}.fhir.json")


def _exported(request: Request, incident_id: UUID, tag: str, *, withdrawn: bool) -> records.Record:
    incident = reach.incident(caller_of(request), incident_id)
    identities = parse(ExportOptions, request.query_params.dict()).identities
    record = records.one(incident, tag_in_path(tag), identities=identities, withdrawn=withdrawn)
    access_log.note(caller_of(request), incident_id, "export", record.victim.id)
    return record


def attachment(content: bytes, media_type: str, name: str) -> HttpResponse:
    disposition = f'attachment; filename="{name}"'
    return HttpResponse(content, media_type, headers={"Content-Disposition": disposition})
