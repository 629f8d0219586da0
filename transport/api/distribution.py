from uuid import UUID

from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from accounts.access import allow, caller_of
from accounts.roles import OFFICERS
from incidents import reach
from transport import boards
from transport.distribution import actions, situation
from transport.distribution.shapes import Confirmation, Distribution
from transport.shapes import Missions
from webapi.bodies import parse


class DistributionView(APIView):
    @allow(OFFICERS)
    @extend_schema(
        summary="Propose who goes next, in which vehicle and where to. It changes nothing",
        responses=Distribution,
    )
    def get(self, request: Request, incident_id: UUID) -> Response:
        return Response(situation.propose(reach.incident(caller_of(request), incident_id)))

    @allow(OFFICERS)
    @extend_schema(
        summary="Confirm proposed trips: all, or none and 409 if things have changed",
        request=Confirmation,
        responses={201: Missions},
    )
    def post(self, request: Request, incident_id: UUID) -> Response:
        incident = reach.incident(caller_of(request), incident_id)
        confirmation = parse(Confirmation, request.data)
        actions.confirm(incident.id, confirmation, caller_of(request))
        made = incident.missions.filter(id__in=[trip.id for trip in confirmation.trips])
        return Response(Missions(missions=boards.present_missions(made)), 201)
