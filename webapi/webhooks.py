"""Calls to another program's address, signed as standardwebhooks.com lays down."""

import base64
import hmac
import time
from dataclasses import dataclass, field
from typing import Self
from urllib.parse import urlsplit

TIMEOUT_S = 5
SHORTEST_KEY = 24


class NotDelivered(Exception):
    """Its message never holds the address, which may hold a password."""


@dataclass(frozen=True)
class Webhook:
    url: str = field(repr=False)
    key: bytes = field(repr=False)

    @classmethod
    def of(cls, url: str, secret: str) -> Self:
        """Raises a ValueError that says which of the two is wrong."""
        try:
            parts = urlsplit(url)
            is_address = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
        except ValueError:
            is_address = False
        if not is_address:
            raise ValueError("the address must be like https://example.org/hook")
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
            "content-type": "application/json",
            "webhook-id": id,
            "webhook-timestamp": str(now),
            "webhook-signature": f"v1,{base64.b64encode(signature).decode()}",
        }

    def deliver(self, id: str, body: bytes) -> None:
        """One attempt. All attempts at one message have the same `id`."""
        import httpx  # Settings import this module, and most commands never call out.

        headers = self.headers(id, body, int(time.time()))
        try:
            # As a stream, so that an endless answer is not read. A redirect is a failure.
            with httpx.stream(
                "POST", self.url, content=body, headers=headers, timeout=TIMEOUT_S
            ) as answer:
                if not answer.is_success:
                    raise NotDelivered(f"it answered {answer.status_code}")
        except (httpx.HTTPError, httpx.InvalidURL) as error:
            raise NotDelivered(type(error).__name__) from None
