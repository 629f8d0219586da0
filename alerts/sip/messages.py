"""SIP messages, read kindly and written strictly, on aiosipua's parser."""

import hashlib
import re
from collections.abc import Iterable

from aiosipua.headers import parse_via, stringify_via
from aiosipua.message import SipMessage, SipRequest, SipResponse, missing_required_headers

from alerts.sip.flows import Peer
from webapi.errors import Invalid, Refusal, TooLarge

MAX_HEAD_BYTES = 16 * 1024
MAX_BYTES = 64 * 1024
# An answer repeats them, and must not be much larger than what a forged sender sent.
MOST_VIAS = 20
SDP = "application/sdp"

Headers = Iterable[tuple[str, object]]
"""A header whose value is None or empty is left out."""

REASONS = {
    100: "Trying",
    200: "OK",
    400: "Bad Request",
    401: "Unauthorized",
    403: "Forbidden",
    405: "Method Not Allowed",
    420: "Bad Extension",
    481: "Call/Transaction Does Not Exist",
    500: "Server Internal Error",
    503: "Service Unavailable",
    513: "Message Too Large",
}
# Where SIP's number for a refusal is not HTTP's.
STATUS_FOR = {404: 403, 409: 403, 413: 513, 429: 503}

_START = re.compile(rb"(?:[A-Za-z]{1,32} \S+ SIP/2\.0 *\r?\n|SIP/2\.0 [1-6]\d\d\b)")
_CSEQ = re.compile(r"([0-9]{1,10})\s+(\S+)")
_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff]")
_URI = re.compile(r"sips?:[\w.~%!$&'()*+=:;@/\[\]-]{1,250}", re.ASCII | re.IGNORECASE)


def read(data: bytes) -> SipRequest | SipResponse | None:
    """None: it is not SIP, or nothing that could be answered."""
    if not _START.match(data):
        return None
    try:
        message = SipMessage.parse(data if _fits(data) else data[:MAX_HEAD_BYTES])
    except ValueError:
        return None
    return message if len(message.headers.get("via")) <= MOST_VIAS else None


def check(request: SipRequest, data: bytes) -> None:
    if not _fits(data):
        raise too_large()
    # Half a header can still make sense, and mean something else.
    if not (data.endswith(b"\n") or b"\n\r\n" in data or b"\n\n" in data):
        raise Invalid("The message is cut off within a header.")
    if missing := missing_required_headers(request):
        raise Invalid(f"These headers are missing: {', '.join(missing)}.")
    if sequence(request)[1] != request.method:
        raise Invalid(f"CSeq: it must be a number and {request.method}.")


def too_large() -> TooLarge:
    return TooLarge(f"A message may have {MAX_BYTES} bytes, and its headers {MAX_HEAD_BYTES}.")


def sequence(message: SipMessage) -> tuple[int, str]:
    found = _CSEQ.fullmatch(message.get_header("cseq") or "")
    return (int(found[1]), found[2]) if found else (0, "")


def uri_in(address: str | None) -> str | None:
    """The URI of a Contact or a To, if it is fit to stand in a request line."""
    found = _URI.search((address or "").rpartition("<")[2])
    return found[0] if found else None


def quoted(text: str) -> str:
    return '"' + re.sub(r'["\\]', r"\\\g<0>", text[:300]) + '"'


def request(method: str, uri: str, headers: Headers, sdp: bytes = b"") -> bytes:
    return _written(SipRequest(method=method, uri=uri), headers, sdp)


def reply(
    to: SipRequest, peer: Peer, status: int, headers: Headers = (), sdp: bytes = b""
) -> bytes:
    vias = list(to.headers.get("via"))
    if vias:
        top = parse_via(vias[0])
        top.received = peer.host
        if "rport" in top.params:
            top.rport = str(peer.port)
        vias[0] = stringify_via(top)
    callee = to.get_header("to")
    if callee and status > 100 and not re.search(r";\s*tag\s*=[^>]*$", callee[-200:], re.I):
        # The same for a request, its repeats and its CANCEL, with nothing to remember.
        call = repr([to.call_id, to.get_header("from")]).encode()
        callee += f";tag={hashlib.sha256(call).hexdigest()[:16]}"
    repeated = [
        *(("Via", via) for via in vias),
        ("From", to.get_header("from")),
        ("To", callee),
        ("Call-ID", to.call_id),
        ("CSeq", to.get_header("cseq")),
    ]
    response = SipResponse(status_code=status, reason_phrase=REASONS[status])
    return _written(response, [*repeated, *headers], sdp)


def refusing(to: SipRequest, peer: Peer, refusal: Refusal) -> bytes:
    status = STATUS_FOR.get(refusal.status, refusal.status)
    return reply(to, peer, status, [warning(str(refusal)), *refusal.headers.items()])


def warning(cause: str) -> tuple[str, str]:
    return "Warning", f"399 larrey {quoted(cause)}"


def no_media(offer: SipMessage) -> bytes:
    """The answer to a session description, which declines each stream. Empty if there is none."""
    if not (offer.content_type or "").lower().startswith(SDP):
        return b""
    streams = re.findall(rb"^m=(\w+) \S+ ([!-~]+ [!-~]+)", offer.body, re.MULTILINE)
    session = [b"v=0", b"o=- 0 0 IN IP4 0.0.0.0", b"s=-", b"c=IN IP4 0.0.0.0", b"t=0 0"]
    return b"\r\n".join([*session, *(b"m=%s 0 %s" % stream for stream in streams), b""])


def _fits(data: bytes) -> bool:
    head = data[:MAX_HEAD_BYTES]
    return len(data) <= MAX_BYTES and (head == data or b"\r\n\r\n" in head or b"\n\n" in head)


def _written(message: SipMessage, headers: Headers, sdp: bytes) -> bytes:
    for name, value in [*headers, ("Content-Type", SDP if sdp else None)]:
        if value not in (None, ""):
            message.add_header(name, _CONTROLS.sub(" ", str(value)))
    message.body = sdp
    return bytes(message)
