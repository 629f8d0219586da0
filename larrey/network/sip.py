"""The SIP ports of `larrey serve`, and what its banner says of them."""

from functools import partial

from larrey.network.errors import check_port
from larrey.network.listeners import Listener, TlsListener


def listeners(plain: int | None, secure: int | None) -> list[Listener | TlsListener]:
    if plain is None and secure is None:
        return []
    check_port("--sip-port", plain)
    check_port("--sips-port", secure)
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
