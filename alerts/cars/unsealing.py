"""Opening a car's OSCORE request, once and only once.

Each request's number is on disk before it is acted on. So a server that was killed refuses a replay
just the same, and costs a car no second round trip to prove that it is fresh.
"""

from collections.abc import Callable
from typing import NamedTuple

from aiocoap import Message, error, oscore

from alerts.cars import keys
from alerts.cars.oscore import Context, number_after, window
from alerts.models import CarKey, System
from incidents import writer

LONGEST_NUMBER = 5


class Unsealed(NamedTuple):
    car: System
    request: Message
    seal: Callable[[Message], Message]
    """For its one answer."""


def sender_of(request: Message) -> str:
    """Whom it claims to be from. The refusals here are those of RFC 8613, section 8.2."""
    try:
        header = oscore.verify_start(request)
        is_sound = len(header[oscore.COSE_PIV]) <= LONGEST_NUMBER
        if is_sound and oscore.COSE_COUNTERSIGNATURE0 not in header:
            return bytes(header[oscore.COSE_KID]).hex()
    except (oscore.DecodeError, LookupError):
        pass
    raise error.BadOption("Failed to decode COSE")


def unseal(request: Message, sender_id: str) -> Unsealed:
    key = _key(sender_id)
    own_numbers: list[int] = []
    context = Context(keys.credentials(key), own_numbers.pop, is_server=True)
    # Before the writer too, so that replays never queue up in front of alerts.
    context.recipient_replay_window = window(key.seen)
    try:
        inner, request_id = context.unprotect(request)
    except oscore.ReplayError:
        raise error.Unauthorized("Replay detected") from None
    except (ValueError, error.UnparsableMessage):
        raise error.BadRequest("Decryption failed") from None
    number = int.from_bytes(request_id.partial_iv)
    own_numbers.append(writer.write(lambda: _strike_out(sender_id, number)))
    # After a restore an old request passes once more, and its nonce must not serve two answers.
    request_id.can_reuse_nonce = False
    inner.remote = request.remote
    return Unsealed(key.system, inner, lambda answer: context.protect(answer, request_id)[0])


def _key(sender_id: str, *, lock: bool = False) -> CarKey:
    found = CarKey.objects.filter(sender_id=sender_id, system__retired=False)
    if key := (found.select_for_update() if lock else found).select_related("system").first():
        return key
    raise error.Unauthorized("Security context not found")


def _strike_out(sender_id: str, number: int) -> int:
    """Gives the number for the answer."""
    key = _key(sender_id, lock=True)
    seen = window(key.seen)
    if not seen.is_valid(number):
        raise error.Unauthorized("Replay detected")
    seen.strike_out(number)
    key.seen, key.last_sent = seen.persist(), number_after(key.last_sent)
    key.save()
    return key.last_sent
