from typing import IO, Any
from uuid import UUID

from drf_spectacular.utils import extend_schema
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from accounts.access import allow, caller_of
from accounts.roles import COMMANDERS, OFFICERS
from exchange import files
from exchange.sheets.fleet import Stations
from exchange.sheets.shapes import ImportOptions, ImportReport, ImportUpload
from incidents import reach
from webapi.bodies import parse_form
from webapi.errors import Invalid

_SHAPES: dict[str, Any] = {"request": ImportUpload, "responses": ImportReport}


class VictimImportView(APIView):
    parser_classes = [MultiPartParser]

    @allow(OFFICERS)
    @extend_schema(summary="Import victims from CSV, XLSX or EDXL-TEP", **_SHAPES)
    def post(self, request: Request, incident_id: UUID) -> Response:
        caller = caller_of(request)
        incident = reach.incident(caller, incident_id)
        return Response(files.import_victims(incident, *_upload(request), caller))


class StationImportView(APIView):
    parser_classes = [MultiPartParser]
    subject: Stations = "hospitals"

    @allow(COMMANDERS)
    @extend_schema(summary="Register many from CSV or XLSX", **_SHAPES)
    def post(self, request: Request) -> Response:
        return Response(files.import_stations(self.subject, *_upload(request)))


def _upload(request: Request) -> tuple[bytes, ImportOptions]:
    options = parse_form(ImportOptions, request.data)
    file: IO[bytes] | None = request.FILES.get("file")
    if file is None:
        raise Invalid("file: it is missing, or the upload was cut short")
    return file.read(files.MOST_BYTES + 1), options
