"""The platform's routes, one method each."""

import logging
import ssl
import time
from base64 import b64encode
from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path
from typing import Self, TypeVar
from uuid import UUID

import httpx
from pydantic import ValidationError
from pydantic_core import to_json

from isan import Isan, IsanError, parse
from isan_client import answers
from isan_client.envelope import MOST_ENVELOPE_BYTES, Label
from isan_client.errors import Refused, Unreachable
from isan_client.files import Kind
from isan_client.keys import PublicKeys

A = TypeVar("A", bound=answers.Answer)
T = TypeVar("T")

TIMEOUT_S = 15
FIRST_PAUSE_S, LONGEST_PAUSE_S = 0.5, 10
LONGEST_RETRY_AFTER_S = 60

logger = logging.getLogger("isan_client")


class Client:
    """Each method raises `Refused` or `Unreachable`, and is harmless to call again."""

    def __init__(
        self,
        server: str,
        token: str,
        *,
        ca: Path | ssl.SSLContext | None = None,
        transport: httpx.BaseTransport | None = None,
        sleep: Callable[[float], None] = time.sleep,
    ) -> None:
        """`ca`: the server's larrey-ca.crt, which is then the only authority trusted."""
        self.sleep = sleep
        self._http = httpx.Client(
            base_url=f"{server.rstrip('/')}/api/v1",
            headers={"Authorization": f"Bearer {token}", "Content-Type": "application/json"},
            verify=ca if isinstance(ca, ssl.SSLContext) else ssl.create_default_context(cafile=ca),
            transport=transport,
            timeout=TIMEOUT_S,
            # Either would take an alert to a host that nobody named.
            follow_redirects=False,
            trust_env=False,
        )

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self._http.close()

    def insist(self, call: Callable[[], T]) -> T:
        """Call until the server has answered, however long that takes."""
        pause_s = FIRST_PAUSE_S
        while True:
            try:
                return call()
            except Unreachable as error:
                logger.warning("%s Trying again.", error)
                self.sleep(max(pause_s, error.retry_after_s))
                pause_s = min(2 * pause_s, LONGEST_PAUSE_S)

    def raise_alert(self, isan: Isan, type: str | None = None) -> answers.Alert:
        """Returns only once the server has stored the alert, or has refused it for good."""

        def attempt() -> answers.Alert:
            self.keep_alive()  # Or a system that was long silent would be refused.
            alert = self._json(answers.Alert, "POST", "/alerts", {"isan": str(isan), "type": type})
            with suppress(IsanError):
                if parse(alert.isan).key == isan.key:
                    return alert
            raise Unreachable("The answer is about another alert.")

        return self.insist(attempt)

    def cancel(self, alert_id: UUID) -> answers.Alert:
        return self._json(answers.Alert, "DELETE", f"/alerts/{alert_id}")

    def keep_alive(self) -> answers.System:
        return self._json(answers.System, "POST", "/system/keep-alive", {})

    def offers(self) -> list[answers.Offer]:
        return self._json(answers.Offers, "GET", "/system/offers").offers

    def answer(self, offer_id: UUID, *, accepted: bool) -> answers.Offer:
        path = f"/system/offers/{offer_id}"
        return self._json(answers.Offer, "PUT", path, {"accepted": accepted})

    def publish(self, keys: PublicKeys) -> answers.Party:
        return self._json(answers.Party, "PUT", "/system/keys", keys.as_base64())

    def parties(self, alert_id: UUID) -> answers.Parties:
        return self._json(answers.Parties, "GET", f"/alerts/{alert_id}/parties")

    def ask(self, request_id: UUID, isan: str, kind: Kind) -> answers.Request:
        """To ask again, use a new id."""
        body = {"id": request_id, "isan": isan, "kind": kind}
        return self._json(answers.Request, "POST", "/system/requests", body)

    def requests(self) -> list[answers.Request]:
        return self._json(answers.Requests, "GET", "/system/requests").requests

    def send(self, label: Label, envelope: bytes) -> answers.Parcel:
        body = asdict(label) | {"envelope": b64encode(envelope).decode()}
        del body["sender_id"]
        return self._json(answers.Parcel, "POST", "/system/parcels", body)

    def parcels(self) -> list[answers.Parcel]:
        return self._json(answers.Parcels, "GET", "/system/parcels").parcels

    def envelope(self, parcel_id: UUID) -> bytes:
        path = f"/system/parcels/{parcel_id}"
        return self._call("GET", path, None, "application/octet-stream")

    def discard(self, parcel_id: UUID) -> None:
        self._json(answers.Answer, "DELETE", f"/system/parcels/{parcel_id}")

    def _json(self, shape: type[A], method: str, path: str, body: object = None) -> A:
        try:
            return shape.model_validate_json(self._call(method, path, body, "application/json"))
        except ValidationError as error:
            raise Unreachable("The answer is not that of an ISAN platform.") from error

    def _call(self, method: str, path: str, body: object, expected: str) -> bytes:
        content = bytearray()
        try:
            sent = None if body is None else to_json(body)
            with self._http.stream(method, path, content=sent) as response:
                for piece in response.iter_bytes():
                    content += piece
                    if len(content) > MOST_ENVELOPE_BYTES:
                        raise Unreachable("The answer is too long.")
        except httpx.HTTPError as error:
            raise Unreachable(f"The server cannot be reached ({error}).") from error
        if response.is_success and response.headers.get("Content-Type", "").startswith(expected):
            return bytes(content)
        raise _failure(response, bytes(content))


def _failure(response: httpx.Response, content: bytes) -> Refused | Unreachable:
    status = response.status_code
    try:
        problem = answers.Failure.model_validate_json(content).error
    except ValidationError:
        return Unreachable(f"Something other than an ISAN platform answered, with {status}.")
    if response.is_client_error and status != httpx.codes.TOO_MANY_REQUESTS:
        return Refused(status, problem.code, problem.message)
    wait = response.headers.get("Retry-After", "")[:9]
    return Unreachable(
        problem.message, min(int(wait) if wait.isdecimal() else 0, LONGEST_RETRY_AFTER_S)
    )
