from uuid import UUID

from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

import isan
from accounts.access import allow, caller_of
from accounts.roles import COMMANDERS, OFFICERS, READERS
from incidents import actions, reach, shapes
from incidents.models import Incident
from webapi.bodies import parse, parse_form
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
        summary="Open an incident", request=shapes.NewIncident, responses={201: shapes.IncidentInfo}
    )
    def post(self, request: Request) -> Response:
        incident = actions.open_incident(parse(shapes.NewIncident, request.data))
        return Response(present(incident), 201)


class IncidentChangeView(APIView):
    """Reading an incident includes its counts, so the package that knows victims adds `get`."""

    @allow(COMMANDERS)
    @extend_schema(
        summary="Close, reopen, rename, move or mark as an exercise",
        request=shapes.IncidentChange,
        responses=shapes.IncidentInfo,
    )
    def patch(self, request: Request, incident_id: UUID) -> Response:
        change = parse(shapes.IncidentChange, request.data)
        return Response(present(actions.change_incident(incident_id, change, caller_of(request))))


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
