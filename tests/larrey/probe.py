"""An ASGI application that reports what the server beneath it does, and the settings to run it."""

import asyncio
import atexit
import json
from unittest.mock import patch

from larrey.settings import *  # noqa: F403

ASGI_APPLICATION = "tests.larrey.probe.application"
MAX_REQUEST_BYTES = 1024 * 1024

MESSAGE_BYTES = 64 * 1024
outcomes = {}

atexit.register(print, "The exit handlers ran.")


def seen(scope):
    return {
        "scheme": scope["scheme"],
        "client": scope["client"][0],
        "root_path": scope["root_path"],
        "length": dict(scope["headers"]).get(b"content-length", b"").decode(),
        "outcomes": outcomes,
    }


async def application(scope, receive, send):
    await (http if scope["type"] == "http" else websocket)(scope, receive, send)


async def http(scope, receive, send):
    size, more = 0, True
    while more:
        message = await receive()
        size, more = size + len(message["body"]), message["more_body"]
    await send({"type": "http.response.start", "status": 200})
    if scope["path"] == "/download":
        await download(receive, send)
        return
    body = json.dumps({**seen(scope), "size": size}).encode()
    await send({"type": "http.response.body", "body": body})


async def download(receive, send):
    with patch("larrey.network.pacing.STALL_SECONDS", 0.2):
        for _ in range(1000):
            await send(
                {"type": "http.response.body", "body": bytes(MESSAGE_BYTES), "more_body": True}
            )
    outcomes["download"] = (await receive())["type"]


async def websocket(scope, receive, send):
    async def say(text):
        await send({"type": "websocket.send", "text": text})

    await receive()
    await send({"type": "websocket.accept"})
    match scope["path"].split("/")[1:]:
        case ["echo"]:
            await say(json.dumps(seen(scope)))
            while text := (await receive()).get("text"):
                await say(text)
        case ["count", total]:
            for number in range(int(total)):
                await say(str(number).ljust(MESSAGE_BYTES))
            await receive()
        case ["flood"]:
            try:
                with patch("larrey.network.sockets.STALL_SECONDS", 0.2):
                    for _ in range(1000):
                        await say("x" * MESSAGE_BYTES)
                outcomes["flood"] = "buffered"
            except TimeoutError:
                outcomes["flood"] = "held back"
            await receive()
        case ["old"]:
            [protocol] = send.args
            protocol.socket_opened -= 7 * 24 * 3600
            protocol.check_timeouts()
            await say("still open")
        case ["deaf"]:
            await asyncio.Event().wait()
        case ["cancelled"]:
            raise asyncio.CancelledError
        case ["break"]:
            [protocol] = send.args
            protocol.processData = lambda: 1 / 0
            await say("broken")
            await receive()
        case ["close", code]:
            await send({"type": "websocket.close", "code": int(code)})
        case ["fail"]:
            raise RuntimeError("The application failed on purpose.")
