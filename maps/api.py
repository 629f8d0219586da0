from uuid import UUID

from django.core.files.uploadedfile import UploadedFile
from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from accounts.access import allow, caller_of
from accounts.roles import ADMINS, OFFICERS, READERS, SIGNED_IN, Role
from maps import actions, addresses, closures, routing, shapes, store, tiles
from maps.geometry import Point
from maps.importing import uploads
from maps.models import Closure
from webapi.bodies import parse, parse_form
from webapi.errors import Invalid, NotFound, TooLarge
from webapi.lookup import one
from webapi.queries import parameters_of
from webapi.shapes import Done

VECTOR_TILE = "application/vnd.mapbox-vector-tile"
# A tile's address holds the map's version, so what it gives never changes.
FOREVER = "private, max-age=31536000, immutable"


def file_in(request: Request) -> UploadedFile:
    file: UploadedFile | None = request.FILES.get("file")
    if file is None:
        raise Invalid("file: it is missing, or the upload was cut short")
    return file


class MapView(APIView):
    @allow(SIGNED_IN)
    @extend_schema(summary="The imported map, if there is one", responses=shapes.MapState)
    def get(self, request: Request) -> Response:
        held = store.current()
        info = held.info.model_copy(update={"routing": routing.can_use(held)}) if held else None
        return Response(shapes.MapState(map=info))


class ImportView(APIView):
    parser_classes = [MultiPartParser]

    @allow(ADMINS)
    @extend_schema(
        summary="How far the last uploaded map has got", responses=shapes.LatestMapImport
    )
    def get(self, request: Request) -> Response:
        return Response(shapes.LatestMapImport(upload=uploads.latest()))

    @allow(ADMINS)
    @extend_schema(
        summary="Send a map, or a piece of one. The last piece starts its import",
        request=shapes.MapUpload,
        responses=shapes.MapImport,
    )
    def post(self, request: Request) -> Response:
        piece, file = parse_form(shapes.MapPiece, request.POST.dict()), file_in(request)
        if (file.size or 0) > shapes.MOST_PIECE_BYTES:
            raise TooLarge(f"file: a piece has at most {shapes.MOST_PIECE_BYTES // 2**20} MiB")
        return Response(uploads.receive(piece, file.name or "", file.read()))


class TileView(APIView):
    @allow(SIGNED_IN)
    @extend_schema(
        summary="A tile of the base map",
        responses={(200, VECTOR_TILE): OpenApiTypes.BINARY, 204: None},
    )
    def get(self, request: Request, version: str, z: int, x: int, y: int) -> HttpResponse:
        gone = NotFound("This server has no map of that version. GET /map names the present one.")
        if not (held := store.current()) or held.info.version != version:
            raise gone
        try:
            tile = tiles.read(held.folder / store.TILES, z, x, y)
        except FileNotFoundError as error:  # An import has just replaced it.
            raise gone from error
        headers = {"Cache-Control": FOREVER}
        if tile is None:
            return HttpResponse(status=204, headers=headers)
        if tile.gzipped:
            headers["Content-Encoding"] = "gzip"
        kind = held.info.tile_type
        media_type = VECTOR_TILE if kind == "mvt" else f"image/{kind}"
        return HttpResponse(tile.content, media_type, headers=headers)


class AddressesView(APIView):
    @allow(SIGNED_IN)
    @extend_schema(
        summary="Search addresses, streets and named places",
        parameters=parameters_of(shapes.AddressQuery),
        responses=shapes.AddressMatches,
    )
    def get(self, request: Request) -> Response:
        query = parse_form(shapes.AddressQuery, request.query_params)
        near = None if query.lat is None or query.lon is None else Point(query.lat, query.lon)
        return Response(shapes.AddressMatches(matches=addresses.search(query.q, near)))


class HospitalsView(APIView):
    @allow(OFFICERS)
    @extend_schema(summary="The hospitals that the map knows", responses=shapes.MapHospitals)
    def get(self, request: Request) -> Response:
        return Response(shapes.MapHospitals(hospitals=addresses.hospitals()))


class ClosuresView(APIView):
    @allow(READERS | {Role.CREW, Role.HOSPITAL})
    @extend_schema(
        summary="The road closures that have not ended",
        parameters=[OpenApiParameter("exercise", bool, description="Those of exercises too.")],
        responses=shapes.Closures,
    )
    def get(self, request: Request) -> Response:
        world = parse_form(shapes.ClosureWorld, request.query_params)
        return Response(shapes.Closures(closures=closures.listed(world.exercise)))

    @allow(OFFICERS)
    @extend_schema(
        summary="Close the road at a point, along or across a line, or within a polygon",
        request=shapes.NewClosure,
        responses={201: shapes.ClosureInfo},
    )
    def post(self, request: Request) -> Response:
        closure = actions.close(parse(shapes.NewClosure, request.data), caller_of(request).name)
        return Response(closures.info(closure, store.current()), 201)


class ClosureView(APIView):
    @allow(OFFICERS)
    @extend_schema(summary="Open the road again", responses=Done)
    def delete(self, request: Request, closure_id: UUID) -> Response:
        actions.reopen(one(Closure.objects.all(), id=closure_id))
        return Response(Done())


class RoadworksView(APIView):
    parser_classes = [MultiPartParser]

    @allow(OFFICERS)
    @extend_schema(
        summary="Close roads from a GeoJSON file",
        request=shapes.RoadworksUpload,
        responses=shapes.RoadworksReport,
    )
    def post(self, request: Request) -> Response:
        world = parse_form(shapes.ClosureWorld, request.query_params.dict() | request.POST.dict())
        content = file_in(request).read(shapes.MOST_ROADWORKS_BYTES + 1)
        return Response(actions.import_roadworks(content, world.exercise, caller_of(request).name))
