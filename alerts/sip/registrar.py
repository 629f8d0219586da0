"""REGISTER: a keep-alive, and for a responding or curing system the way to reach it."""

import math
import re
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import partial
from uuid import UUID

from aiosipua.message import SipRequest
from django.utils import timezone

from alerts import systems
from alerts.clerks import Clerks
from alerts.models import System
from alerts.sip import bound
from alerts.sip.flows import Flow
from alerts.sip.messages import Headers, uri_in
from webapi.errors import Invalid

USUAL_S, LONGEST_S = 3600, 86_400

_EXPIRES = re.compile(r";\s*expires\s*=\s*([^;\s]*)", re.IGNORECASE)


@dataclass(frozen=True)
class Binding:
    system: System
    flow: Flow
    contact: str
    """Only for the request line. What we send goes by `flow`."""
    address: str
    """What the system calls itself."""
    until: datetime


class Registrar:
    def __init__(self, clerks: Clerks) -> None:
        self._clerks = clerks
        self.bindings: dict[UUID, Binding] = {}

    async def register(self, system: System, request: SipRequest, flow: Flow) -> Headers:
        wish = _wish(request)
        await self._clerks.take(system.id, partial(systems.keep_alive, system))
        held = self.bindings.get(system.id)
        if wish is None:
            return _listed(held)
        seconds, named = wish
        if not seconds:
            # A client that has moved may remove its old contact after adding the new one.
            if held and named not in (None, held.contact) and held.flow.name != flow.name:
                return _listed(held)
            self.bindings.pop(system.id, None)
            row = System.objects.filter(id=system.id, bound_until__isnull=False)
            await self._clerks.take(system.id, partial(bound.release, row))
            return [("Expires", 0)]
        # A client that registers again when told to must never have turned inactive by then.
        seconds = min(seconds, LONGEST_S, system.keep_alive_s * (system.allowed_misses + 1))
        contact = named or f"sip:{system.sip_user}@{flow.peer}"
        address = uri_in(request.get_header("to")) or contact
        until = timezone.now() + timedelta(seconds=seconds)
        binding = Binding(system, flow, contact, address, until)
        if system.kind != "alerting":
            await self._clerks.take(system.id, partial(_mark, binding))
            self.bindings[system.id] = binding
            flow.hold(seconds)
        return _listed(binding)

    async def review(self) -> None:
        """Drop the bindings that have ended, here or in the database."""
        ids = list(self.bindings)
        rows = await self._clerks.take(self, lambda: System.objects.in_bulk(ids))
        for system_id in ids:
            binding = self.bindings.get(system_id)
            if binding and not _stands(binding, rows[system_id]):
                # In the system's turn, and read anew: it may be registering at this moment.
                has_ended = await self._clerks.take(system_id, partial(_settle, binding))
                if has_ended and self.bindings.get(system_id) is binding:
                    del self.bindings[system_id]


def _wish(request: SipRequest) -> tuple[int, str | None] | None:
    """For how long, and under which URI. None: it only asks how it is registered."""
    expires, contacts = request.get_header("expires"), request.headers.get("contact")
    if expires is None and not contacts:
        return None
    wishes = []
    for contact in contacts or [""]:
        own = _EXPIRES.search(contact)
        seconds = own[1] if own else expires or str(USUAL_S)
        if not re.fullmatch("[0-9]{1,10}", seconds):
            raise Invalid("Expires: it must be a number of seconds.")
        if contact == "*" and int(seconds):
            raise Invalid("Contact: * needs Expires: 0.")
        wishes.append((int(seconds), uri_in(_EXPIRES.sub("", contact))))
    return max(wishes, key=lambda wish: wish[0])


def _listed(binding: Binding | None) -> Headers:
    if binding is None:
        return []
    seconds = max(math.ceil((binding.until - timezone.now()).total_seconds()), 0)
    return [("Contact", f"<{binding.contact}>;expires={seconds}"), ("Expires", seconds)]


def _mark(binding: Binding) -> None:
    bound.mark(System.objects.filter(id=binding.system.id), binding.until)


def _is_usable(binding: Binding, system: System) -> bool:
    now = timezone.now()
    is_trusted = (
        system.status(now) != "blocked" and system.sip_digests == binding.system.sip_digests
    )
    return is_trusted and binding.flow.is_open and now < binding.until


def _stands(binding: Binding, system: System) -> bool:
    return _is_usable(binding, system) and system.bound_until == binding.until


def _settle(binding: Binding) -> bool:
    """Bring the row in line with the binding, and say whether that has ended."""
    row = System.objects.filter(id=binding.system.id)
    system = row.get()
    if system.bound_until not in (None, binding.until):
        return True  # A later REGISTER has replaced it, perhaps at another process.
    row = row.filter(bound_until=system.bound_until)
    if _is_usable(binding, system):
        bound.mark(row, binding.until)
        return False
    bound.release(row)
    return True
