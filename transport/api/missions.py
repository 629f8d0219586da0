from uuid import UUID

from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from accounts.access import allow, caller_of
from accounts.roles import OFFICERS, OVERSEERS
from incidents import reach
from transport import boards, missions, shapes
from transport.models import Mission
from webapi.bodies import parse
from webapi.lookup import one


def present(mission_id: UUID) -> shapes.MissionInfo:
    one(Mission.objects.all(), id=mission_id)
    return boards.present_missions(Mission.objects.filter(id=mission_id))[0]


class MissionsView(APIView):
    @allow(OFFICERS)
    @extend_schema(
        summary="Send for a vehicle", request=shapes.NewMission, responses={201: shapes.MissionInfo}
    )
    def post(self, request: Request) -> Response:
        [id] = missions.request([parse(shapes.NewMission, request.data)], caller_of(request))
        return Response(present(id), 201)


class MissionView(APIView):
    @allow(OVERSEERS)
    @extend_schema(summary="A mission", responses=shapes.MissionInfo)
    def get(self, request: Request, mission_id: UUID) -> Response:
        return Response(present(mission_id))

    @allow(OFFICERS)
    @extend_schema(
        summary="Give a mission another vehicle, hospital or victims, or cancel it",
        request=shapes.MissionChange,
        responses=shapes.MissionInfo,
    )
    def patch(self, request: Request, mission_id: UUID) -> Response:
        missions.change(mission_id, parse(shapes.MissionChange, request.data), caller_of(request))
        return Response(present(mission_id))


class IncidentMissionsView(APIView):
    @allow(OVERSEERS)
    @extend_schema(summary="An incident's missions, ended ones too", responses=shapes.Missions)
    def get(self, request: Request, incident_id: UUID) -> Response:
        incident = reach.incident(caller_of(request), incident_id)
        listed = boards.present_missions(Mission.objects.filter(incident=incident))
        return Response(shapes.Missions(missions=listed))


class FleetView(APIView):
    @allow(OVERSEERS)
    @extend_schema(summary="An incident's transport as it is now", responses=shapes.Fleet)
    def get(self, request: Request, incident_id: UUID) -> Response:
        return Response(boards.fleet(reach.incident(caller_of(request), incident_id).id))
