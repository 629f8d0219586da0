"""The SIP ports of `larrey serve`, and what its banner says of them."""

from functools import partial

from larrey.network.errors import CannotServe
from larrey.network.listeners import Listener, TlsListener


def listeners(plain: int | None, secure: int | None) -> list[Listener | TlsListener]:
    if plain is None and secure is None:
        return []
    for option, port in (("--sip-port", plain), ("--sips-port", secure)):
        if port is not None and not 1 <= port <= 65535:
            raise CannotServe(f"{option} must lie between 1 and 65535, not {port}.")
    from alerts.sip.ports import Ports

    ports = Ports()
    found: list[Listener | TlsListener] = []
    if plain:
        found.append(Listener(f"SIP on port {plain}", partial(ports.plain, plain)))
    if secure:
        found.append(TlsListener(f"SIP over TLS on port {secure}", partial(ports.secure, secure)))
    return found


def notes(plain: int | None, secure: int | None) -> list[str]:
    lines = [f"SIP over TLS is on port {secure}."] if secure else []
    if plain:
        lines.append(
            f"Warning: SIP on port {plain} (UDP and TCP) is not encrypted. "
            "Anyone on the way can read its alerts."
        )
    return lines
