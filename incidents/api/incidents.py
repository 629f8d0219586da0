from uuid import UUID

from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

import isan
from accounts.access import allow, caller_of
from accounts.roles import COMMANDERS, OFFICERS, READERS
from incidents import actions, anonymising, reach, shapes
from incidents.models import Incident
from webapi.bodies import parse, parse_form
from webapi.errors import Invalid
from webapi.queries import parameters_of


def present(incident: Incident) -> shapes.IncidentInfo:
    return shapes.IncidentInfo.of(incident, isans=[held.text for held in incident.isans.all()])


class IncidentsView(APIView):
    @allow(READERS)
    @extend_schema(
        summary="List incidents, the newest first",
        parameters=parameters_of(shapes.IncidentSearch),
        responses=shapes.Incidents,
    )
    def get(self, request: Request) -> Response:
        found = reach.incidents_of(caller_of(request))
        if text := parse_form(shapes.IncidentSearch, request.query_params).isan:
            found = found.filter(isans__key=isan.parse(text).key)
        found = found.order_by("-opened_at").prefetch_related("isans")
        return Response(shapes.Incidents(incidents=[present(incident) for incident in found]))

    @allow(COMMANDERS)
    @extend_schema(
        summary="Open an incident",
        request=shapes.PostedIncident,
        responses={201: shapes.IncidentInfo},
    )
    def post(self, request: Request) -> Response:
        new = parse(shapes.PostedIncident, request.data)
        return Response(present(actions.open_incident(new, closed_at=new.closed_at)), 201)


class IncidentChangeView(APIView):
    """Reading an incident includes its counts, so the package that knows victims adds `get`."""

    @allow(OFFICERS)
    @extend_schema(
        summary="Rename or move it. A commander can also close, reopen or mark it as an exercise",
        request=shapes.IncidentChange,
        responses=shapes.IncidentInfo,
    )
    def patch(self, request: Request, incident_id: UUID) -> Response:
        change, caller = parse(shapes.IncidentChange, request.data), caller_of(request)
        if change.closed is not None or change.exercise is not None:
            caller.require(COMMANDERS)
        return Response(present(actions.change_incident(incident_id, change, caller)))


class AnonymisingView(APIView):
    @allow(COMMANDERS)
    @extend_schema(
        summary="Erase a closed incident's personal data and photos for good",
        request=shapes.Anonymising,
        responses=shapes.IncidentInfo,
    )
    def post(self, request: Request, incident_id: UUID) -> Response:
        name = parse(shapes.Anonymising, request.data).name
        if name != reach.incident(caller_of(request), incident_id).name:
            raise Invalid("name: that is not this incident's name.")
        incident = anonymising.anonymise(incident_id)
        anonymising.scrub_files()
        return Response(present(incident))


class IsansView(APIView):
    @allow(OFFICERS)
    @extend_schema(
        summary="Give an incident another ISAN",
        request=shapes.NewIsan,
        responses={200: shapes.IncidentInfo, 201: shapes.IncidentInfo},
    )
    def post(self, request: Request, incident_id: UUID) -> Response:
        text = parse(shapes.NewIsan, request.data).isan
        incident, is_new = actions.add_isan(incident_id, text, caller_of(request))
        return Response(present(incident), 201 if is_new else 200)
