"""This computer's own addresses."""

import socket
from ipaddress import IPv4Address, IPv6Address, ip_address, ip_network

import ifaddr

from larrey.network.errors import CannotServe

Address = IPv4Address | IPv6Address

# These lead to containers and virtual machines, where no tablet is.
VIRTUAL_ADAPTERS = ("docker", "br-", "veth", "virbr", "vmnet", "vboxnet", "podman", "lxc", "lxd")
# A scene's Wi-Fi is most often in the first of these, and a VPN in a later one.
LIKELIEST_NETWORKS = [ip_network(net) for net in ("192.168.0.0/16", "10.0.0.0/8", "172.16.0.0/12")]


def resolve(host: str) -> Address:
    """The address to listen on for `--host`."""
    try:
        found = socket.getaddrinfo(host, None, type=socket.SOCK_STREAM)
    except (OSError, ValueError) as error:
        raise CannotServe(f"The host {host!r} is neither an address nor a known name.") from error
    return min((ip_address(entry[4][0]) for entry in found), key=lambda address: address.version)


def local_address(bound: Address) -> Address:
    """How this computer reaches a listener on `bound`."""
    if bound.is_unspecified:
        return ip_address("127.0.0.1" if bound.version == 4 else "::1")
    return bound


def outward_addresses(bound: Address) -> list[Address]:
    """How other devices reach a listener on `bound`, the likeliest first."""
    if not bound.is_unspecified:
        return [] if bound.is_loopback else [bound]
    found = {
        ip_address(entry.ip if isinstance(entry.ip, str) else entry.ip[0])
        for adapter in ifaddr.get_adapters()
        if not adapter.nice_name.startswith(VIRTUAL_ADAPTERS)
        for entry in adapter.ips
    }
    usable = [
        address
        for address in found
        if not address.is_loopback
        # Browsers cannot open a link-local IPv6 address, since it needs a zone.
        and (address.version == 4 or (bound.version == 6 and not address.is_link_local))
    ]
    # An unplugged adapter often keeps a self-assigned address, which leads nowhere.
    assigned = [address for address in usable if not address.is_link_local]
    return sorted(assigned or usable, key=_likelihood)


def _likelihood(address: Address) -> tuple[list[bool], int, int]:
    outside = [address not in network for network in LIKELIEST_NETWORKS]
    return outside, address.version, int(address)
