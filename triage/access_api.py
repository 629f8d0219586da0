"""The access log's route. It is here because a victim is found by any of its tags."""

from datetime import datetime
from typing import Annotated
from uuid import UUID

from django.db.models import Q
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from pydantic import Field
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from accounts.access import allow, caller_of
from accounts.roles import COMMANDERS, READERS, Role
from incidents import clock, reach, writer
from incidents.access_log import Action, Reported
from incidents.models import Access
from triage import victims
from triage.shapes import Tag
from webapi.bodies import parse, parse_form
from webapi.lookup import one
from webapi.queries import parameters_of
from webapi.shapes import Instant, Name, Shape

PAGE_SIZE = 100


class AccessLine(Shape):
    id: UUID
    at: datetime
    action: Action
    tag: str | None
    """Null: the whole incident."""
    person: str
    role: Role | None
    device: UUID
    relayed_by: str | None
    """Who was signed in when the device reported it, if another. `person` is then only claimed."""


class AccessPage(Shape):
    lines: list[AccessLine]
    next: UUID | None
    """The `before` of the next page."""
    people: list[str]
    """Everyone in this incident's log."""


class AccessQuery(Shape):
    tag: Tag | None = None
    """This victim, and reads of the whole incident."""
    person: Name | None = None
    before: UUID | None = None
    """The `next` of the page before."""


class DeviceRead(Shape):
    id: UUID
    at: Instant
    """By the server's clock, as far as the device knows it."""
    action: Reported
    tag: Tag | None = None
    person: Name


class DeviceReads(Shape):
    reads: Annotated[list[DeviceRead], Field(max_length=500)]


class ReadsTaken(Shape):
    taken: int


class AccessLogView(APIView):
    @allow(COMMANDERS)
    @extend_schema(
        summary="Who read or exported which identity, the newest first",
        parameters=parameters_of(AccessQuery),
        responses=AccessPage,
    )
    def get(self, request: Request, incident_id: UUID) -> Response:
        everything = reach.incident(caller_of(request), incident_id).accesses.all()
        query = parse_form(AccessQuery, request.query_params)
        found = everything.order_by("-at", "-row")
        if query.tag:
            found = found.filter(tag__in={"", *victims.family_of(incident_id, query.tag)})
        if query.person:
            found = found.filter(person=query.person)
        if query.before:
            last = one(everything, id=query.before)
            found = found.filter(Q(at__lt=last.at) | Q(at=last.at, row__lt=last.row))
        lines = [_present(access) for access in found[: PAGE_SIZE + 1]]
        people = everything.order_by("person").values_list("person", flat=True).distinct()
        next = lines[PAGE_SIZE - 1].id if len(lines) > PAGE_SIZE else None
        return Response(AccessPage(lines=lines[:PAGE_SIZE], next=next, people=list(people)))

    @allow(READERS)
    @extend_schema(
        summary="Report what was read from a device's own copy",
        request=DeviceReads,
        responses=ReadsTaken,
    )
    def post(self, request: Request, incident_id: UUID) -> Response:
        caller = caller_of(request)
        incident = reach.incident(caller, incident_id)
        reads = parse(DeviceReads, request.data).reads
        times = clock.never_future([read.at for read in reads], timezone.now())
        rows = [
            Access(
                id=read.id,
                incident=incident,
                at=at,
                action=read.action,
                tag=read.tag or "",
                person=read.person,
                role=caller.role if read.person == caller.name else "",
                device=caller.token_id,
                relayed_by="" if read.person == caller.name else caller.name,
            )
            for read, at in zip(reads, times, strict=True)
        ]
        writer.write(lambda: Access.objects.bulk_create(rows, ignore_conflicts=True))
        return Response(ReadsTaken(taken=len(rows)))


def _present(access: Access) -> AccessLine:
    blanks = {name: getattr(access, name) or None for name in ("tag", "role", "relayed_by")}
    return AccessLine.of(access, **blanks)
