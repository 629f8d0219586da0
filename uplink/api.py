"""For commanders, on either side."""

from uuid import UUID

from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from accounts.access import allow, caller_of
from accounts.roles import COMMANDERS, OVERSEERS
from incidents import reach
from uplink import actions, headquarters, progress, shapes
from webapi.bodies import parse
from webapi.shapes import Done


class LinksView(APIView):
    @allow(COMMANDERS)
    @extend_schema(
        summary="Offer an incident to headquarters, or join one of its own",
        request=shapes.NewLink,
        responses={201: shapes.Linked},
    )
    def post(self, request: Request) -> Response:
        link = actions.link(parse(shapes.NewLink, request.data))
        return Response(shapes.Linked(incident_id=link.incident_id), 201)


class ChoicesView(APIView):
    @allow(COMMANDERS)
    @extend_schema(
        summary="Ask headquarters for its open incidents",
        request=shapes.Address,
        responses=shapes.SharedIncidents,
    )
    def post(self, request: Request) -> Response:
        return Response(actions.choices(parse(shapes.Address, request.data)))


class LinkView(APIView):
    @allow(OVERSEERS)
    @extend_schema(summary="The servers that share an incident", responses=shapes.Links)
    def get(self, request: Request, incident_id: UUID) -> Response:
        return Response(progress.of_incident(reach.incident(caller_of(request), incident_id).id))

    @allow(COMMANDERS)
    @extend_schema(summary="Stop the uplink to headquarters", responses=Done)
    def delete(self, request: Request, incident_id: UUID) -> Response:
        actions.stop(incident_id)
        return Response(Done())


class ResendView(APIView):
    @allow(COMMANDERS)
    @extend_schema(summary="Go through both journals again", request=None, responses=Done)
    def post(self, request: Request, incident_id: UUID) -> Response:
        actions.resend(incident_id)
        return Response(Done())


class SceneView(APIView):
    @allow(COMMANDERS)
    @extend_schema(summary="Forget a scene that has gone", responses=Done)
    def delete(self, request: Request, incident_id: UUID, scene_id: UUID) -> Response:
        headquarters.forget(incident_id, scene_id)
        return Response(Done())
