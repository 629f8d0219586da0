"""Requests that come in blocks (RFC 7959). aiocoap would gather any number, of any size."""

from collections.abc import Hashable

from aiocoap import Code, Message

MOST_UNFINISHED = 1000


class Blocks:
    def __init__(self, most_bytes: int) -> None:
        self._most_bytes = most_bytes
        self._unfinished: dict[Hashable, bytes] = {}

    def gather(self, request: Message, sender: str = "") -> Message | None:
        """The answer to this block. None: it was the last, and now has the whole payload."""
        block, start = request.opt.block1, b""
        key = (request.remote.blockwise_key, sender, tuple(request.opt.request_tag))
        if block:
            start = self._unfinished.pop(key, b"")[: block.start]
        if max(len(start) + len(request.payload), request.opt.size1 or 0) > self._most_bytes:
            return Message(code=Code.REQUEST_ENTITY_TOO_LARGE, size1=self._most_bytes)
        if block and len(start) != block.start:
            return Message(code=Code.REQUEST_ENTITY_INCOMPLETE)
        if block and block.more:
            self._unfinished[key] = start + request.payload
            if len(self._unfinished) > MOST_UNFINISHED:
                del self._unfinished[next(iter(self._unfinished))]
            return Message(code=Code.CONTINUE, block1=block)
        request.payload = start + request.payload
        return None
