"""Digest authentication (RFC 3261 and RFC 8760).

A digest covers the method and the URI, and not the ISAN. So each nonce is sealed to the request
that was challenged: whoever overhears the answer to it can say nothing else with it.
"""

import hashlib
import hmac
import math
import re
import secrets
from time import monotonic

from aiosipua.headers import parse_auth
from aiosipua.message import SipRequest

from accounts.throttle import PER_TARGET, WINDOW
from alerts import systems
from alerts.clerks import Clerks
from alerts.models import System
from alerts.sip.flows import Flow
from alerts.sip.limits import Recent
from alerts.sip.messages import Headers, warning
from webapi.errors import Forbidden, Invalid, Throttled

# MD5 first: older clients read only the first challenge, and fail if they do not know its hash.
HASHES = {"MD5": hashlib.md5, "SHA-256": hashlib.sha256}
NONCE_S = 120
SEALED_HEADERS = {
    "INVITE": ("isan", "isan-type", "isan-service"),
    "REGISTER": ("contact", "expires"),
}

Credentials = dict[str, str]


class Challenge(Exception):
    def __init__(self, headers: Headers) -> None:
        self.headers = headers


class Authenticator:
    def __init__(self, clerks: Clerks) -> None:
        self._clerks = clerks
        # Not kept, since a restart also forgets which nonces were used.
        self._key = secrets.token_bytes(32)
        self._began = monotonic()
        self._counts: Recent[float] = Recent(NONCE_S + 1, most=100_000)
        self._wrong: Recent[list[float]] = Recent(WINDOW.total_seconds())

    async def sender_of(self, request: SipRequest, flow: Flow) -> System:
        """By its credentials alone, since clients choose their own From."""
        if (given := _credentials(request)) is None:
            raise self._challenge(request, flow)
        stamp, _, seals = given["nonce"].partition(".")
        of_request, _, of_flow = seals.partition(".")
        # Before a guess is counted: a forged sender gets no nonce, so it can lock nobody out.
        if not (_same(of_request, self._seal(stamp, request, flow)) and self._is_fresh(stamp)):
            raise self._challenge(request, flow, stale=True)
        found = systems.registered().filter(sip_user=given["username"])
        system = await self._clerks.take(flow.peer.sender, found.first)
        system = self._judge(system, given, request.method, flow)
        # Offers go where the REGISTER came from. Alerting systems may change their port.
        binds = request.method == "REGISTER" and system.kind != "alerting"
        has_moved = binds and not _same(of_flow, self._sign(stamp, flow.name))
        count = int(given["nc"], 16) if "qop" in given else math.inf
        if has_moved or not self._is_fresh(stamp) or count <= (self._counts.get(stamp) or 0):
            raise self._challenge(request, flow, stale=True)
        self._counts.put(stamp, count)
        systems.refuse_blocked(system)
        return system

    def _judge(self, system: System | None, given: Credentials, method: str, flow: Flow) -> System:
        # By address and user, so that a neighbour's wrong guesses hold up nobody's alert.
        guesser, now = (flow.peer.sender, given["username"]), monotonic()
        counted_until = [end for end in self._wrong.get(guesser) or [] if now < end]
        if len(counted_until) >= PER_TARGET:
            raise Throttled(math.ceil(counted_until[0] - now))
        if system and _same(given["response"].lower(), _response(system, given, method)):
            return system
        self._wrong.put(guesser, [*counted_until, now + WINDOW.total_seconds()])
        raise Forbidden("The user or the password is wrong.")

    def _challenge(self, request: SipRequest, flow: Flow, *, stale: bool = False) -> Challenge:
        stamp = f"{int(monotonic() - self._began)}-{secrets.token_hex(8)}"
        nonce = f"{stamp}.{self._seal(stamp, request, flow)}.{self._sign(stamp, flow.name)}"
        terms = f'Digest realm="{systems.SIP_REALM}", nonce="{nonce}", qop="auth"'
        terms += ", stale=true" if stale else ""
        offered = [("WWW-Authenticate", f"{terms}, algorithm={name}") for name in HASHES]
        cause = [warning("The nonce is old, used, or for another request.")] if stale else []
        return Challenge([*offered, *cause])

    def _is_fresh(self, stamp: str) -> bool:
        return monotonic() - self._began < int(stamp.partition("-")[0]) + NONCE_S

    def _seal(self, stamp: str, request: SipRequest, flow: Flow) -> str:
        said = [request.headers.get(name) for name in SEALED_HEADERS[request.method]]
        return self._sign(stamp, request.method, flow.peer.host, said)

    def _sign(self, *parts: object) -> str:
        return hmac.new(self._key, repr(parts).encode(), "sha256").hexdigest()[:24]


def _credentials(request: SipRequest) -> Credentials | None:
    """Those for our realm. Others are for a proxy on the way."""
    for text in request.headers.get("authorization") + request.headers.get("proxy-authorization"):
        parsed = parse_auth(text, credentials=True)
        given = {name.lower(): value for name, value in parsed.params.items()}
        if parsed.scheme.lower() == "digest" and given.get("realm") == systems.SIP_REALM:
            given["algorithm"] = given.get("algorithm", "MD5").upper()
            _check(given)
            return given
    return None


def _check(given: Credentials) -> None:
    needed = ["username", "nonce", "uri", "response", *(["nc", "cnonce"] if "qop" in given else [])]
    if missing := [name for name in needed if name not in given]:
        raise Invalid(f"Authorization: it lacks {', '.join(missing)}.")
    if given["algorithm"] not in HASHES:
        raise Invalid(f"Authorization: the algorithm must be {' or '.join(HASHES)}.")
    if "qop" in given and not (
        given["qop"] == "auth" and re.fullmatch("[0-9A-Fa-f]{1,8}", given["nc"])
    ):
        raise Invalid("Authorization: qop must be auth, and nc eight hexadecimal digits.")
    if not re.fullmatch("[ -~]{0,80}", given["username"]):
        raise Invalid("Authorization: the username must be a system's sip_user.")


def _response(system: System, given: Credentials, method: str) -> str:
    def hashed(*parts: str) -> str:
        return HASHES[given["algorithm"]](":".join(parts).encode()).hexdigest()

    counted = [given["nc"], given["cnonce"], given["qop"]] if "qop" in given else []
    secret = system.sip_digests[given["algorithm"]]
    return hashed(secret, given["nonce"], *counted, hashed(method, given["uri"]))


def _same(a: str, b: str) -> bool:
    return hmac.compare_digest(a.encode(), b.encode())
