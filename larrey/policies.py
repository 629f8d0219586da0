"""What a browser may do with each of our answers."""

from webapi.answers import Application, Message, Receive, Scope, Send

Headers = list[tuple[bytes, bytes]]

NOTHING = "default-src 'none'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
# WebAssembly is the barcode reader, and blob: a photo that is kept on the device.
SCREENS = (
    f"{NOTHING}; script-src 'self' 'wasm-unsafe-eval'; style-src 'self'; img-src 'self' blob:; "
    "font-src 'self'; connect-src 'self'; worker-src 'self'; manifest-src 'self'"
)
API_DOCS = (
    f"{NOTHING}; script-src 'self'; style-src 'self'; img-src 'self' data:; connect-src 'self'"
)
PERMISSIONS = (
    "camera=(self), geolocation=(self), screen-wake-lock=(self), "
    "microphone=(), display-capture=(), payment=(), usb=(), serial=(), hid=(), midi=()"
)


def _headers(policy: str, *, is_page: bool = False, readers: str = "same-origin") -> Headers:
    headers = {
        "content-security-policy": policy,
        "cross-origin-resource-policy": readers,
        "x-content-type-options": "nosniff",
    }
    if is_page:
        headers |= {
            "cross-origin-opener-policy": "same-origin",
            "permissions-policy": PERMISSIONS,
            "referrer-policy": "same-origin",
        }
    return [(name.encode(), value.encode()) for name, value in headers.items()]


FOR_DATA = _headers(NOTHING)
_FOR_SCREENS = _headers(SCREENS, is_page=True)
_BY_PATH = {
    "/api/v1/docs": _headers(API_DOCS, is_page=True),
    # The trust page asks for it from plain HTTP, to learn whether the certificate is accepted.
    "/healthz": _headers(NOTHING, readers="cross-origin"),
    "/track": FOR_DATA,
}


def _for(path: str) -> Headers:
    # Not by the answer's type: a 304 has none, and its headers replace those of the cached file.
    return _BY_PATH.get(path) or (FOR_DATA if path.startswith("/api/") else _FOR_SCREENS)


def with_policies(application: Application) -> Application:
    """Adds the headers that an answer does not set itself. A worker obeys those of its script."""

    async def guarded(scope: Scope, receive: Receive, send: Send) -> None:
        async def add(message: Message) -> None:
            if message["type"] == "http.response.start":
                own = list(message.get("headers", ()))
                named = {name.lower() for name, _ in own}
                added = [header for header in _for(scope["path"]) if header[0] not in named]
                message = message | {"headers": own + added}
            await send(message)

        await application(scope, receive, add if scope["type"] == "http" else send)

    return guarded
