from typing import IO, cast
from uuid import UUID

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from accounts.access import Caller, allow, caller_of
from accounts.roles import READERS, RESPONDERS, UPLINKS
from incidents import access_log, reach
from incidents.api.incidents import IncidentChangeView, present
from incidents.models import Event
from triage import actions, pictures, shapes, tag_ids, victims
from triage.models import Photo
from triage.victim import Victim
from webapi.bodies import parse, parse_form
from webapi.errors import Invalid, NotFound, TooLarge
from webapi.lookup import one


def tag_in_path(text: str) -> str:
    try:
        return tag_ids.normalise(text)
    except ValueError as error:
        raise Invalid(f"tag: {error}") from error


def uploaded_picture(request: Request) -> IO[bytes]:
    if (file := request.FILES.get("file")) is None:
        raise Invalid("file: it is missing, or the upload was cut short")
    if file.size > pictures.MAX_BYTES:
        raise TooLarge(f"file: it is larger than {pictures.MAX_BYTES // 2**20} MiB")
    return cast(IO[bytes], file)


def read_victim(
    caller: Caller, incident_id: UUID, tag: str, action: access_log.Served = "victim"
) -> victims.State:
    """The victim with that tag, for a caller who is about to be given it."""
    if (victim := victims.by_tag(incident_id, tag)) is None:
        raise NotFound(f"This incident has no victim with the tag {tag}.")
    access_log.note(caller, incident_id, action, victim["id"])
    return victim


class IncidentView(IncidentChangeView):
    @allow(READERS)
    @extend_schema(summary="An incident and its counts", responses=shapes.IncidentSummary)
    def get(self, request: Request, incident_id: UUID) -> Response:
        incident = present(reach.incident(caller_of(request), incident_id))
        counts = victims.counts(incident_id)
        summary = shapes.IncidentSummary.of(incident, counts=counts, total=sum(counts.values()))
        return Response(summary)


class VictimsView(APIView):
    @allow(READERS)
    @extend_schema(summary="All victims of an incident", responses=shapes.Victims)
    def get(self, request: Request, incident_id: UUID) -> HttpResponse:
        # The cursor is read first: rows may then be newer than it, but never older.
        incident = reach.incident(caller_of(request), incident_id)
        listed = victims.listed_as_json(incident_id)
        access_log.note(caller_of(request), incident_id, "list")
        cursor = f'"seq":{incident.seq},"epoch":"{incident.epoch}"'.encode()
        return HttpResponse(b'{%s,"victims":%s}' % (cursor, listed), "application/json")


class VictimView(APIView):
    @allow(READERS)
    @extend_schema(summary="A victim, by any of its tags", responses=Victim)
    def get(self, request: Request, incident_id: UUID, tag: str) -> Response:
        reach.incident(caller_of(request), incident_id)
        return Response(read_victim(caller_of(request), incident_id, tag_in_path(tag)))

    @allow(RESPONDERS)
    @extend_schema(
        summary="Describe or triage a victim", request=shapes.VictimChange, responses=Victim
    )
    def patch(self, request: Request, incident_id: UUID, tag: str) -> Response:
        caller, tag = caller_of(request), tag_in_path(tag)
        reach.check(caller, incident_id)
        actions.change_victim(incident_id, tag, parse(shapes.VictimChange, request.data), caller)
        return Response(read_victim(caller, incident_id, tag))


class PhotosView(APIView):
    parser_classes = [MultiPartParser]

    @allow(RESPONDERS)
    @extend_schema(
        summary="Add a photo",
        request=shapes.PhotoUpload,
        responses={201: shapes.StoredPhoto, 200: shapes.StoredPhoto},
    )
    def post(self, request: Request, incident_id: UUID, tag: str) -> Response:
        caller, tag = caller_of(request), tag_in_path(tag)
        reach.incident(caller, incident_id)
        details = parse_form(shapes.PhotoDetails, request.data)
        id, is_new = actions.add_photo(incident_id, tag, uploaded_picture(request), details, caller)
        return Response(shapes.StoredPhoto(id=id), 201 if is_new else 200)


class PhotoView(APIView):
    size = "picture"

    @allow(READERS | UPLINKS)
    @extend_schema(summary="A photo", responses={(200, "image/jpeg"): OpenApiTypes.BINARY})
    def get(self, request: Request, image_id: UUID) -> HttpResponse:
        photo = one(Photo.objects.only("incident", self.size), id=image_id)
        reach.check(caller_of(request), photo.incident_id)
        if self.size == "thumbnail":
            # Every tablet fetches them all unasked, and a line for each would drown the log.
            access_log.note(caller_of(request), photo.incident_id, "thumbnails")
        else:
            taken = Event.objects.get(incident=photo.incident_id, id=image_id)
            access_log.note(caller_of(request), photo.incident_id, "photo", taken.victim)
        return HttpResponse(getattr(photo, self.size), content_type="image/jpeg")
