"""Where a webhook may lead. Nothing here looks a name up or opens a connection.

Link-local addresses are refused, since a cloud hands out its machines' credentials on one.
"""

import re
import socket
from collections.abc import Iterable
from contextlib import suppress
from ipaddress import IPv4Address, IPv6Address, IPv6Network, ip_address
from typing import NamedTuple, Self
from urllib.parse import unquote, urlsplit

# Their last 32 bits are an IPv4 address: compatible, mapped, translated, and the two of NAT64.
_WRAPPERS = [
    IPv6Network(prefix)
    for prefix in ("::/96", "::ffff:0:0/96", "::ffff:0:0:0/96", "64:ff9b::/96", "64:ff9b:1::/48")
]
_NAME = re.compile(r"([\w-]{1,63}\.)*[\w-]{1,63}\.?")
_FORM = "must be like https://example.org/hook, in ASCII and without spaces"


class Destination(NamedTuple):
    tls: bool
    host: str
    port: int
    authority: str
    target: str
    login: str | None
    """The address's `user:password`."""

    @classmethod
    def of(cls, url: str) -> Self:
        """Raises a ValueError that says what is wrong, and does not quote the address."""
        try:
            parts = urlsplit(url)
            host, port = parts.hostname or "", parts.port
        except ValueError:
            raise ValueError(_FORM) from None
        if is_link_local(host):
            raise ValueError("must not be a link-local address")
        is_http = parts.scheme in ("http", "https") and re.fullmatch("[!-~]+", url)
        if not is_http or port == 0 or not (_NAME.fullmatch(host) or _literal(host)):
            raise ValueError(_FORM)
        tls = parts.scheme == "https"
        login, _, authority = parts.netloc.rpartition("@")
        target = (parts.path or "/") + (f"?{parts.query}" if parts.query else "")
        return cls(
            tls, host, port or (443 if tls else 80), authority, target, unquote(login) or None
        )

    @property
    def shown(self) -> str:
        """Without the login and the query, either of which may be a credential."""
        scheme = "https" if self.tls else "http"
        return f"{scheme}://{self.authority}{self.target.partition('?')[0]}"


def permitted(resolved: Iterable[str]) -> list[str]:
    """Of a name's addresses. A `.local` name often has a link-local one beside a good one."""
    return [address for address in dict.fromkeys(resolved) if not is_link_local(address)]


def is_link_local(host: str) -> bool:
    address = _literal(host)
    if isinstance(address, IPv6Address):
        wrapped = IPv4Address(address.packed[-4:]) if any(address in w for w in _WRAPPERS) else None
        meant = [address, wrapped, address.sixtofour, *(address.teredo or ())]
        return any(one.is_link_local for one in meant if one)
    return address is not None and address.is_link_local


def _literal(host: str) -> IPv4Address | IPv6Address | None:
    with suppress(ValueError):
        return ip_address(host)
    # As the resolver reads them: decimal, octal, hexadecimal, and with fewer than four parts.
    with suppress(OSError, ValueError):
        return IPv4Address(socket.inet_aton(host.removesuffix(".")))
    return None
