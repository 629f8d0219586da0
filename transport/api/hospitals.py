from uuid import UUID

from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from accounts.access import allow, caller_of
from accounts.roles import COMMANDERS, OVERSEERS
from transport import admissions, beds, boards, postings, registry, shapes
from transport.models import Hospital
from transport.postings import WARDS
from webapi.bodies import parse
from webapi.shapes import Done


def reach(request: Request, hospital_id: UUID) -> Hospital:
    return postings.reach(caller_of(request), Hospital, hospital_id)


class HospitalsView(APIView):
    @allow(OVERSEERS)
    @extend_schema(summary="All hospitals, and their room", responses=shapes.Hospitals)
    def get(self, request: Request) -> Response:
        hospitals = list(Hospital.objects.filter(retired=False).order_by("name"))
        return Response(shapes.Hospitals(hospitals=beds.present(hospitals)))

    @allow(COMMANDERS)
    @extend_schema(
        summary="Register a hospital",
        request=shapes.NewHospital,
        responses={201: shapes.HospitalInfo},
    )
    def post(self, request: Request) -> Response:
        hospital = registry.add_hospital(parse(shapes.NewHospital, request.data))
        return Response(beds.present([hospital])[0], 201)


class HospitalView(APIView):
    @allow(OVERSEERS | WARDS)
    @extend_schema(summary="A hospital, and its room", responses=shapes.HospitalInfo)
    def get(self, request: Request, hospital_id: UUID) -> Response:
        return Response(beds.present([reach(request, hospital_id)])[0])

    @allow(WARDS)
    @extend_schema(
        summary="State a hospital's capacity, or change it",
        request=shapes.HospitalChange,
        responses=shapes.HospitalInfo,
    )
    def patch(self, request: Request, hospital_id: UUID) -> Response:
        hospital, change = reach(request, hospital_id), parse(shapes.HospitalChange, request.data)
        if change.model_fields_set - {"capacity", "specialities"}:
            caller_of(request).require(COMMANDERS)
        return Response(beds.present([registry.change_hospital(hospital.id, change)])[0])

    @allow(COMMANDERS)
    @extend_schema(summary="Retire a hospital", responses=Done)
    def delete(self, request: Request, hospital_id: UUID) -> Response:
        registry.retire(reach(request, hospital_id))
        return Response(Done())


class HospitalBoardView(APIView):
    @allow(WARDS)
    @extend_schema(summary="Who is coming, and who has arrived", responses=shapes.StationBoard)
    def get(self, request: Request, hospital_id: UUID) -> Response:
        return Response(boards.StationReader(caller_of(request), hospital_id).hospital())


class AcknowledgementsView(APIView):
    @allow(WARDS)
    @extend_schema(
        summary="Say that the hospital expects these patients",
        request=shapes.Acknowledgement,
        responses=Done,
    )
    def post(self, request: Request, hospital_id: UUID) -> Response:
        hospital = reach(request, hospital_id)
        announced = parse(shapes.Acknowledgement, request.data).patients
        admissions.acknowledge(hospital, announced, caller_of(request))
        return Response(Done())


class AdmissionsView(APIView):
    @allow(WARDS)
    @extend_schema(
        summary="Admit any tag that is at the door, or a walk-in",
        request=shapes.NewAdmission,
        responses={200: shapes.AdmissionInfo, 201: shapes.AdmissionInfo},
    )
    def post(self, request: Request, hospital_id: UUID) -> Response:
        hospital = reach(request, hospital_id)
        new = parse(shapes.NewAdmission, request.data)
        admission, is_new = admissions.admit(hospital, new, caller_of(request))
        return Response(shapes.AdmissionInfo.of(admission), 201 if is_new else 200)


class AdmissionView(APIView):
    @allow(WARDS)
    @extend_schema(summary="Undo an admission", responses=Done)
    def delete(self, request: Request, hospital_id: UUID, admission_id: UUID) -> Response:
        admissions.undo(reach(request, hospital_id), admission_id, caller_of(request))
        return Response(Done())
