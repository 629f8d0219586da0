from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from pydantic import RootModel
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from accounts.access import allow
from accounts.roles import SIGNED_IN
from alerts.services import actions, shapes
from webapi.bodies import parse

JPEG = "image/jpeg"


class IsanFields(RootModel[shapes.IsanValues | shapes.IsanParts]):
    """Either what an ISAN means, or its fourteen parts."""


class ParseView(APIView):
    @allow(SIGNED_IN)
    @extend_schema(
        summary="What an ISAN means", request=shapes.GivenIsan, responses=shapes.IsanMeaning
    )
    def post(self, request: Request) -> Response:
        return Response(actions.explain(parse(shapes.GivenIsan, request.data)))


class GenerateView(APIView):
    @allow(SIGNED_IN)
    @extend_schema(
        summary="Make an ISAN. It raises no alert", request=IsanFields, responses=shapes.IsanResult
    )
    def post(self, request: Request) -> Response:
        return Response(actions.generate(request.data))


class ConvertView(APIView):
    @allow(SIGNED_IN)
    @extend_schema(
        summary="An ISAN in other formats",
        request=shapes.IsanConversion,
        responses=shapes.IsanResult,
    )
    def post(self, request: Request) -> Response:
        return Response(actions.convert(parse(shapes.IsanConversion, request.data)))


class CompareView(APIView):
    @allow(SIGNED_IN)
    @extend_schema(
        summary="Whether two ISANs may be about one event",
        request=shapes.IsanPair,
        responses=shapes.IsanComparison,
    )
    def post(self, request: Request) -> Response:
        return Response(actions.compare(parse(shapes.IsanPair, request.data)))


class MapView(APIView):
    @allow(SIGNED_IN)
    @extend_schema(
        summary="An ISAN's point and circle on the map",
        request=shapes.GivenIsan,
        responses={(200, JPEG): OpenApiTypes.BINARY},
    )
    def post(self, request: Request) -> HttpResponse:
        return HttpResponse(actions.draw(parse(shapes.GivenIsan, request.data)), JPEG)
