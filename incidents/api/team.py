from uuid import UUID

from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from accounts import cookies
from accounts.access import Caller, allow, caller_of, public
from accounts.models import Token
from accounts.roles import OFFICERS
from accounts.shapes import Session
from incidents import joining, reach, shapes
from incidents.api.incidents import present
from incidents.models import Invitation
from webapi.bodies import parse
from webapi.lookup import one
from webapi.shapes import Done


def present_code(invitation: Invitation | None) -> shapes.JoinCode:
    if invitation is None:
        return shapes.JoinCode(code=None, expires_at=None)
    return shapes.JoinCode(code=joining.code_of(invitation), expires_at=invitation.expires_at)


class JoinCodeView(APIView):
    @allow(OFFICERS)
    @extend_schema(summary="The code by which responders join", responses=shapes.JoinCode)
    def get(self, request: Request, incident_id: UUID) -> Response:
        incident = reach.incident(caller_of(request), incident_id)
        return Response(present_code(joining.valid_invitation(incident)))

    @allow(OFFICERS)
    @extend_schema(
        summary="Make a new code, ending the old", request=None, responses={201: shapes.JoinCode}
    )
    def post(self, request: Request, incident_id: UUID) -> Response:
        incident = reach.incident(caller_of(request), incident_id)
        return Response(present_code(joining.invite(incident)), 201)

    @allow(OFFICERS)
    @extend_schema(summary="Revoke the code. Those who joined stay", responses=Done)
    def delete(self, request: Request, incident_id: UUID) -> Response:
        joining.withdraw_invitation(reach.incident(caller_of(request), incident_id))
        return Response(Done())


class JoinView(APIView):
    @public
    @extend_schema(
        summary="Join an incident by its code", request=shapes.Join, responses={201: shapes.Joined}
    )
    def post(self, request: Request) -> Response:
        body = parse(shapes.Join, request.data)
        caller = request.auth if isinstance(request.auth, Caller) else None
        admitted = joining.join(body.code, body.call_sign, caller, request.META["REMOTE_ADDR"])
        session = Session.of(admitted.token.user, device=admitted.token.id)
        response = Response(
            shapes.Joined(session=session, incident=present(admitted.incident)), 201
        )
        return (
            cookies.hand_over(request, response, admitted.secret) if admitted.secret else response
        )


class DevicesView(APIView):
    @allow(OFFICERS)
    @extend_schema(summary="Who joined, and when each last synced", responses=shapes.Devices)
    def get(self, request: Request, incident_id: UUID) -> Response:
        devices = reach.incident(caller_of(request), incident_id).devices
        valid = set(Token.objects.valid().filter(device__incident=incident_id))
        listed = [
            shapes.DeviceInfo.of(
                device,
                id=device.token_id,
                is_guest=device.token.user.is_guest,
                in_browser=device.token.in_browser,
                has_access=device.token in valid,
            )
            for device in devices.select_related("token__user").order_by("joined_at")
        ]
        return Response(shapes.Devices(devices=listed))


class DeviceView(APIView):
    @allow(OFFICERS)
    @extend_schema(summary="Revoke a device's credentials", responses=Done)
    def delete(self, request: Request, incident_id: UUID, device_id: UUID) -> Response:
        caller = caller_of(request)
        devices = reach.incident(caller, incident_id).devices.all()
        joining.revoke_device(one(devices, token=device_id), caller)
        return Response(Done())
