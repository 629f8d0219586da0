from datetime import timedelta
from functools import partial
from uuid import UUID

from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from accounts.access import allow, caller_of
from accounts.roles import COMMANDERS, OFFICERS, OVERSEERS
from incidents import writer
from maps.geometry import Point
from transport import boards, postings, registry, shapes, steps
from transport.models import Vehicle
from transport.positions import rescuetrack, tracking
from transport.positions.fixes import Fix
from transport.postings import CREWS
from webapi.bodies import parse
from webapi.shapes import Done


def reach(request: Request, vehicle_id: UUID) -> Vehicle:
    return postings.reach(caller_of(request), Vehicle, vehicle_id)


def present(vehicle: Vehicle) -> shapes.VehicleInfo:
    return boards.present_vehicles([vehicle])[0]


class VehiclesView(APIView):
    @allow(OVERSEERS)
    @extend_schema(summary="All vehicles", responses=shapes.Vehicles)
    def get(self, request: Request) -> Response:
        vehicles = boards.present_vehicles(Vehicle.objects.filter(retired=False))
        return Response(shapes.Vehicles(vehicles=vehicles))

    @allow(COMMANDERS)
    @extend_schema(
        summary="Register a vehicle",
        request=shapes.NewVehicle,
        responses={201: shapes.TrackedVehicle},
    )
    def post(self, request: Request) -> Response:
        vehicle, tracker_id = registry.add_vehicle(parse(shapes.NewVehicle, request.data))
        return Response(shapes.TrackedVehicle.of(present(vehicle), tracker_id=tracker_id), 201)


class VehicleView(APIView):
    @allow(OVERSEERS | CREWS)
    @extend_schema(summary="A vehicle", responses=shapes.VehicleInfo)
    def get(self, request: Request, vehicle_id: UUID) -> Response:
        return Response(present(reach(request, vehicle_id)))

    @allow(CREWS)
    @extend_schema(
        summary="Set a vehicle's status, or change it",
        request=shapes.VehicleChange,
        responses=shapes.VehicleInfo,
    )
    def patch(self, request: Request, vehicle_id: UUID) -> Response:
        vehicle, change = reach(request, vehicle_id), parse(shapes.VehicleChange, request.data)
        if change.model_fields_set - {"status"}:
            caller_of(request).require(COMMANDERS)
        registry.change_vehicle(vehicle.id, change, caller_of(request))
        return Response(present(reach(request, vehicle_id)))

    @allow(COMMANDERS)
    @extend_schema(summary="Retire a vehicle", responses=Done)
    def delete(self, request: Request, vehicle_id: UUID) -> Response:
        registry.retire(reach(request, vehicle_id))
        return Response(Done())


class TrackerView(APIView):
    @allow(COMMANDERS)
    @extend_schema(
        summary="Give a vehicle a new tracker id, ending the old",
        request=None,
        responses={201: shapes.TrackedVehicle},
    )
    def post(self, request: Request, vehicle_id: UUID) -> Response:
        vehicle = reach(request, vehicle_id)
        tracker_id = registry.renew_tracker(vehicle)
        return Response(shapes.TrackedVehicle.of(present(vehicle), tracker_id=tracker_id), 201)


class PositionView(APIView):
    @allow(CREWS)
    @extend_schema(
        summary="Say where a vehicle is", request=shapes.Position, responses=shapes.Tracked
    )
    def put(self, request: Request, vehicle_id: UUID) -> Response:
        vehicle, said = reach(request, vehicle_id), parse(shapes.Position, request.data)
        at = timezone.now() - timedelta(seconds=said.age_s)
        fix = Fix(Point(said.lat, said.lon), at, said.speed, said.bearing, said.accuracy_m)
        return Response(writer.write(partial(tracking.take, vehicle.id, fix)))


class CrewBoardView(APIView):
    @allow(CREWS)
    @extend_schema(summary="A crew's mission and victims", responses=shapes.CrewBoard)
    def get(self, request: Request, vehicle_id: UUID) -> Response:
        return Response(boards.StationReader(caller_of(request), vehicle_id).crew())


class StepsView(APIView):
    @allow(CREWS)
    @extend_schema(
        summary="Send what a crew has done. The answer comes once it is on disk",
        request=shapes.Steps,
        responses=shapes.StepReceipt,
    )
    def post(self, request: Request, vehicle_id: UUID) -> Response:
        vehicle, batch = reach(request, vehicle_id), parse(shapes.Steps, request.data)
        results = steps.take(vehicle.id, batch, caller_of(request))
        return Response(shapes.StepReceipt(results=results))


class RescuetrackView(APIView):
    @allow(OFFICERS)
    @extend_schema(
        summary="Whether positions come from Rescuetrack", responses=rescuetrack.RescuetrackStatus
    )
    def get(self, request: Request) -> Response:
        return Response(rescuetrack.status())
