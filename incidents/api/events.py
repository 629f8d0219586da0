from uuid import UUID

from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from accounts.access import allow, caller_of
from accounts.roles import READERS, RESPONDERS
from incidents import access_log, journal, reach, shapes, writer
from incidents.batches import Delivery
from webapi.bodies import parse_form
from webapi.queries import parameters_of

PAGE_SIZE = 1000


class EventsView(APIView):
    @allow(READERS)
    @extend_schema(
        summary="Read the journal from a cursor",
        parameters=parameters_of(shapes.Cursor),
        responses=shapes.JournalPage,
    )
    def get(self, request: Request, incident_id: UUID) -> Response:
        incident = reach.incident(caller_of(request), incident_id)
        after = parse_form(shapes.Cursor, request.query_params).after or 0
        events = journal.read(incident.id, after=after, up_to=incident.seq, limit=PAGE_SIZE)
        if events:
            access_log.note(caller_of(request), incident.id, "journal")
        seq = events[-1].seq if events else incident.seq
        return Response(
            shapes.JournalPage(
                events=events, seq=seq, epoch=incident.epoch, more=seq < incident.seq
            )
        )

    @allow(RESPONDERS)
    @extend_schema(
        summary="Send events. The answer comes once they are on disk",
        request=shapes.Batch,
        responses=shapes.Receipt,
    )
    def post(self, request: Request, incident_id: UUID) -> Response:
        reach.check(caller_of(request), incident_id)
        delivery = Delivery.check(caller_of(request), incident_id, request.data, timezone.now())
        return Response(writer.write(delivery.store))
