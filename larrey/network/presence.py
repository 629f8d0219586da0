"""Keeps the name, the certificate and the published origins in step with the laptop's addresses."""

import logging
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import UTC, datetime
from ipaddress import IPv4Address

from larrey.network import addresses, interfaces
from larrey.network.addresses import Site
from larrey.network.interfaces import Address
from larrey.network.stable_name import StableName
from larrey.network.tls import Credentials
from webapi.logs import Public

logger = logging.getLogger(__name__)

POLL_SECONDS = 2


@dataclass(frozen=True, kw_only=True)
class Presence:
    bound: Address
    port: int
    tls: bool
    behind_proxy: bool
    credentials: Credentials | None
    """Without `tls`, they are for a listener beside the site."""
    name: StableName | None

    @contextmanager
    def kept(self) -> Iterator[Site]:
        """Gives the site as it is at first. `addresses.current_site` follows it from then on."""
        stopping = threading.Event()
        watcher = threading.Thread(target=self._watch, args=[stopping], name="presence")
        site = self._refresh()
        watcher.start()
        try:
            yield site
        finally:
            stopping.set()
            watcher.join()
            addresses.publish(None)
            if self.name:
                self.name.withdraw()

    def _watch(self, stopping: threading.Event) -> None:
        while not stopping.wait(POLL_SECONDS):
            before = addresses.public_origins()
            try:
                now = self._refresh().origins
            except Exception:
                logger.exception("Cannot follow this computer's addresses. Trying again.")
                continue
            if now != before:
                origins = Public(", ".join(now) or "nowhere")
                logger.warning("Other devices now reach Larrey at: %s", origins)

    def _refresh(self) -> Site:
        outward = interfaces.outward_addresses(self.bound)
        local_host = str(interfaces.local_address(self.bound))
        hosts = [str(address) for address in outward]
        if self.name:
            name = self.name.announce([each for each in outward if isinstance(each, IPv4Address)])
            hosts = [name, *hosts] if name else hosts
        authority_file = None
        covered = self.credentials.cover(hosts, datetime.now(UTC)) if self.credentials else []
        if self.credentials and self.tls:
            hosts, authority_file = covered, self.credentials.authority_file
            has_loopback = authority_file and (self.bound.is_unspecified or self.bound.is_loopback)
            if hosts and local_host not in hosts and not has_loopback:
                local_host = hosts[0]
        site = Site(
            port=self.port,
            tls=self.tls,
            local_host=local_host,
            public_hosts=() if self.bound.is_loopback or self.behind_proxy else tuple(hosts),
            loopback_only=self.bound.is_loopback,
            behind_proxy=self.behind_proxy,
            authority_file=authority_file,
        )
        addresses.publish(site)
        return site
