from uuid import UUID

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from accounts.access import allow, caller_of
from alerts import systems
from alerts.models import DataRequest, Parcel
from alerts.parcels import copies, parties, relay, shapes
from alerts.systems import SYSTEMS
from webapi.bodies import parse, parse_form
from webapi.lookup import one
from webapi.shapes import Done

BYTES = "application/octet-stream"


def present_request(asked: DataRequest) -> shapes.DataRequestInfo:
    asker = parties.present(asked.asker)
    return shapes.DataRequestInfo.of(asked, isan=asked.alert.text, asker=asker)


def present_parcel(parcel: Parcel) -> shapes.ParcelInfo:
    sender = parties.present(parcel.alert.system, parcel.keys)
    return shapes.ParcelInfo.of(parcel, isan=parcel.alert.text, sender=sender)


def attachment(name: str, content: bytes) -> HttpResponse:
    """Whatever a system has put into it, no browser shows or runs it as our page."""
    headers = {
        "Content-Disposition": f'attachment; filename="{name}"',
        "X-Content-Type-Options": "nosniff",
        "Content-Security-Policy": "sandbox; default-src 'none'",
    }
    return HttpResponse(content, BYTES, headers=headers)


class KeysView(APIView):
    @allow(SYSTEMS)
    @extend_schema(
        summary="Publish a system's public keys", request=shapes.SystemKeys, responses=shapes.Party
    )
    def put(self, request: Request) -> Response:
        system = systems.of(caller_of(request))
        parties.publish(system, parse(shapes.SystemKeys, request.data))
        return Response(parties.present(system))


class PartiesView(APIView):
    @allow(SYSTEMS)
    @extend_schema(summary="Who may be sent data about one's own alert", responses=shapes.Parties)
    def get(self, request: Request, alert_id: UUID) -> Response:
        own = systems.of(caller_of(request)).alerts.all()
        return Response(parties.listed(one(own, id=alert_id)))


class RequestsView(APIView):
    @allow(SYSTEMS)
    @extend_schema(summary="What an alerting system is asked for", responses=shapes.DataRequests)
    def get(self, request: Request) -> Response:
        found = relay.unanswered(systems.of(caller_of(request)))
        return Response(shapes.DataRequests(requests=[present_request(r) for r in found]))

    @allow(SYSTEMS)
    @extend_schema(
        summary="Ask for data about an accepted alert. The answer comes as a parcel",
        request=shapes.NewDataRequest,
        responses={200: shapes.DataRequestInfo, 201: shapes.DataRequestInfo},
    )
    def post(self, request: Request) -> Response:
        system = systems.of(caller_of(request))
        asked, is_new = relay.ask(system, parse(shapes.NewDataRequest, request.data))
        return Response(present_request(asked), 201 if is_new else 200)


class ParcelsView(APIView):
    @allow(SYSTEMS)
    @extend_schema(summary="The parcels that wait for a system", responses=shapes.Parcels)
    def get(self, request: Request) -> Response:
        found = relay.waiting(systems.of(caller_of(request)))
        return Response(shapes.Parcels(parcels=[present_parcel(parcel) for parcel in found]))

    @allow(SYSTEMS)
    @extend_schema(
        summary="Send a sealed file to a party of one's own alert",
        request=shapes.NewParcel,
        responses={200: shapes.ParcelInfo, 201: shapes.ParcelInfo},
    )
    def post(self, request: Request) -> Response:
        system = systems.of(caller_of(request))
        parcel, is_new = relay.send(system, parse(shapes.NewParcel, request.data))
        return Response(present_parcel(parcel), 201 if is_new else 200)


class ParcelView(APIView):
    @allow(SYSTEMS)
    @extend_schema(summary="A parcel's envelope", responses={(200, BYTES): OpenApiTypes.BINARY})
    def get(self, request: Request, parcel_id: UUID) -> HttpResponse:
        content = relay.fetch(systems.of(caller_of(request)), parcel_id)
        return attachment(f"{parcel_id}.parcel", content)

    @allow(SYSTEMS)
    @extend_schema(summary="The recipient has it, so the server may forget it", responses=Done)
    def delete(self, request: Request, parcel_id: UUID) -> Response:
        relay.discard(systems.of(caller_of(request)), parcel_id)
        return Response(Done())


class FilesView(APIView):
    @allow(copies.VIEWERS)
    @extend_schema(
        summary="Files that alerts brought. A crew or hospital sees those of its missions",
        parameters=[OpenApiParameter(name, UUID) for name in shapes.AlertFileSearch.model_fields],
        responses=shapes.AlertFiles,
    )
    def get(self, request: Request) -> Response:
        search = parse_form(shapes.AlertFileSearch, request.query_params)
        return Response(copies.listed(caller_of(request), search))


class FileView(APIView):
    @allow(copies.VIEWERS)
    @extend_schema(summary="Download such a file", responses={(200, BYTES): OpenApiTypes.BINARY})
    def get(self, request: Request, file_id: UUID) -> HttpResponse:
        return attachment(*copies.read(caller_of(request), file_id))
