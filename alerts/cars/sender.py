"""A car's side: sending a minimum set of data, with OSCORE or plain."""

import asyncio
import os
import threading
from pathlib import Path
from typing import NamedTuple

import aiocoap
from aiocoap import Code, Message, error, oscore
from filelock import FileLock

from alerts.cars import codec
from alerts.cars.msd import Msd
from alerts.cars.oscore import Context, number_after
from alerts.cars.shapes import OscoreCredentials

TIMEOUT_S = 30


class NotSent(Exception):
    """No answer came that can be believed. It is safe to send the same again."""


class Answer(NamedTuple):
    code: str
    """As `2.01`."""
    message: str

    @property
    def is_stored(self) -> bool:
        return self.code == "2.01"


class Numbers:
    """A car's sequence numbers. Without a file they rest on the clock not going back."""

    def __init__(self, file: Path | None = None) -> None:
        self._file, self._last, self._lock = file, 0, threading.Lock()

    def __call__(self) -> int:
        if self._file is None:
            with self._lock:
                self._last = number_after(self._last)
                return self._last
        with FileLock(f"{self._file}.lock"), self._file.open("a+b") as file:
            file.seek(0)
            number = number_after(int.from_bytes(file.read(5)))
            file.truncate(0)
            file.write(number.to_bytes(5))
            file.flush()
            os.fsync(file.fileno())
            return number


_IN_MEMORY = Numbers()


async def send(
    server: str,
    msd: Msd,
    credentials: OscoreCredentials | None = None,
    numbers: Numbers = _IN_MEMORY,
) -> Answer:
    """`server` is like `coap://127.0.0.1:5683`. With no credentials it is sent plain."""
    payload = codec.encode(msd)
    if not server.startswith("coap://"):
        raise NotSent("The server's address must be like coap://127.0.0.1:5683.")
    client = await aiocoap.Context.create_client_context(transports=["oscore", "simple6"])
    try:
        uri = f"{server.rstrip('/').removesuffix('/msd')}/msd"
        request = Message(
            code=Code.POST, uri=uri, payload=payload, content_format=codec.CONTENT_FORMAT
        )
        if credentials:
            client.client_credentials["coap://*"] = Context(credentials, numbers, is_server=False)
        answer = await asyncio.wait_for(client.request(request).response, TIMEOUT_S)
    except oscore.NotAProtectedMessage as unprotected:
        # A server cannot protect its word that it does not know the credentials.
        answer = unprotected.plain_message
        if answer.code.is_successful():
            raise NotSent(f"The answer from {server} is not protected.") from None
    except TimeoutError:
        raise NotSent(f"{server} did not answer within {TIMEOUT_S} seconds.") from None
    except (error.Error, OSError, ValueError) as cause:
        raise NotSent(f"Cannot send to {server}: {cause.__cause__ or cause}") from None
    finally:
        await client.shutdown()
    return Answer(answer.code.dotted, answer.payload.decode(errors="replace"))
