"""What each message is answered with, whichever transport it came by."""

import asyncio
import hashlib
import logging
from collections.abc import Hashable
from dataclasses import dataclass, field
from functools import partial

from aiosipua.message import SipRequest, SipResponse

from alerts import receiving
from alerts.clerks import Clerks
from alerts.models import System
from alerts.shapes import NewAlert
from alerts.sip import messages
from alerts.sip.digest import Authenticator, Challenge
from alerts.sip.flows import TRANSACTION_S, Flow
from alerts.sip.limits import Rates, Recent, Tasks
from alerts.sip.offering import Offering
from alerts.sip.registrar import Registrar
from webapi import bodies
from webapi.errors import Failed, Invalid, Refusal

METHODS = ("INVITE", "ACK", "CANCEL", "BYE", "OPTIONS", "REGISTER")
ALLOW = ("Allow", ", ".join(METHODS))
ALERT_HEADERS = {"isan": "Isan", "type": "Isan-Type", "service": "Isan-Service"}
SUCCESS = b"SIP/2.0 200"
TRYING_AFTER_S = 0.2
CALL_S = 3600
HOLD_S = 300
MOST_WAITING = 200

logger = logging.getLogger(__name__)


@dataclass
class Invitation:
    """An INVITE from a registered system."""

    number: int
    acknowledged: asyncio.Event = field(default_factory=asyncio.Event)


class Door:
    def __init__(self) -> None:
        self.rates, self.tasks = Rates(), Tasks()
        self._clerks = Clerks("sip", at_once=1, most_waiting=MOST_WAITING)
        self._authenticator = Authenticator(self._clerks)
        self._registrar = Registrar(self._clerks)
        self._offering = Offering(self._registrar, self._clerks, self.tasks)
        self._answers: Recent[bytes] = Recent(TRANSACTION_S, most=4000)
        self._challenges: Recent[bytes] = Recent(TRANSACTION_S, most=1000)
        self._invitations: Recent[Invitation] = Recent(CALL_S)

    def take(self, data: bytes, flow: Flow) -> asyncio.Task[None] | None:
        """Gives the task that will answer, if there is one."""
        match message := messages.read(data):
            case SipResponse():
                if call := self._offering.call_of(message, flow):
                    call.hear(message)
            case SipRequest(method="ACK"):
                invitation = self._invitations.get(_call(message, flow))
                if invitation and invitation.number == messages.sequence(message)[0]:
                    invitation.acknowledged.set()
            case SipRequest():
                # By its bytes: simple clients send every alert with one Call-ID, tag and CSeq.
                key = flow.name, hashlib.sha256(data).digest()
                if (answer := self._answers.get(key)) is None:
                    self._answers.put(key, b"")  # Its repeats now wait for the one answer.
                    return self.tasks.start(self._serve(message, data, flow, key))
                if answer:
                    flow.send(answer)
        return None

    async def _serve(self, request: SipRequest, data: bytes, flow: Flow, key: Hashable) -> None:
        invitation = None
        try:
            messages.check(request, data)
            if answer := self._answer_anyone(request, flow):
                # Only a BYE would fare differently the second time.
                if request.method == "BYE" and answer.startswith(SUCCESS):
                    self._answers.put(key, answer)
                else:
                    self._answers.drop(key)
                flow.send(answer)
                return
            system = await self._authenticator.sender_of(request, flow)
            flow.hold(HOLD_S)
            if request.method == "REGISTER":
                granted = await self._registrar.register(system, request, flow)
                answer = messages.reply(request, flow.peer, 200, granted)
                self._offering.watch()
            else:
                invitation = Invitation(messages.sequence(request)[0])
                self._invitations.put(_call(request, flow), invitation)
                answer = await self._raise_alert(system, request, flow)
        except Challenge as challenge:
            # Its sender may be forged, so it is not repeated unasked (RFC 3261, 26.3.2.4), and is
            # kept where it cannot push out an answer. Two that differ would confuse a client.
            self._answers.drop(key)
            fresh = messages.reply(request, flow.peer, 401, challenge.headers)
            if self._challenges.get(key) is None and b";branch=z9hG4bK" in data:
                self._challenges.put(key, fresh)
            flow.send(self._challenges.get(key) or fresh)
            return
        except Refusal as refusal:
            answer = messages.refusing(request, flow.peer, refusal)
        except Exception:
            logger.exception("Cannot answer a SIP request")
            answer = messages.refusing(request, flow.peer, Failed())
        self._answers.put(key, answer)
        if invitation:
            # Beyond a proxy there may be UDP, and only the two ends repeat a 200.
            is_success = answer.startswith(SUCCESS)
            self.tasks.start(flow.repeat(answer, invitation.acknowledged, always=is_success))
        else:
            flow.send(answer)

    def _answer_anyone(self, request: SipRequest, flow: Flow) -> bytes | None:
        """Whatever needs no credentials, and so changes no alert."""
        reply = partial(messages.reply, request, flow.peer)
        if request.method not in METHODS:
            return reply(405, [ALLOW, messages.warning(f"{request.method} is not used here.")])
        if request.method != "CANCEL" and (required := request.headers.get("require")):
            cause = messages.warning("Require: no extension is supported.")
            return reply(420, [("Unsupported", ",".join(required)), cause])
        if request.method == "OPTIONS":
            return reply(200, [ALLOW, ("Accept", messages.SDP)])
        if request.method == "BYE" and (call := self._offering.call_of(request, flow)):
            call.hang_up()
            return reply(200)
        if request.method in ("BYE", "CANCEL"):
            if invitation := self._invitations.get(_call(request, flow)):
                if request.method == "BYE":
                    invitation.acknowledged.set()
                return reply(200)
            return reply(481, [messages.warning("Call-ID: there is no such call.")])
        return None

    async def _raise_alert(self, system: System, request: SipRequest, flow: Flow) -> bytes:
        new = _alert_in(request)
        trying = asyncio.get_running_loop().call_later(
            TRYING_AFTER_S, lambda: flow.send(messages.reply(request, flow.peer, 100))
        )
        try:
            alert, _ = await self._clerks.take(system.id, partial(receiving.receive, system, new))
        finally:
            trying.cancel()
        headers = [
            *(("Record-Route", route) for route in request.headers.get("record-route")),
            ("Contact", flow.contact),
            ("Isan-Alert", alert.id),
            ("Isan-Incident", alert.incident_id),
            ("Isan-State", alert.state),
        ]
        return messages.reply(request, flow.peer, 200, headers, messages.no_media(request))


def _call(request: SipRequest, flow: Flow) -> tuple[str, int]:
    return flow.peer.host, hash(request.call_id)


def _alert_in(request: SipRequest) -> NewAlert:
    given = {}
    for name, header in ALERT_HEADERS.items():
        values = request.headers.get(header)
        if len(values) > 1 or (name == "isan" and not values):
            raise Invalid(f"{header}: an INVITE needs one such header, and has {len(values)}.")
        if values and (values[0] or name == "isan"):
            given[name] = values[0]
    return bodies.parse(NewAlert, given)
