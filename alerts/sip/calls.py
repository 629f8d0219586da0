"""One offer as a call, from its INVITE to its end."""

import asyncio
import math
import secrets
from collections.abc import Callable
from contextlib import suppress
from functools import partial

from aiosipua.message import SipResponse
from django.utils import timezone

from alerts import offers, systems
from alerts.clerks import Clerks
from alerts.models import System
from alerts.shapes import Offered
from alerts.sip import messages
from alerts.sip.flows import TRANSACTION_S, Flow
from alerts.sip.limits import Tasks
from alerts.sip.messages import Headers
from alerts.sip.registrar import Binding
from webapi.errors import Refusal, Throttled, Unavailable

RETRY_S = 1.0


class Call:
    def __init__(self, offer: Offered, binding: Binding, clerks: Clerks, tasks: Tasks) -> None:
        self.offer, self.system_id, self.flow = offer, binding.system.id, binding.flow
        self.id = secrets.token_hex(16)
        self.state: str = offer.state
        """The offer's, or `closed` once its alert is, or `moved` if another call has taken over."""
        self._clerks, self._tasks = clerks, tasks
        self._target, self._callee = binding.contact, f"<{binding.address}>"
        self._caller = f"<sip:alerts@{self.flow.local}>;tag={secrets.token_hex(8)}"
        self._branch = _new_branch()
        self._routes: list[str] = []
        self._final: SipResponse | None = None
        self._ack = b""
        self._is_over = False
        self._changed = asyncio.Event()
        self._answered = {method: asyncio.Event() for method in ("INVITE", "CANCEL", "BYE")}
        self.task = tasks.start(self._run())

    def follow(self, state: str, flow: Flow | None) -> None:
        """Take in the offer's state, and the flow by which its system is now bound."""
        if flow and flow.is_open and not (self.flow.is_open and flow.name == self.flow.name):
            if self._final:
                self.flow = flow
            elif state == "offered":
                state = "moved"
        if self.state not in (state, "moved"):
            self.state = state
            self._changed.set()

    def hear(self, response: SipResponse) -> None:
        method = messages.sequence(response)[1]
        if method in self._answered:
            self._answered[method].set()
        if method == "INVITE" and response.status_code >= 200:
            if self._final is None:
                self._final, self._ack = response, self._acknowledgement(response)
                self._changed.set()
            self.flow.send(self._ack)

    def hang_up(self) -> None:
        """The system has sent BYE. That ends the call, and the alert stays its own."""
        self._is_over = True
        self._changed.set()

    async def _run(self) -> None:
        invite = self._request("INVITE", self._branch, self._description())
        inviting = self._tasks.start(self.flow.repeat(invite, self._answered["INVITE"]))
        await self._until(lambda: self._final or self.state != "offered")
        inviting.cancel()
        if is_cancelled := self._final is None:
            # Also with no provisional answer yet: simple clients show an alert and send none.
            cancel = self._request("CANCEL", self._branch, self._reason())
            self._tasks.start(self.flow.repeat(cancel, self._answered["CANCEL"]))
            with suppress(TimeoutError):
                await asyncio.wait_for(self._until(lambda: self._final), TRANSACTION_S)
        if self._final and self._final.status_code < 300:
            await self._keep()
        elif self._final:
            # The answer to our CANCEL must not give back what the system has taken by HTTP.
            if not is_cancelled:
                await self._answer(accepted=False)
            await asyncio.sleep(TRANSACTION_S)  # It repeats its answer if our ACK was lost.

    async def _keep(self) -> None:
        """Stay in the call while the alert is the system's, to be able to call it off."""
        if await self._answer(accepted=True):
            self.state = "accepted" if self.state == "moved" else self.state
            await self._until(lambda: self._is_over or self.state not in offers.STANDING)
        elif self.state in (*offers.STANDING, "moved"):
            self.state = "expired"
        if not self._is_over:
            bye = self._request("BYE", _new_branch(), self._reason())
            await self.flow.repeat(bye, self._answered["BYE"])

    async def _answer(self, *, accepted: bool) -> bool:
        """Whether the workflow has taken the answer."""
        while True:
            try:
                await self._clerks.take(self.system_id, partial(self._record, accepted))
            except (Throttled, Unavailable):
                await asyncio.sleep(RETRY_S)
            except Refusal:
                return False
            else:
                return True

    def _record(self, accepted: bool) -> None:
        system = System.objects.get(id=self.system_id)
        systems.refuse_blocked(system)
        offers.answer(system, self.offer.id, accepted)

    async def _until(self, condition: Callable[[], object]) -> None:
        while not condition():
            self._changed.clear()
            await self._changed.wait()

    def _acknowledgement(self, final: SipResponse) -> bytes:
        self._callee = final.get_header("to") or self._callee
        if final.status_code >= 300:
            return self._request("ACK", self._branch)
        self._target = messages.uri_in(final.get_header("contact")) or self._target
        self._routes = final.headers.get("record-route")[::-1]
        return self._request("ACK", _new_branch(), sdp=messages.no_media(final))

    def _description(self) -> Headers:
        offer = self.offer
        has_place = offer.lat is not None and offer.lon is not None
        return [
            ("Contact", self.flow.contact),
            ("Expires", max(math.ceil((offer.deadline - timezone.now()).total_seconds()), 1)),
            ("Priority", "emergency"),
            ("Isan", offer.isan),
            ("Isan-Type", offer.type),
            ("Isan-Service", offer.service),
            ("Isan-Position", f"{offer.lat:.6f},{offer.lon:.6f}" if has_place else None),
            ("Isan-Passengers", offer.passengers),
            ("Isan-Alert", offer.alert_id),
            ("Isan-Offer", offer.id),
        ]

    def _reason(self) -> Headers:
        cause = 200 if self.state in ("accepted", "closed", "moved") else 487
        return [("Reason", f'SIP;cause={cause};text="{self.state}"')]

    def _request(self, method: str, branch: str, more: Headers = (), sdp: bytes = b"") -> bytes:
        headers = [
            ("Via", f"SIP/2.0/{self.flow.transport} {self.flow.local};branch={branch};rport"),
            *(("Route", route) for route in self._routes),
            ("Max-Forwards", 70),
            ("From", self._caller),
            ("To", self._callee),
            ("Call-ID", self.id),
            ("CSeq", f"{2 if method == 'BYE' else 1} {method}"),
            *more,
        ]
        return messages.request(method, self._target, headers, sdp)


def _new_branch() -> str:
    return f"z9hG4bK{secrets.token_hex(8)}"
