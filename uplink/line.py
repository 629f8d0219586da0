"""A scene's connection to headquarters. Only an answer in the expected shape counts as one."""

import json
import socket
import ssl
import time
from contextlib import suppress
from functools import cached_property
from http.client import HTTPConnection, HTTPException
from typing import Self, TypeVar

import httpx
from pydantic import BaseModel, ValidationError
from pydantic_core import to_json

from uplink.shapes import Address, Denial
from webapi import posting, remote
from webapi.destinations import Destination
from webapi.posting import NotDelivered

S = TypeVar("S", bound=BaseModel)

CONNECT_S = 8.0
SILENCE_S = 15.0
DEADLINE_S = 120.0
LONGEST_RETRY_AFTER_S = 60
MOST_ANSWER_BYTES = 32 * 2**20

NOT_LARREY = "Something other than Larrey answered. A Wi-Fi portal may be in the way."


class Trouble(Exception):
    """A call came to nothing. The text says why, for a person."""


class Cut(Trouble):
    """Headquarters was not heard."""


class Denied(Trouble):
    """Headquarters itself said no."""

    def __init__(self, status: int, message: str) -> None:
        super().__init__(
            "Headquarters does not accept the token. It is wrong, or was revoked."
            if status == 401
            else f"Headquarters says: {message}"
        )
        self.status, self.message = status, message


class Line:
    """For one thread. It stays open, since a handshake over a satellite costs seconds."""

    def __init__(self, address: Address, deadline_s: float = DEADLINE_S) -> None:
        self._deadline_s = deadline_s
        self._address, self._to = address, Destination.of(address.url)
        self._open: tuple[HTTPConnection, socket.socket] | None = None
        self._away_until = 0.0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        for part in self._open or ():
            part.close()
        self._open = None

    def ask(self, shape: type[S], method: str, path: str, body: object = None) -> S:
        content = b"" if body is None else to_json(body)
        return _read(shape, self.call(method, path, content, "application/json"))

    def upload(self, shape: type[S], path: str, file: bytes, fields: dict[str, str]) -> S:
        form = httpx.Request("POST", self._address.url, data=fields, files={"file": file})
        return _read(shape, self.call("POST", path, form.read(), form.headers["content-type"]))

    def call(self, method: str, path: str, body: bytes = b"", media_type: str = "") -> bytes:
        """The body of a successful answer."""
        if time.monotonic() < self._away_until:
            raise Denied(429, "It is busy, and has asked for a pause.")
        status, answer = self.exchange(method, f"/api/v1{path}", body, media_type)
        if 200 <= status < 300:
            return answer
        if 300 <= status < 400:
            raise Cut("A redirect came, and is not followed. A Wi-Fi portal may be in the way.")
        with suppress(ValidationError):
            raise Denied(status, Denial.model_validate_json(answer).error.message)
        raise Cut(f"Something other than Larrey answered {status}.")

    def exchange(self, method: str, target: str, body: bytes, media_type: str) -> tuple[int, bytes]:
        try:
            if self._open:
                # The far end may have closed an idle line, and every call here is safe to repeat.
                with suppress(ConnectionError, ssl.SSLEOFError):
                    return self._attempt(method, target, body, media_type)
            return self._attempt(method, target, body, media_type)
        except ssl.SSLCertVerificationError as error:
            raise Trouble(
                f"{posting.cause(error)} Check the address, the authority and our clock."
            ) from None
        except NotDelivered as error:
            raise Trouble(str(error)) from None
        except TimeoutError:
            raise Cut("It did not answer in time.") from None
        except (OSError, HTTPException) as error:
            raise Cut(posting.cause(error)) from None

    def _attempt(self, method: str, target: str, body: bytes, media_type: str) -> tuple[int, bytes]:
        headers = {
            "Host": self._to.authority,
            "Authorization": f"Bearer {self._address.token}",
            "User-Agent": "Larrey",
            "Connection": "keep-alive",
        }
        if body:
            headers |= {"Content-Type": media_type, "Content-Length": str(len(body))}
        # A time-out holds for the whole of one `sendall`, and a photo may take longer than that.
        pieces = [body[start : start + 16_384] for start in range(0, len(body), 16_384)]
        try:
            http, handle = self._open = self._open or self._connect()
            with posting.cut_at(time.monotonic() + self._deadline_s, handle):
                http.request(method, target, pieces or None, headers)
                with http.getresponse() as answer:
                    content = answer.read(MOST_ANSWER_BYTES + 1)
            if len(content) > MOST_ANSWER_BYTES:
                raise Cut(f"Its answer is larger than {MOST_ANSWER_BYTES // 2**20} MiB.")
            if answer.length:
                raise Cut("Its answer was cut short.")
        except BaseException:
            self.close()
            raise
        if answer.status == 429 and (asked := answer.getheader("Retry-After", "")[:9]).isdecimal():
            self._away_until = time.monotonic() + min(int(asked), LONGEST_RETRY_AFTER_S)
        if answer.will_close:
            self.close()
        return answer.status, content

    def _connect(self) -> tuple[HTTPConnection, socket.socket]:
        """With a second handle on the socket, by which another thread can cut it."""
        with posting.connect(
            self._to, time.monotonic() + min(CONNECT_S, self._deadline_s)
        ) as plain:
            if not self._to.tls and not remote.is_this_computer(plain.getpeername()[0]):
                raise Trouble("Its name leads off this computer, so it needs https://.")
            plain.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            line = plain.dup()
            line.settimeout(SILENCE_S)
            http = HTTPConnection(self._to.host, self._to.port)
            http.auto_open = False
            http.sock = (
                self._trust.wrap_socket(line, server_hostname=self._to.host)
                if self._to.tls
                else line
            )
            return http, plain.dup()

    @cached_property
    def _trust(self) -> ssl.SSLContext:
        return ssl.create_default_context(cadata=self._address.authority)


def _read(shape: type[S], answer: bytes) -> S:
    try:
        return shape.model_validate(json.loads(answer))
    except (ValueError, RecursionError):
        raise Cut(NOT_LARREY) from None
