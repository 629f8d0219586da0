"""One POST, to an address that was checked, within one deadline.

`http.client` on a socket of our own: it knows no proxies and no redirects, and cannot look the
name up a second time and get another answer.
"""

import base64
import socket
import ssl
import threading
import time
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager, suppress
from functools import cache
from http.client import HTTPConnection, HTTPException

from webapi import destinations
from webapi.destinations import Destination

DEADLINE_S = 15.0
# These speak of the login, the address or the receiver's state, and not of the message.
_WHATEVER_IS_SENT = (401, 403, 404, 405, 407, 408, 429, 502, 503, 504)


class NotDelivered(Exception):
    """Its message never holds the address, which may hold a password."""


class Refused(NotDelivered):
    """The receiver is there, and will not have this message."""


def post(
    to: Destination, headers: Mapping[str, str], body: bytes, within_s: float | None = None
) -> None:
    within_s = within_s or DEADLINE_S
    deadline = time.monotonic() + within_s
    try:
        with connect(to, deadline) as line, cut_at(deadline, line):
            status = _exchange(line, to, headers, body)
    except (OSError, HTTPException) as error:
        raise NotDelivered(cause(error, within_s)) from None
    if 300 <= status < 400:
        raise NotDelivered(f"It answered {status}, and redirects are not followed.")
    if not 200 <= status < 300:
        failure = NotDelivered if status in _WHATEVER_IS_SENT else Refused
        raise failure(f"It answered {status}.")


def resolve(host: str) -> list[str]:
    return [str(found[4][0]) for found in socket.getaddrinfo(host, None, type=socket.SOCK_STREAM)]


def connect(to: Destination, deadline: float) -> socket.socket:
    candidates = destinations.permitted(resolve(to.host))
    if not candidates:
        raise NotDelivered("Its name leads to a link-local address, which is refused.")
    # Each gets a share of the time, or a dead first address would hide a good second one.
    share_s = _left(deadline) / len(candidates)
    for address in candidates[:-1]:
        with suppress(OSError):
            return socket.create_connection((address, to.port), share_s)
    return socket.create_connection((candidates[-1], to.port), _left(deadline))


def _left(deadline: float) -> float:
    if (seconds := deadline - time.monotonic()) <= 0:
        raise TimeoutError
    return seconds


@contextmanager
def cut_at(deadline: float, line: socket.socket) -> Iterator[None]:
    """A socket's own time-out starts anew with each byte, so a trickle would never meet it."""
    line.settimeout(_left(deadline))
    was_cut = threading.Event()

    def cut() -> None:
        was_cut.set()
        with suppress(OSError):
            handle.shutdown(socket.SHUT_RDWR)

    with line.dup() as handle:  # TLS takes the original's descriptor away.
        timer = threading.Timer(_left(deadline), cut)
        timer.daemon = True
        timer.start()
        try:
            yield
        finally:
            timer.cancel()
            timer.join()
            if was_cut.is_set():  # Headers that were cut off look like complete ones.
                raise TimeoutError


def _exchange(line: socket.socket, to: Destination, given: Mapping[str, str], body: bytes) -> int:
    headers = {**given, "host": to.authority, "user-agent": "Larrey", "connection": "close"}
    if to.login:
        headers["authorization"] = f"Basic {base64.b64encode(to.login.encode()).decode()}"
    with closing(HTTPConnection(to.host, to.port)) as http:
        http.auto_open = False
        http.sock = _trust().wrap_socket(line, server_hostname=to.host) if to.tls else line
        http.request("POST", to.target, body, headers)
        with http.getresponse() as answer:  # Its body is never read.
            return answer.status


@cache
def _trust() -> ssl.SSLContext:
    return ssl.create_default_context()


def cause(error: Exception, waited_s: float = DEADLINE_S) -> str:
    """In our own words: the error's may quote what the receiver sent."""
    match error:
        case TimeoutError():
            return f"It did not answer within {waited_s:g} seconds."
        case socket.gaierror():
            return "Its name was not found."
        case ssl.SSLCertVerificationError():
            return f"Its certificate was refused: {error.verify_message.rstrip('.')}."
        case ssl.SSLError():
            return "No TLS connection could be made."
        case ConnectionRefusedError():
            return "It refused the connection."
        case ConnectionError():
            return "It closed the connection without an answer."
        case HTTPException():
            return "Its answer was not HTTP."
        case _:
            return "It could not be reached."
