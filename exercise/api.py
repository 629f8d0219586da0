"""The demo's tags, ambulances and cars. They are as open as the demo, and exist nowhere else."""

from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from accounts.access import public
from exercise import cars, control_room, cues, panel
from webapi.bodies import parse
from webapi.shapes import Done


class DemoTagsView(APIView):
    @public
    @extend_schema(summary="Look at the demo's virtual tags", responses=panel.DemoTags)
    def get(self, request: Request) -> Response:
        return Response(panel.current().look())


class DemoTagView(APIView):
    @public
    @extend_schema(
        summary="Do something to one of the demo's virtual tags",
        request=panel.DemoHandling,
        responses=panel.DemoTags,
    )
    def post(self, request: Request, tag: str) -> Response:
        tags = panel.current()
        tags.handle(tag, parse(panel.DemoHandling, request.data).do)
        return Response(tags.look())


class DemoScenariosView(APIView):
    @public
    @extend_schema(
        summary="Have the demo's ambulances play a scenario",
        request=control_room.DemoScenario,
        responses=Done,
    )
    def post(self, request: Request) -> Response:
        control_room.current().play(parse(control_room.DemoScenario, request.data))
        return Response(Done())


class DemoStationView(APIView):
    @public
    @extend_schema(
        summary="Get a code for one of the demo's ambulances or hospitals",
        request=control_room.DemoRole,
        responses=control_room.DemoStation,
    )
    def post(self, request: Request) -> Response:
        return Response(control_room.current().admit(parse(control_room.DemoRole, request.data)))


class DemoCarsView(APIView):
    @public
    @extend_schema(
        summary="Have one more of the demo's cars raise an alert", request=None, responses=Done
    )
    def post(self, request: Request) -> Response:
        cars.current().crash()
        return Response(Done())


class DemoCuesView(APIView):
    @public
    @extend_schema(
        summary="Have a step of the demo's tour happen",
        request=cues.DemoCue,
        responses=cues.DemoCued,
    )
    def post(self, request: Request) -> Response:
        return Response(cues.current().give(parse(cues.DemoCue, request.data)))
