"""Responders with no account join an incident by the code on the commander's screen."""

import uuid
from dataclasses import dataclass
from datetime import timedelta

from django.db import transaction
from django.utils import timezone
from django.utils.crypto import constant_time_compare, salted_hmac

from accounts import actions as accounts
from accounts import throttle
from accounts.access import Caller
from accounts.models import Token, User
from accounts.roles import ADMINS, COMMANDERS, OFFICERS, RESPONDERS, Role
from incidents.models import Device, Incident, Invitation
from webapi.errors import Conflict, Forbidden

LIFETIME = timedelta(hours=12)
# A whole team may stand behind one address, each of them mistyping.
TRIES = 20
ALPHABET = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"
_LOOKALIKES = str.maketrans("OIL", "011", "- ")


@dataclass(frozen=True)
class Admission:
    incident: Incident
    token: Token
    secret: str | None
    """Of a new guest. None where the browser keeps the credentials it came with."""


def code_of(invitation: Invitation) -> str:
    """Fifty bits that can be typed. Derived, so that a copy of the database does not hold it."""
    mac = salted_hmac("join code", invitation.nonce.bytes, algorithm="sha256").digest()
    return "".join(ALPHABET[byte % 32] for byte in mac[:10])


def as_typed(code: str) -> str:
    return code.upper().translate(_LOOKALIKES)


def valid_invitation(incident: Incident) -> Invitation | None:
    return Invitation.objects.filter(incident=incident, expires_at__gt=timezone.now()).first()


def invite(incident: Incident) -> Invitation:
    """Make a new code, which ends the one before."""
    fresh = {"nonce": uuid.uuid4(), "expires_at": timezone.now() + LIFETIME}
    return Invitation.objects.update_or_create(incident=incident, defaults=fresh)[0]


def withdraw_invitation(incident: Incident) -> None:
    Invitation.objects.filter(incident=incident).delete()


def join(code: str, call_sign: str, caller: Caller | None, address: str) -> Admission:
    with throttle.guessing(address, "join code", tries=TRIES):
        incident = _incident_for(as_typed(code))
    stays = caller is not None and _stays_signed_in(caller, call_sign)
    if not stays and User.objects.filter(role__in=OFFICERS, name__iexact=call_sign).exists():
        raise Conflict("call_sign: that is an officer's name. Sign in, or choose another.")
    with transaction.atomic():
        if caller and stays:
            token, secret = Token.objects.get(id=caller.token_id), None
        else:
            token, secret = accounts.issue_token(accounts.add_guest(call_sign), in_browser=True)
        Device.objects.update_or_create(
            incident=incident, token=token, defaults={"call_sign": call_sign}
        )
    return Admission(incident, token, secret)


def revoke_device(device: Device, caller: Caller) -> None:
    if not device.token.in_browser and caller.role != Role.ADMIN:
        raise Forbidden("Only an administrator may revoke an API token.")
    for superiors in (ADMINS, COMMANDERS):
        if device.token.user.role in superiors:
            caller.require(superiors)
    accounts.revoke(Token.objects.filter(id=device.token_id))


def _incident_for(code: str) -> Incident:
    for invitation in Invitation.objects.filter(expires_at__gt=timezone.now()):
        if constant_time_compare(code, code_of(invitation)):
            return invitation.incident
    raise Forbidden("code: it is wrong, expired or revoked. Ask the commander for a new one.")


def _stays_signed_in(caller: Caller, call_sign: str) -> bool:
    """An officer is not demoted to a guest, and a guest keeps the incidents joined before."""
    return caller.name == call_sign if caller.is_guest else caller.role in RESPONDERS
