from uuid import UUID
from zoneinfo import ZoneInfo

from django.http import HttpResponse
from django.utils import timezone
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.views import APIView

from accounts.access import allow, caller_of
from accounts.roles import OFFICERS, READERS, Role
from incidents import access_log, reach
from incidents.models import Incident
from reports import after_action, atmist, courses
from reports.edition import Edition
from reports.words import Language
from triage.api import read_victim, tag_in_path
from triage.victim import Victim
from webapi.bodies import parse_form
from webapi.queries import parameters_of
from webapi.shapes import Shape, TimeZone

_PDF = {(200, "application/pdf"): OpenApiTypes.BINARY}


class Options(Shape):
    lang: Language = "en"
    tz: TimeZone = "UTC"
    """An IANA time zone, like Europe/Berlin."""


_OPTIONS = parameters_of(Options)


class AtmistView(APIView):
    @allow(READERS)
    @extend_schema(summary="A victim's ATMIST handover sheet", parameters=_OPTIONS, responses=_PDF)
    def get(self, request: Request, incident_id: UUID, tag: str) -> HttpResponse:
        edition = _edition(request, reach.incident(caller_of(request), incident_id))
        state = read_victim(caller_of(request), incident_id, tag_in_path(tag), "atmist")
        course = courses.of_victim(edition.incident, Victim.model_validate(state))
        return _file(atmist.render(edition, course), f"atmist-{course.victim.id}")


class ReportView(APIView):
    @allow(OFFICERS | {Role.PARTNER})
    @extend_schema(summary="The after-action report", parameters=_OPTIONS, responses=_PDF)
    def get(self, request: Request, incident_id: UUID) -> HttpResponse:
        edition = _edition(request, reach.incident(caller_of(request), incident_id))
        access_log.note(caller_of(request), incident_id, "report")
        pdf = after_action.render(edition, courses.of_incident(edition.incident))
        return _file(pdf, f"report-{incident_id.hex[:8]}")


def _edition(request: Request, incident: Incident) -> Edition:
    options = parse_form(Options, request.query_params)
    reader = caller_of(request).name
    return Edition(incident, options.lang, ZoneInfo(options.tz), timezone.now(), reader)


def _file(pdf: bytes, name: str) -> HttpResponse:
    disposition = f'inline; filename="{name}.pdf"'
    return HttpResponse(pdf, "application/pdf", headers={"Content-Disposition": disposition})
