from uuid import UUID

from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from accounts.access import allow, public
from accounts.roles import COMMANDERS
from alerts import systems
from alerts.cars import calls, keys, shapes
from webapi.bodies import parse
from webapi.lookup import one
from webapi.shapes import Done


class OscoreView(APIView):
    @allow(COMMANDERS)
    @extend_schema(
        summary="Give a car OSCORE credentials, ending any that it had",
        request=None,
        responses={201: shapes.OscoreCredentials},
    )
    def post(self, request: Request, system_id: UUID) -> Response:
        return Response(keys.issue(one(systems.registered(), id=system_id)), 201)

    @allow(COMMANDERS)
    @extend_schema(summary="End a car's OSCORE credentials", responses=Done)
    def delete(self, request: Request, system_id: UUID) -> Response:
        keys.withdraw(one(systems.registered(), id=system_id))
        return Response(Done())


class CallBackView(APIView):
    @public
    @extend_schema(
        summary="The dialler reports on its call, with that call's `report_token` as its token",
        request=shapes.CallReport,
        responses=Done,
    )
    def post(self, request: Request, alert_id: UUID) -> Response:
        token = request.headers.get("authorization", "").partition(" ")[2].strip()
        calls.report(alert_id, token, parse(shapes.CallReport, request.data).outcome)
        return Response(Done())
