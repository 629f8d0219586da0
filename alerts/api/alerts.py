from uuid import UUID

from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from accounts.access import allow, caller_of
from accounts.roles import OFFICERS, OVERSEERS
from alerts import actions, inbox, receiving, shapes, systems
from alerts.models import Alert
from alerts.systems import SYSTEMS
from webapi.bodies import parse
from webapi.lookup import one


class AlertsView(APIView):
    @allow(OVERSEERS)
    @extend_schema(summary="The live alerts, and the last 200 others", responses=shapes.Alerts)
    def get(self, request: Request) -> Response:
        return Response(inbox.listed())

    @allow(SYSTEMS)
    @extend_schema(
        summary="Raise an alert. The answer comes once it is on disk",
        request=shapes.NewAlert,
        responses={200: shapes.AlertInfo, 201: shapes.AlertInfo},
    )
    def post(self, request: Request) -> Response:
        system = systems.of(caller_of(request))
        alert, is_new = receiving.receive(system, parse(shapes.NewAlert, request.data))
        return Response(inbox.present_raised(alert, is_new=is_new), 201 if is_new else 200)


class AlertView(APIView):
    @allow(OVERSEERS | SYSTEMS)
    @extend_schema(summary="An alert. A system sees only its own", responses=shapes.AlertInfo)
    def get(self, request: Request, alert_id: UUID) -> Response:
        caller = caller_of(request)
        if caller.role in SYSTEMS:
            own = one(systems.of(caller).alerts.all(), id=alert_id)
            return Response(inbox.present_to_sender(own))
        return Response(inbox.present_one(one(Alert.objects.all(), id=alert_id)))

    @allow(OFFICERS)
    @extend_schema(
        summary="Acknowledge, confirm, place, move, cancel or close an alert",
        request=shapes.AlertChange,
        responses=shapes.AlertInfo,
    )
    def patch(self, request: Request, alert_id: UUID) -> Response:
        change = parse(shapes.AlertChange, request.data)
        return Response(inbox.present_one(actions.change(alert_id, change, caller_of(request))))

    @allow(SYSTEMS)
    @extend_schema(summary="A system cancels its own alert", responses=shapes.AlertInfo)
    def delete(self, request: Request, alert_id: UUID) -> Response:
        alert = one(systems.of(caller_of(request)).alerts.all(), id=alert_id)
        return Response(inbox.present_to_sender(actions.cancel(alert)))
