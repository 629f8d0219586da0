"""Calls to another program's address, signed as standardwebhooks.com lays down."""

import base64
import hmac
import time
from dataclasses import dataclass, field
from typing import Self

from webapi import posting
from webapi.destinations import Destination

SHORTEST_KEY = 24


@dataclass(frozen=True)
class Webhook:
    url: str = field(repr=False)
    key: bytes = field(repr=False)

    @classmethod
    def of(cls, url: str, secret: str) -> Self:
        """Raises a ValueError that says which of the two is wrong."""
        try:
            Destination.of(url)
        except ValueError as error:
            raise ValueError(f"the address {error}") from None
        try:
            key = base64.b64decode(secret.removeprefix("whsec_"), validate=True)
        except ValueError:
            key = b""
        if len(key) < SHORTEST_KEY:
            raise ValueError(f"the secret must be {SHORTEST_KEY} or more random bytes in base64")
        return cls(url, key)

    def headers(self, id: str, body: bytes, now: int) -> dict[str, str]:
        signature = hmac.digest(self.key, f"{id}.{now}.".encode() + body, "sha256")
        return {
            "webhook-id": id,
            "webhook-timestamp": str(now),
            "webhook-signature": f"v1,{base64.b64encode(signature).decode()}",
        }

    def deliver(
        self,
        id: str,
        body: bytes,
        media_type: str = "application/json",
        within_s: float | None = None,
    ) -> None:
        """One attempt. All attempts at one message have the same `id`."""
        headers = self.headers(id, body, int(time.time())) | {"content-type": media_type}
        posting.post(Destination.of(self.url), headers, body, within_s)
