"""The two calls that a gateway makes. Whatever is not Larrey's own answer is a failure."""

import asyncio
import ssl
from collections.abc import Sequence
from datetime import UTC, datetime, timedelta
from typing import Annotated, Literal, TypeVar

import httpx
from pydantic import AwareDatetime, BaseModel, StringConstraints, ValidationError

from tag_firmware import commands
from tags.gateway.backlog import Queued
from tags.gateway.notices import cause_of

MOST_ANSWER_BYTES = 1_000_000
LONGEST_RETRY_AFTER_S = 60
_NOT_LARREY = "what answers is not Larrey. Check the address, and whether the network wants a login"

Adapter = Literal["listening", "missing"]
Answer = TypeVar("Answer", bound=BaseModel)


class ServerTrouble(Exception):
    """Says why, for the operator."""

    def __init__(self, why: str, retry_after_s: float = 0) -> None:
        super().__init__(why)
        self.retry_after_s = retry_after_s


# Not the server's own shapes, which need Django, and which refuse a field from a newer server.
class Receipt(BaseModel):
    taken: int
    stale: int
    refused: int
    waiting: list[int]
    now: AwareDatetime


class _Sealed(BaseModel):
    command: (
        Annotated[str, StringConstraints(pattern=f"^[0-9A-Fa-f]{{{commands.LENGTH * 2}}}$")] | None
    )


class _Problem(BaseModel):
    code: str
    message: str


class _Refusal(BaseModel):
    error: _Problem


class Server:
    def __init__(
        self, url: str, token: str, verify: ssl.SSLContext | bool, patience_s: float
    ) -> None:
        self.url = url.rstrip("/")
        self._patience_s = patience_s
        self._http = httpx.AsyncClient(
            base_url=f"{self.url}/api/v1/tags",
            headers={"Authorization": f"Bearer {token}"},
            verify=verify,
            trust_env=False,  # A proxy that was set for the office is not there in the field.
            timeout=httpx.Timeout(None, connect=patience_s / 3),
        )

    async def report(self, batch: Sequence[Queued], adapter: Adapter | None) -> Receipt:
        # The server goes by the difference between these times, so this clock may be wrong.
        now = datetime.now(UTC)
        heard = [
            {"frame": queued.frame.hex(), "at": (now - timedelta(seconds=queued.age_s)).isoformat()}
            for queued in batch
        ]
        body = {"sent_at": now.isoformat(), "frames": heard, "adapter": adapter}
        receipt = await self._post("/reports", body, Receipt)
        if receipt.taken + receipt.stale + receipt.refused != len(batch):
            raise ServerTrouble("its receipt does not match what was sent")
        return receipt

    async def command(self, number: int, challenge: bytes) -> bytes | None:
        body = {"number": number, "challenge": challenge.hex()}
        sealed = (await self._post("/commands", body, _Sealed)).command
        return bytes.fromhex(sealed) if sealed else None

    async def aclose(self) -> None:
        await self._http.aclose()

    async def _post(self, path: str, body: object, shape: type[Answer]) -> Answer:
        content = bytearray()
        try:
            # httpx's own time-outs start again with each byte that trickles in.
            async with (
                asyncio.timeout(self._patience_s),
                self._http.stream("POST", path, json=body) as response,
            ):
                async for chunk in response.aiter_bytes():
                    content += chunk
                    if len(content) > MOST_ANSWER_BYTES:
                        raise ServerTrouble(_NOT_LARREY)
        except (httpx.HTTPError, OSError) as error:
            raise ServerTrouble(_why_unreachable(error)) from error
        if response.status_code != httpx.codes.OK:
            raise ServerTrouble(_why_refused(response.status_code, content), _wait_s(response))
        try:
            return shape.model_validate_json(content)
        except ValidationError as error:
            raise ServerTrouble(_NOT_LARREY) from error


def _wait_s(response: httpx.Response) -> int:
    asked = response.headers.get("Retry-After", "")[:9]
    is_asked = response.status_code == httpx.codes.TOO_MANY_REQUESTS and asked.isdecimal()
    return min(int(asked), LONGEST_RETRY_AFTER_S) if is_asked else 0


def _why_unreachable(error: Exception) -> str:
    if "CERTIFICATE_VERIFY_FAILED" in str(error):
        return (
            "its certificate is not trusted. Give its larrey-ca.crt with --ca, and check the "
            "address and this computer's date"
        )
    if isinstance(error, httpx.TimeoutException):
        return cause_of(TimeoutError())
    if isinstance(error, httpx.ConnectError) and "SSL" not in str(error):
        return "nothing answers there. Check that it is running, and on this network"
    return cause_of(error)


def _why_refused(status: int, content: bytearray) -> str:
    try:
        problem = _Refusal.model_validate_json(content).error
    except ValidationError:
        return f"it answers with HTTP status {status}" if status >= 500 else _NOT_LARREY
    if status == httpx.codes.UNAUTHORIZED:
        return "it does not know this token. Restart the gateway with a valid one"
    if status == httpx.codes.FORBIDDEN:
        return "this token may not report tags. Use that of an account with the role gateway"
    return f"it answers {status}, {problem.message[:200]!r}"
