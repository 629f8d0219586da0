from uuid import UUID

from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from accounts.access import allow, caller_of
from accounts.roles import READERS, RESPONDERS, UPLINKS
from incidents import access_log, journal, reach, relaying, shapes, writer
from incidents.batches import Delivery
from webapi.bodies import parse_form
from webapi.queries import parameters_of

PAGE_SIZE = 1000


class EventsView(APIView):
    @allow(READERS | UPLINKS)
    @extend_schema(
        summary="Read the journal from a cursor",
        parameters=parameters_of(shapes.PageCursor),
        responses=shapes.JournalPage,
    )
    def get(self, request: Request, incident_id: UUID) -> Response:
        incident = reach.incident(caller_of(request), incident_id)
        asked = parse_form(shapes.PageCursor, request.query_params)
        after, limit = asked.after or 0, min(asked.limit or PAGE_SIZE, PAGE_SIZE)
        events = journal.read(incident.id, after=after, up_to=incident.seq, limit=limit)
        if events:
            access_log.note(caller_of(request), incident.id, "journal")
        seq = events[-1].seq if events else incident.seq
        return Response(
            shapes.JournalPage(
                events=events, seq=seq, epoch=incident.epoch, more=seq < incident.seq
            )
        )

    @allow(RESPONDERS | UPLINKS)
    @extend_schema(
        summary="Send events. The answer comes once they are on disk",
        request=shapes.Batch,
        responses=shapes.Receipt,
    )
    def post(self, request: Request, incident_id: UUID) -> Response:
        caller = caller_of(request)
        reach.check(caller, incident_id)
        batch = (caller, incident_id, request.data, timezone.now())
        job = relaying.prepare(*batch) if caller.role in UPLINKS else Delivery.check(*batch).store
        return Response(writer.write(job))
