"""Where the running server can be reached."""

from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True, kw_only=True)
class Site:
    port: int
    tls: bool
    local_host: str
    """How this computer reaches the server: by loopback, unless it listens elsewhere only."""
    public_hosts: tuple[str, ...] = ()
    """How other devices reach it, best first. Under TLS, the certificate holds each."""
    loopback_only: bool = False
    behind_proxy: bool = False
    authority_file: Path | None = None
    """The certificate that clients must trust, where the server is its own authority."""

    @property
    def local_url(self) -> str:
        return self.origin(self.local_host)

    @property
    def origins(self) -> list[str]:
        return [self.origin(host) for host in self.public_hosts]

    def origin(self, host: str, *, plain: bool = False) -> str:
        scheme, usual_port = ("https", 443) if self.tls and not plain else ("http", 80)
        host = f"[{host}]" if ":" in host else host
        return f"{scheme}://{host}" + ("" if self.port == usual_port else f":{self.port}")

    @property
    def trust_url(self) -> str:
        """The page for a device that does not trust this server yet."""
        # An address, if there is one: some devices resolve no .local names, and a browser that
        # knew the name from another laptop will not open it over HTTP until its HSTS runs out.
        host = min(self.public_hosts or [self.local_host], key=lambda host: host.endswith(".local"))
        return f"{self.origin(host, plain=True)}/trust"


_current: Site | None = None


def publish(site: Site | None) -> None:
    global _current
    _current = site


def current_site() -> Site | None:
    """The server that this process runs, as it stands now."""
    return _current


def public_origins() -> list[str]:
    """The origins at which other devices reach this server, best first. There may be none."""
    return _current.origins if _current else []
