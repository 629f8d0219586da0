from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from accounts.access import allow, caller_of
from accounts.roles import COMMANDERS, READERS
from triage.guided import library, shapes
from triage.guided.interpreter import Ask, assess
from triage.guided.protocol import Protocol
from triage.guided.reading import MAX_BYTES
from webapi.bodies import parse
from webapi.errors import Invalid


def info(held: library.Held) -> shapes.ProtocolInfo:
    return shapes.ProtocolInfo.of(held.protocol, added_by=held.added_by)


def uploaded(request: Request) -> bytes:
    if (file := request.FILES.get("file")) is None:
        raise Invalid("file: it is missing, or the upload was cut short")
    return bytes(file.read(MAX_BYTES + 1))


class ProtocolsView(APIView):
    parser_classes = [MultiPartParser]

    @allow(READERS)
    @extend_schema(summary="The highest version of each protocol", responses=shapes.Protocols)
    def get(self, request: Request) -> Response:
        return Response(shapes.Protocols(protocols=[info(held) for held in library.current()]))

    @allow(COMMANDERS)
    @extend_schema(
        summary="Add a protocol file, or a higher version of one",
        request=shapes.ProtocolUpload,
        responses={201: shapes.ProtocolInfo},
    )
    def post(self, request: Request) -> Response:
        return Response(info(library.add(uploaded(request), caller_of(request).name)), 201)


class CheckView(APIView):
    parser_classes = [MultiPartParser]

    @allow(COMMANDERS)
    @extend_schema(
        summary="Check a protocol file without adding it",
        request=shapes.ProtocolUpload,
        responses=Protocol,
    )
    def post(self, request: Request) -> Response:
        return Response(library.check(uploaded(request)).protocol)


class FileView(APIView):
    @allow(READERS)
    @extend_schema(
        summary="A protocol's file", responses={(200, "application/toml"): OpenApiTypes.STR}
    )
    def get(self, request: Request, name: str) -> HttpResponse:
        protocol, text, _ = library.named(name)
        headers = {"Content-Disposition": f'attachment; filename="{protocol.name}.toml"'}
        return HttpResponse(text, "application/toml; charset=utf-8", headers=headers)

    @allow(COMMANDERS)
    @extend_schema(summary="Stop offering an added protocol", responses=shapes.ProtocolInfo)
    def delete(self, request: Request, name: str) -> Response:
        return Response(info(library.remove(name)))


class AssessView(APIView):
    @allow(READERS)
    @extend_schema(
        summary="A protocol's proposal, or the next finding that it needs",
        request=shapes.Examination,
        responses=shapes.Assessment,
    )
    def post(self, request: Request, name: str) -> Response:
        examination = parse(shapes.Examination, request.data)
        protocol = library.named(name, examination.version).protocol
        outcome = assess(protocol, examination.findings_for(protocol))
        said = {"ask": outcome.finding} if isinstance(outcome, Ask) else {"category": outcome}
        return Response({**said, "version": protocol.version})
