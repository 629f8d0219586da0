from contextlib import suppress
from uuid import UUID

from django.db import OperationalError
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from accounts.access import allow, caller_of
from accounts.roles import COMMANDERS, OFFICERS
from alerts import inbox, offers, shapes, systems
from alerts.models import System
from alerts.systems import SYSTEMS
from transport import registry
from transport.shapes import HospitalChange
from webapi.bodies import parse
from webapi.errors import Invalid
from webapi.lookup import one
from webapi.shapes import Done


def present(system: System) -> shapes.SystemInfo:
    now = timezone.now()
    return shapes.SystemInfo.of(
        system,
        status=system.status(now),
        listening=system.is_listening(now),
        oscore=hasattr(system, "car_key"),
    )


def with_secrets(system: System, secrets: systems.Secrets) -> Response:
    return Response(shapes.RegisteredSystem.of(present(system), **secrets._asdict()), 201)


class SystemsView(APIView):
    @allow(OFFICERS)
    @extend_schema(summary="All registered systems", responses=shapes.Systems)
    def get(self, request: Request) -> Response:
        listed = systems.registered().select_related("car_key").order_by("kind", "name")
        return Response(shapes.Systems(systems=[present(system) for system in listed]))

    @allow(COMMANDERS)
    @extend_schema(
        summary="Register an alerting, responding or curing system",
        request=shapes.NewSystem,
        responses={201: shapes.RegisteredSystem},
    )
    def post(self, request: Request) -> Response:
        return with_secrets(*systems.register(parse(shapes.NewSystem, request.data)))


class SystemView(APIView):
    @allow(OFFICERS)
    @extend_schema(summary="A system", responses=shapes.SystemInfo)
    def get(self, request: Request, system_id: UUID) -> Response:
        return Response(present(one(systems.registered(), id=system_id)))

    @allow(COMMANDERS)
    @extend_schema(
        summary="Change or block a system", request=shapes.SystemChange, responses=shapes.SystemInfo
    )
    def patch(self, request: Request, system_id: UUID) -> Response:
        system = one(systems.registered(), id=system_id)
        return Response(
            present(systems.change(system.id, parse(shapes.SystemChange, request.data)))
        )

    @allow(COMMANDERS)
    @extend_schema(summary="Retire a system. Its alerts stay", responses=Done)
    def delete(self, request: Request, system_id: UUID) -> Response:
        systems.retire(one(systems.registered(), id=system_id))
        return Response(Done())


class SecretsView(APIView):
    @allow(COMMANDERS)
    @extend_schema(
        summary="Give a system new secrets, ending the old",
        request=None,
        responses={201: shapes.RegisteredSystem},
    )
    def post(self, request: Request, system_id: UUID) -> Response:
        system = one(systems.registered(), id=system_id)
        return with_secrets(system, systems.renew_secrets(system))


class KeepAliveView(APIView):
    @allow(SYSTEMS)
    @extend_schema(
        summary="A system says that it is there",
        request=shapes.KeepAlive,
        responses=shapes.SystemInfo,
    )
    def post(self, request: Request) -> Response:
        system = systems.of(caller_of(request))
        if capacity := parse(shapes.KeepAlive, request.data).capacity:
            if system.hospital_id is None:
                raise Invalid("capacity: this system speaks for no hospital")
            registry.change_hospital(system.hospital_id, HospitalChange(capacity=capacity))
        systems.keep_alive(system)
        return Response(present(system))


class InboxView(APIView):
    @allow(SYSTEMS)
    @extend_schema(
        summary="The alerts offered to a system. Fetching is a keep-alive", responses=shapes.Inbox
    )
    def get(self, request: Request) -> Response:
        system = systems.of(caller_of(request))
        with suppress(OperationalError):  # On a full disk the inbox can still be read.
            systems.keep_alive(system, listening=True)
        return Response(inbox.offered_to(system))


class OfferView(APIView):
    @allow(SYSTEMS)
    @extend_schema(
        summary="Accept or decline an alert", request=shapes.Answer, responses=shapes.Offered
    )
    def put(self, request: Request, offer_id: UUID) -> Response:
        system, answer = systems.of(caller_of(request)), parse(shapes.Answer, request.data)
        return Response(inbox.present_offer(offers.answer(system, offer_id, answer.accepted)))
