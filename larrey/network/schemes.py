"""ASGI wrappers for how a request arrived: unencrypted on the TLS port, or through a proxy."""

from contextlib import suppress
from ipaddress import ip_address
from urllib.parse import urlencode

from larrey import policies
from larrey.asgi_types import Application, Receive, Scope, Send
from webapi.errors import ErrorBody, Forbidden

OPEN_PATHS = {"/trust", "/trust/larrey-ca.crt"}
# A program that followed a redirect would take the page's 200 for success.
PROGRAM_ROOTS = {"api", "healthz", "metrics", "track", "ws"}


def requiring_tls(application: Application) -> Application:
    """Lets plain HTTP reach the trust page and nothing else."""

    async def guarded(scope: Scope, receive: Receive, send: Send) -> None:
        path = scope["path"]
        reads = scope.get("method") in ("GET", "HEAD")
        if scope["scheme"] in ("https", "wss") or (reads and path in OPEN_PATHS):
            await application(scope, receive, send)
        elif scope["type"] == "websocket":
            await receive()
            await send({"type": "websocket.close"})
        elif reads and path.removeprefix("/").partition("/")[0] not in PROGRAM_ROOTS:
            await _answer(send, 302, (b"location", _trust_page_for(scope).encode()))
        else:
            refusal = Forbidden(
                "This request came over plain HTTP. Use https:// with the same port, "
                "and see /trust for the server's certificate."
            )
            body = ErrorBody(error=refusal.problem).model_dump_json().encode()
            await _answer(send, refusal.status, (b"content-type", b"application/json"), body)

    return guarded


def trusting_proxy(application: Application) -> Application:
    """Takes the client's address and scheme from the reverse proxy in front."""

    async def forwarded(scope: Scope, receive: Receive, send: Send) -> None:
        scope = dict(scope)
        with suppress(ValueError):
            scope["client"] = [str(ip_address(_last_entry(scope, b"x-forwarded-for"))), 0]
        if protocol := _last_entry(scope, b"x-forwarded-proto").lower():
            plain = "http" if scope["type"] == "http" else "ws"
            scope["scheme"] = f"{plain}s" if protocol in ("https", "wss") else plain
        await application(scope, receive, send)

    return forwarded


def _last_entry(scope: Scope, header: bytes) -> str:
    # A proxy appends its own entry. Those before it are whatever the client chose to claim.
    entries = b",".join(value for name, value in scope["headers"] if name == header)
    return entries.rpartition(b",")[2].strip().decode("latin-1")


def _trust_page_for(scope: Scope) -> str:
    wanted = scope["raw_path"] + (b"?" + scope["query_string"] if scope["query_string"] else b"")
    return "/trust" if wanted == b"/" else f"/trust?{urlencode({'next': wanted})}"


async def _answer(send: Send, status: int, header: tuple[bytes, bytes], body: bytes = b"") -> None:
    headers = [header, (b"content-length", b"%d" % len(body)), (b"cache-control", b"no-store")]
    headers += policies.FOR_DATA
    await send({"type": "http.response.start", "status": status, "headers": headers})
    await send({"type": "http.response.body", "body": body})
