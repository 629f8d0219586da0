from uuid import UUID

from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from accounts.access import Caller, allow, caller_of
from accounts.roles import READERS, RESPONDERS
from exchange import records
from exchange.annex_c import actions, attributes
from exchange.annex_c.shapes import CwaUpdate, CwaVictim, CwaVictims
from incidents import access_log, reach
from triage.api import tag_in_path
from webapi.bodies import parse


class VictimsView(APIView):
    @allow(READERS)
    @extend_schema(summary="Annex C: the victims of an incident", responses=CwaVictims)
    def get(self, request: Request, incident_id: UUID) -> Response:
        incident = reach.incident(caller_of(request), incident_id)
        access_log.note(caller_of(request), incident_id, "list")
        return Response(attributes.table(records.of_incident(incident), incident.seq))


class VictimView(APIView):
    @allow(READERS)
    @extend_schema(summary="Annex C: one victim", responses=CwaVictim)
    def get(self, request: Request, incident_id: UUID, tag: str) -> Response:
        return _victim(caller_of(request), incident_id, tag_in_path(tag))


class UpdateView(APIView):
    @allow(RESPONDERS)
    @extend_schema(summary="Annex C: update a victim", request=CwaUpdate, responses=CwaVictim)
    def put(self, request: Request) -> Response:
        caller, sent = caller_of(request), parse(CwaUpdate, request.data)
        reach.check(caller, sent.incident_id)
        actions.update(sent, caller)
        return _victim(caller, sent.incident_id, sent.victim_id)


def _victim(caller: Caller, incident_id: UUID, tag: str) -> Response:
    incident = reach.incident(caller, incident_id)
    record = records.one(incident, tag)
    access_log.note(caller, incident_id, "victim", record.victim.id)
    return Response(attributes.of(record, incident.seq))
