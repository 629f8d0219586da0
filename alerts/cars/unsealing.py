"""Opening a car's OSCORE request, once and only once.

Each request's number is on disk before it is acted on. So a server that was killed refuses a replay
just the same, and costs a car no second round trip to prove that it is fresh. Only after a
restore must a car prove that, once: by the time in its data, or else by Echo (RFC 8613, B.1.2).
"""

from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

from aiocoap import Code, Message, error, oscore

from alerts.cars import codec, keys
from alerts.cars.oscore import Context, number_after, window
from alerts.models import CarKey, System
from incidents import writer

LONGEST_NUMBER = 5


class Unsealed(NamedTuple):
    car: System
    request: Message
    seal: Callable[[Message], Message]
    """For its one answer."""


class Challenge(error.RenderableError):  # type: ignore[misc]
    def __init__(self, sealed: Message) -> None:
        self._sealed = sealed

    def to_message(self) -> Message:
        return self._sealed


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
    echo = _echo_wanted(key, inner)
    own_numbers.append(writer.write(lambda: _strike_out(sender_id, None if echo else number)))
    # After a restore an old request is answered again, and its nonce must not serve two answers.
    request_id.can_reuse_nonce = False
    if echo:
        raise Challenge(context.protect(Message(code=Code.UNAUTHORIZED, echo=echo), request_id)[0])
    inner.remote = request.remote
    return Unsealed(key.system, inner, lambda answer: context.protect(answer, request_id)[0])


def _key(sender_id: str, *, lock: bool = False) -> CarKey:
    found = CarKey.objects.filter(sender_id=sender_id, system__retired=False)
    if key := (found.select_for_update() if lock else found).select_related("system").first():
        return key
    raise error.Unauthorized("Security context not found")


def _echo_wanted(key: CarKey, request: Message) -> bytes | None:
    if "echo" not in key.seen or request.opt.echo == (echo := key.seen["echo"].to_bytes(6)):
        return None
    with suppress(codec.MsdError):
        # A car that knows no Echo must still get through with a new crash.
        if codec.decode(request.payload).time.timestamp() > key.seen["restored_s"]:
            return None
    return bytes(echo)


def _strike_out(sender_id: str, number: int | None) -> int:
    """Gives the number for the answer. None: the request may be a replay, and moves no window."""
    key = _key(sender_id, lock=True)
    if number is not None:
        seen = window(key.seen)
        if not seen.is_valid(number):
            raise error.Unauthorized("Replay detected")
        if "echo" in key.seen:
            seen.initialize_from_freshlyseen(number)
        else:
            seen.strike_out(number)
        key.seen = seen.persist()
    key.last_sent = number_after(key.last_sent)
    key.save()
    return key.last_sent
