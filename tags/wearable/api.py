from uuid import UUID

from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from accounts.access import allow, caller_of
from accounts.roles import COMMANDERS, OFFICERS, READERS, RESPONDERS, Role
from incidents import reach
from tags.models import Wearable
from tags.wearable import actions, hearing, inventory, shapes, telling
from triage.api import tag_in_path
from triage.victim import Vitals
from webapi.bodies import parse
from webapi.shapes import Done

# A responder's browser stands in for a gateway by Web Bluetooth. Neither can read what it relays.
RELAYS = RESPONDERS | {Role.GATEWAY}


def answer(wearable: Wearable) -> Response:
    return Response(inventory.present([wearable])[0])


class WearablesView(APIView):
    @allow(OFFICERS)
    @extend_schema(summary="All wearable tags and gateways", responses=shapes.Wearables)
    def get(self, request: Request) -> Response:
        return Response(inventory.listed())

    @allow(COMMANDERS)
    @extend_schema(
        summary="Make a wearable tag's ID and key",
        request=shapes.NewWearable,
        responses={201: shapes.Identity},
    )
    def post(self, request: Request) -> Response:
        new = parse(shapes.NewWearable, request.data)
        return Response(actions.enrol(new, caller_of(request).name), 201)


class WearableView(APIView):
    @allow(COMMANDERS)
    @extend_schema(summary="Retire a tag that is lost or broken", responses=Done)
    def delete(self, request: Request, tag: str) -> Response:
        actions.retire(tag_in_path(tag))
        return Response(Done())


class ResetView(APIView):
    @allow(OFFICERS)
    @extend_schema(
        summary="Reset a tag for its next operation", request=None, responses=shapes.WearableInfo
    )
    def post(self, request: Request, tag: str) -> Response:
        return answer(actions.reset(tag_in_path(tag)))


class AssignmentView(APIView):
    @allow(OFFICERS)
    @extend_schema(
        summary="Take a tag from the inbox into an incident",
        request=shapes.Assignment,
        responses=shapes.WearableInfo,
    )
    def post(self, request: Request, tag: str) -> Response:
        incident_id = parse(shapes.Assignment, request.data).incident_id
        return answer(actions.assign(tag_in_path(tag), incident_id, caller_of(request)))


class ErrandsView(APIView):
    @allow(OFFICERS)
    @extend_schema(
        summary="Ask any tag to do something",
        request=shapes.NewErrand,
        responses=shapes.WearableInfo,
    )
    def post(self, request: Request, tag: str) -> Response:
        return answer(actions.ask(tag_in_path(tag), parse(shapes.NewErrand, request.data).errand))


class IncidentWearablesView(APIView):
    @allow(READERS)
    @extend_schema(summary="The wearable tags in an incident", responses=shapes.Wearables)
    def get(self, request: Request, incident_id: UUID) -> Response:
        return Response(inventory.listed(reach.incident(caller_of(request), incident_id).id))


class IncidentErrandsView(APIView):
    @allow(RESPONDERS)
    @extend_schema(
        summary="Ask a victim's tag to do something",
        request=shapes.NewErrand,
        responses=shapes.WearableInfo,
    )
    def post(self, request: Request, incident_id: UUID, tag: str) -> Response:
        reach.check(caller_of(request), incident_id)
        errand = parse(shapes.NewErrand, request.data).errand
        return answer(actions.ask(tag_in_path(tag), errand, incident_id=incident_id))


class ReportsView(APIView):
    @allow(RELAYS)
    @extend_schema(
        summary="Hand in frames heard from tags. The answer comes once they are on disk",
        request=shapes.Report,
        responses=shapes.ReportReceipt,
    )
    def post(self, request: Request) -> Response:
        report, caller = parse(shapes.Report, request.data), caller_of(request)
        if report.adapter:
            caller.require(OFFICERS | {Role.GATEWAY})
        return Response(hearing.take(report, caller))


class CommandsView(APIView):
    @allow(RELAYS)
    @extend_schema(
        summary="A tag's next command, sealed for its challenge",
        request=shapes.Challenge,
        responses=shapes.SealedCommand,
    )
    def post(self, request: Request) -> Response:
        sealed = telling.seal_next(parse(shapes.Challenge, request.data))
        return Response(shapes.SealedCommand(command=sealed.hex() if sealed else None))


class IdentifyView(APIView):
    @allow(RESPONDERS)
    @extend_schema(
        summary="Which tag a frame is from", request=shapes.Sighting, responses=shapes.WearableInfo
    )
    def post(self, request: Request) -> Response:
        wearable = hearing.identify(parse(shapes.Sighting, request.data).frame)
        [info] = inventory.present([wearable])
        # Anyone can overhear a frame, and the vitals are for those in the tag's own incident.
        unmeasured = {"vitals": Vitals(), "vitals_at": None}
        return Response(info.model_copy(update=unmeasured))
