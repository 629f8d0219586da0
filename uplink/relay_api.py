"""What a scene's server calls at headquarters, beside the routes of events and images."""

from uuid import UUID

from drf_spectacular.utils import extend_schema
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from accounts.access import allow, caller_of
from accounts.roles import UPLINKS
from incidents import reach, writer
from incidents.models import Incident
from triage import pictures
from triage.api import uploaded_picture
from uplink import copies, headquarters, shapes
from webapi.bodies import parse, parse_form
from webapi.errors import Invalid
from webapi.shapes import Done


class OpenIncidentsView(APIView):
    @allow(UPLINKS)
    @extend_schema(summary="The incidents that a scene may join", responses=shapes.SharedIncidents)
    def get(self, request: Request) -> Response:
        newest = Incident.objects.filter(closed_at=None).order_by("-opened_at")
        listed = [copies.describe(incident) for incident in newest[: shapes.MOST_LISTED]]
        return Response(shapes.SharedIncidents(incidents=listed))


class ReportView(APIView):
    @allow(UPLINKS)
    @extend_schema(
        summary="Join or offer an incident, and report on the link",
        request=shapes.SceneReport,
        responses=shapes.Standing,
    )
    def put(self, request: Request, shared_id: UUID) -> Response:
        report = parse(shapes.SceneReport, request.data)
        return Response(headquarters.hear(caller_of(request), shared_id, report))

    @allow(UPLINKS)
    @extend_schema(summary="Leave an incident", responses=Done)
    def delete(self, request: Request, shared_id: UUID) -> Response:
        headquarters.forget(shared_id, caller_of(request).token_id)
        return Response(Done())


class PhotosView(APIView):
    parser_classes = [MultiPartParser]

    @allow(UPLINKS)
    @extend_schema(summary="The photos that have yet to arrive", responses=shapes.LackingPhotos)
    def get(self, request: Request, incident_id: UUID) -> Response:
        reach.check(caller_of(request), incident_id)
        ids = copies.photographed(incident_id, held=False).values_list("id", flat=True)
        return Response(shapes.LackingPhotos(ids=list(ids[: shapes.MOST_PHOTOS_LISTED])))

    @allow(UPLINKS)
    @extend_schema(
        summary="Deliver the photo of a relayed event",
        request=shapes.RelayedPhoto,
        responses=shapes.Stored,
    )
    def post(self, request: Request, incident_id: UUID) -> Response:
        reach.check(caller_of(request), incident_id)
        sent = parse_form(shapes.PhotoFields, request.data)
        try:
            kept = pictures.adopt(uploaded_picture(request).read(), sent.thumbnail)
        except pictures.UnusablePicture as error:
            raise Invalid(f"file: {error}") from error
        writer.write(lambda: copies.keep_photo(incident_id, sent.id, kept))
        return Response(shapes.Stored(id=sent.id))
