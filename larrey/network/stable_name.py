"""One name by mDNS, since a browser keeps its outbox per origin and addresses change."""

import logging
import re
from contextlib import suppress
from ipaddress import IPv4Address
from pathlib import Path

from zeroconf import (  # type: ignore[attr-defined]
    AddressResolverIPv4,
    IPVersion,
    ServiceInfo,
    Zeroconf,
)

from larrey import data_folder
from larrey.network.errors import CannotServe
from webapi.logs import Public

logger = logging.getLogger(__name__)

DEFAULT_LABEL = "larrey"
MOST_LAPTOPS = 9
PROBE_MS = 1500
# How long a device that missed an announcement goes on trying the old address.
TTL_SECONDS = 30


def parse_label(name: str) -> str:
    label = name.strip().lower().removesuffix(".").removesuffix(".local")
    if not re.fullmatch(r"[a-z0-9]([a-z0-9-]{0,38}[a-z0-9])?", label):
        raise CannotServe(
            f"LARREY_NAME must be up to 40 letters, digits and hyphens, like medic-1, not {name!r}."
        )
    return label


class StableName:
    """Answers to `larrey.local`, or to `larrey-2.local` and so on where another laptop does."""

    def __init__(self, chosen: str, data: Path, *, port: int, tls: bool) -> None:
        label = parse_label(chosen or DEFAULT_LABEL)
        self._labels = [label, *(f"{label}-{n}" for n in range(2, MOST_LAPTOPS + 1))]
        # Tablets know a laptop by the first name that it had. Without this memory, two laptops
        # would swap names whenever they started in the other order.
        self._memory = data / "stable-name"
        if not chosen:
            with suppress(OSError, ValueError):
                first = self._memory.read_text().strip()
                self._labels.sort(key=lambda label: label != first)
        self._port = port
        self._service = "_https._tcp.local." if tls else "_http._tcp.local."
        self._responder: Zeroconf | None = None
        self._label: str | None = None
        self._addresses: list[IPv4Address] = []
        self._ever_ours: set[IPv4Address] = set()
        self._failing = False

    def announce(self, addresses: list[IPv4Address]) -> str | None:
        """The name that now leads to `addresses`, if any does. Call it again and again."""
        try:
            if addresses != self._addresses or self._outranked():
                self.withdraw()
                if addresses:
                    self._claim(addresses)
            self._failing = False
        except Exception as error:  # No fault of mDNS is worth the server: addresses still work.
            if not self._failing:
                logger.warning(
                    "Cannot announce this server's name by mDNS: %s", Public(repr(error))
                )
            self._failing = True
            self.withdraw()
        return self._label and f"{self._label}.local"

    def withdraw(self) -> None:
        responder, self._responder, self._label, self._addresses = self._responder, None, None, []
        if responder:
            with suppress(Exception):  # The network may be gone before the goodbye is said.
                responder.close()

    def _claim(self, addresses: list[IPv4Address]) -> None:
        self._ever_ours.update(addresses)
        own = [str(address) for address in addresses]
        responder = self._responder = Zeroconf(interfaces=own, ip_version=IPVersion.V4Only)
        label = next((label for label in self._labels if self._is_free(responder, label)), None)
        if label is None:
            raise LookupError("other computers answer to every name")
        service = ServiceInfo(
            self._service,
            f"{label} port {self._port}.{self._service}",
            server=f"{label}.local.",
            port=self._port,
            parsed_addresses=own,
            host_ttl=TTL_SECONDS,
        )
        # zeroconf's own probe is skipped: it guards the service's name, and not the host's.
        responder.register_service(service, cooperating_responders=True)
        self._label, self._addresses = label, addresses
        if label != self._labels[0]:
            logger.warning(
                "Another computer answers to %s.local, so this one is %s.local.",
                Public(self._labels[0]),
                Public(label),
            )
        with suppress(OSError):
            if not self._memory.exists():
                data_folder.write_private(self._memory, label.encode())

    def _is_free(self, responder: Zeroconf, label: str) -> bool:
        AddressResolverIPv4(f"{label}.local.").request(responder, PROBE_MS)
        return not self._rivals(responder, label)

    def _outranked(self) -> bool:
        """Two laptops hold one name if they started at once, or their networks were joined.

        Each hears the other's answers, and the one with the lower address gives way.
        """
        if not (self._responder and self._label):
            return False
        rivals = self._rivals(self._responder, self._label)
        return bool(rivals) and max(rivals) > max(self._addresses)

    def _rivals(self, responder: Zeroconf, label: str) -> set[IPv4Address]:
        heard = AddressResolverIPv4(f"{label}.local.")
        heard.load_from_cache(responder)
        # An access point may go on answering for us with an address that we have left.
        return set(map(IPv4Address, heard.parsed_addresses(IPVersion.V4Only))) - self._ever_ours
