from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from accounts.access import allow, caller_of
from accounts.roles import OFFICERS
from incidents.models import Restoration
from tags import actions, shapes
from tags.models import PrintRun
from webapi.bodies import parse


class PrintRunsView(APIView):
    @allow(OFFICERS)
    @extend_schema(summary="The IDs printed so far, the newest first", responses=shapes.PrintRuns)
    def get(self, request: Request) -> Response:
        runs = [shapes.PrintRunInfo.of(run) for run in PrintRun.objects.order_by("-id")]
        return Response(shapes.PrintRuns(runs=runs, restored=Restoration.objects.exists()))

    @allow(OFFICERS)
    @extend_schema(
        summary="Make a PDF of tags with IDs that were never printed",
        request=shapes.PrintOrder,
        responses={(201, "application/pdf"): OpenApiTypes.BINARY},
    )
    def post(self, request: Request) -> HttpResponse:
        order = parse(shapes.PrintOrder, request.data)
        run, pdf = actions.print_tags(order, caller_of(request).name)
        disposition = f'attachment; filename="{run.file_name()}"'
        return HttpResponse(
            pdf, "application/pdf", status=201, headers={"Content-Disposition": disposition}
        )
