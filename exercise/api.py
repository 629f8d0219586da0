"""The demo's virtual tags. They are as open as the rest of the demo, and exist nowhere else."""

from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from accounts.access import public
from exercise import panel
from webapi.bodies import parse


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
