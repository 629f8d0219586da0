"""ASGI wrappers for how a request arrived: unencrypted on the TLS port, or through a proxy."""

from contextlib import suppress
from ipaddress import ip_address
from urllib.parse import urlencode

from larrey import policies
from webapi.answers import Application, Receive, Scope, Send, refuse, refuse_socket
from webapi.errors import Forbidden

OPEN_PATHS = {"/trust", "/trust/larrey-ca.crt"}
# A program that followed a redirect would take the page's 200 for success.
PROGRAM_ROOTS = {"api", "healthz", "metrics", "track", "ws"}
READS = ("GET", "HEAD")
UNENCRYPTED = (
    "This request came over plain HTTP. Use https:// with the same port, "
    "and see /trust for the server's certificate."
)


def requiring_tls(application: Application) -> Application:
    """Lets plain HTTP reach the trust page and nothing else."""

    async def guarded(scope: Scope, receive: Receive, send: Send) -> None:
        is_open = scope["path"] in OPEN_PATHS and scope.get("method") in READS
        door = application if scope["scheme"] in ("https", "wss") or is_open else _turn_away
        await door(scope, receive, send)

    return guarded


@policies.with_policies
async def _turn_away(scope: Scope, receive: Receive, send: Send) -> None:
    root = scope["path"].removeprefix("/").partition("/")[0]
    if scope["type"] == "websocket":
        await receive()
        await refuse_socket(scope, send, Forbidden(UNENCRYPTED))
    elif scope["method"] in READS and root not in PROGRAM_ROOTS:
        await _redirect(send, _trust_page_for(scope))
    else:
        await refuse(send, Forbidden(UNENCRYPTED))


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


async def _redirect(send: Send, location: str) -> None:
    headers = [(b"location", location.encode()), (b"cache-control", b"no-store")]
    await send({"type": "http.response.start", "status": 302, "headers": headers})
    await send({"type": "http.response.body"})
