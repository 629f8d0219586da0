"""Makes a call of each offer to a bound system. It reads the rows, so any process may offer."""

import asyncio
import logging
from functools import partial
from uuid import UUID

from aiosipua.message import SipMessage
from django.utils import timezone

from alerts import inbox
from alerts.clerks import Clerks
from alerts.models import Offer
from alerts.shapes import Offered
from alerts.sip.calls import RETRY_S, Call
from alerts.sip.flows import Flow
from alerts.sip.limits import Tasks
from alerts.sip.registrar import Registrar
from webapi.errors import Refusal

POLL_S = 0.15

logger = logging.getLogger(__name__)


class Offering:
    def __init__(self, registrar: Registrar, clerks: Clerks, tasks: Tasks) -> None:
        self._registrar, self._clerks, self._tasks = registrar, clerks, tasks
        self._calls: dict[str, Call] = {}
        self._watching: asyncio.Task[None] | None = None

    def watch(self) -> None:
        """From now on, for as long as there is a binding or a call."""
        if self._watching is None or self._watching.done():
            self._watching = self._tasks.start(self._watch())

    def call_of(self, message: SipMessage, flow: Flow) -> Call | None:
        call = self._calls.get(message.call_id or "")
        return call if call and call.flow.peer.host == flow.peer.host else None

    async def _watch(self) -> None:
        while self._registrar.bindings or self._calls:
            try:
                await self._registrar.review()
                await self._look()
            except Exception as error:
                if not isinstance(error, Refusal):
                    logger.exception("Cannot send offers by SIP. Trying again.")
                await asyncio.sleep(RETRY_S)
            await asyncio.sleep(POLL_S)

    async def _look(self) -> None:
        # Before reading, or an offer that is answered meanwhile would be sent a second time.
        self._calls = {key: call for key, call in self._calls.items() if not call.task.done()}
        bindings, calls = self._registrar.bindings, list(self._calls.values())
        called = [call.offer.id for call in calls if call.state != "moved"]
        states = await self._clerks.take(self, partial(_states, [call.offer.id for call in calls]))
        for call in calls:
            binding = bindings.get(call.system_id)
            call.follow(states.get(call.offer.id, "withdrawn"), binding.flow if binding else None)
        new = await self._clerks.take(self, partial(_new, list(bindings), called))
        for system_id, offer in new:
            if binding := bindings.get(system_id):
                call = Call(offer, binding, self._clerks, self._tasks)
                self._calls[call.id] = call


def _states(offer_ids: list[UUID]) -> dict[UUID, str]:
    rows = Offer.objects.filter(id__in=offer_ids).values_list("id", "state", "alert__state")
    return {
        offer_id: "closed" if (state, of_alert) == ("accepted", "closed") else state
        for offer_id, state, of_alert in rows
    }


def _new(system_ids: list[UUID], called: list[UUID]) -> list[tuple[UUID, Offered]]:
    due = Offer.objects.filter(state="offered", system__in=system_ids, deadline__gt=timezone.now())
    return [
        (offer.system_id, inbox.present_offer(offer))
        for offer in due.exclude(id__in=called).select_related("alert")
    ]
