from uuid import UUID

from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from accounts import cookies
from accounts.access import allow, caller_of, public
from accounts.models import User
from accounts.roles import ADMINS, OFFICERS, SIGNED_IN
from accounts.shapes import Session
from incidents import clock
from transport import postings, shapes
from transport.models import Hospital, Posting, Vehicle
from webapi.bodies import parse
from webapi.lookup import one
from webapi.shapes import Done


def station_in(
    hospital_id: UUID | None = None, vehicle_id: UUID | None = None
) -> Hospital | Vehicle:
    if hospital_id:
        return one(Hospital.objects.filter(retired=False), id=hospital_id)
    return one(Vehicle.objects.filter(retired=False), id=vehicle_id)


class StationCodeView(APIView):
    @allow(OFFICERS)
    @extend_schema(
        summary="Make a code by which its people sign in, ending the old",
        request=None,
        responses={201: shapes.StationCode},
    )
    def post(self, request: Request, **route: UUID) -> Response:
        return Response(postings.invite(station_in(**route)), 201)

    @allow(OFFICERS)
    @extend_schema(summary="End the code, and sign out all who used one", responses=Done)
    def delete(self, request: Request, **route: UUID) -> Response:
        postings.dismiss(station_in(**route))
        return Response(Done())


class StationView(APIView):
    @allow(SIGNED_IN)
    @extend_schema(summary="The caller's own hospital or vehicle", responses=shapes.Station)
    def get(self, request: Request) -> Response:
        return Response(postings.station_of(caller_of(request)))

    @public
    @extend_schema(
        summary="Sign in by a hospital's or a vehicle's code",
        request=shapes.StationJoin,
        responses={201: shapes.StationJoined},
    )
    def post(self, request: Request) -> Response:
        code = parse(shapes.StationJoin, request.data).code
        token, secret, station = postings.join(code, request.META["REMOTE_ADDR"])
        joined = shapes.StationJoined(
            session=Session.of(token.user, device=token.id), station=station
        )
        return cookies.hand_over(request, Response(joined, 201), secret)


class ClockView(APIView):
    @allow(postings.CREWS | postings.WARDS)
    @extend_schema(
        summary="Compare a device's clock with the server's",
        request=shapes.ClockQuestion,
        responses=shapes.ClockReading,
    )
    def post(self, request: Request) -> Response:
        now = timezone.now()
        offset = clock.offset_of(parse(shapes.ClockQuestion, request.data).sent_at, now)
        return Response(shapes.ClockReading(now=now, clock_offset_s=offset.total_seconds()))


class PostingView(APIView):
    @allow(ADMINS)
    @extend_schema(summary="An account's hospital or vehicle", responses=shapes.Station)
    def get(self, request: Request, account_id: UUID) -> Response:
        posting = Posting.objects.filter(user=one(User.objects.all(), id=account_id)).first()
        return Response(shapes.Station.of(posting) if posting else shapes.Station())

    @allow(ADMINS)
    @extend_schema(
        summary="Tie an account to a hospital or vehicle",
        request=shapes.Station,
        responses=shapes.Station,
    )
    def put(self, request: Request, account_id: UUID) -> Response:
        station = parse(shapes.Station, request.data)
        postings.post(one(User.objects.all(), id=account_id), station)
        return Response(station)
