"""POST /msd over CoAP, as ITU-T Y.4468 has it.

aiocoap answers a duplicate from its cache, and sends an empty acknowledgement and then a separate
answer whenever ours takes longer than a tenth of a second.
"""

import asyncio
import errno
import logging
import socket
import sys
import traceback
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager
from functools import partial
from ipaddress import ip_address
from typing import Any, TypeVar

import aiocoap
from aiocoap import Code, Message, error
from aiocoap.pipe import Pipe
from aiocoap.util import hostportsplit
from aiocoap.util.asyncio.recvmsg import RecvmsgSelectorDatagramTransport

from alerts.cars import codec, reporting, unsealing
from alerts.cars.blocks import Blocks
from alerts.clerks import THREADS, Clerks
from alerts.models import System
from webapi.errors import Refusal, Throttled
from webapi.turns import Turns

T = TypeVar("T")

SEAL_BYTES = 64


@asynccontextmanager
async def listening(address: str, *, port: int, allow_plain: bool) -> AsyncIterator[None]:
    transport = _transport_for(address, port)
    # It warns of each stray datagram.
    logging.getLogger("coap-server").setLevel(logging.ERROR)
    asyncio.get_running_loop().set_exception_handler(_report_unless_noise)
    # It would cut a longer datagram off, and the largest message would seem to be damaged.
    RecvmsgSelectorDatagramTransport.max_size = 2**16
    context = await aiocoap.Context.create_server_context(
        Door(allow_plain), bind=(address, port), transports=[transport]
    )
    try:
        yield
    finally:
        await context.shutdown()


class Door:
    def __init__(self, allow_plain: bool) -> None:
        self._allow_plain = allow_plain
        self._blocks = Blocks(codec.MAX_BYTES)
        self._sealed_blocks = Blocks(codec.MAX_BYTES + SEAL_BYTES)
        self._cars = Turns(at_once=1, most_waiting=16)
        # All the cars of a pile-up may be behind one address of a mobile network.
        self._hosts = Clerks("coap", at_once=THREADS // 2, most_waiting=500)

    async def render_to_pipe(self, pipe: Pipe) -> None:
        request = pipe.request
        answering = self._plain(request) if request.opt.oscore is None else self._sealed(request)
        # aiocoap cancels this when the sender goes away, as a wrecked car may. Its alert counts.
        answer = await asyncio.shield(_or_refusal(answering, request))
        pipe.add_response(answer, is_last=True)

    async def _plain(self, request: Message) -> Message:
        if not self._allow_plain:
            raise error.Unauthorized("This server takes only OSCORE.")
        return await self._take(request, None)

    async def _sealed(self, request: Message) -> Message:
        sender = unsealing.sender_of(request)
        if request.code != Code.POST:
            raise error.MethodNotAllowed
        if unfinished := self._sealed_blocks.gather(request, sender):
            return unfinished
        car, inner, seal = await self._run(request, sender, unsealing.unseal, request, sender)
        return seal(await _or_refusal(self._take(inner, car), inner))

    async def _take(self, request: Message, car: System | None) -> Message:
        if request.opt.uri_path != ("msd",):
            raise error.NotFound("The path is /msd.")
        if request.code != Code.POST:
            raise error.MethodNotAllowed("Use POST.")
        if request.opt.content_format not in (None, codec.CONTENT_FORMAT):
            raise error.UnsupportedContentFormat(f"Use {codec.CONTENT_FORMAT}, which is CBOR.")
        sender = str(car.id) if car else ""
        if unfinished := self._blocks.gather(request, sender):
            return unfinished
        msd = codec.decode(request.payload)
        report = partial(reporting.report, car) if car else reporting.report_plain
        await self._run(request, sender or msd.vin, report, msd)
        return Message(code=Code.CREATED)

    async def _run(self, request: Message, sender: str, job: Callable[..., T], *args: object) -> T:
        host, _ = hostportsplit(request.remote.hostinfo)
        async with self._cars.of(sender):
            return await self._hosts.take(host, partial(job, *args))


async def _or_refusal(answering: Awaitable[Message], request: Message) -> Message:
    try:
        answer = await answering
    except error.RenderableError as refusal:
        return refusal.to_message()
    except codec.MsdError as refusal:
        return Message(code=Code.BAD_REQUEST, payload=str(refusal).encode())
    except Refusal as refusal:
        # CoAP's codes are those of HTTP: 4.03 for 403.
        code = Code(refusal.status // 100 << 5 | refusal.status % 100)
        wait = refusal.seconds if isinstance(refusal, Throttled) else None
        return Message(code=code, max_age=wait, payload=refusal.problem.message.encode())
    if answer.code.is_successful():
        answer.opt.block1 = request.opt.block1
    return answer


def _report_unless_noise(loop: asyncio.AbstractEventLoop, context: dict[str, Any]) -> None:
    """aiocoap lets an option that is not UTF-8 escape, and anyone could fill the log with them."""
    match context.get("exception"):
        case UnicodeDecodeError() as escaped:
            *_, (frame, _) = traceback.walk_tb(escaped.__traceback__)
            if frame.f_globals["__name__"] == "aiocoap.optiontypes":
                return
    loop.default_exception_handler(context)


def _transport_for(address: str, port: int) -> str:
    bound = ip_address(address)
    # aiocoap would share a port that is taken, and the other program would get half the alerts.
    family = socket.AF_INET if bound.version == 4 else socket.AF_INET6
    with socket.socket(family, socket.SOCK_DGRAM) as probe:
        probe.bind((address, port))
    if not bound.is_unspecified:
        return "simplesocketserver"
    # Only this one answers from the address that was asked, of the several that a laptop has.
    if sys.platform == "linux":
        return "udp6"
    raise OSError(errno.EADDRNOTAVAIL, "on this system, name one address with --host")
