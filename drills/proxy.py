"""HAProxy, on the files in deploy/haproxy/."""

import ssl
import subprocess
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from drills import DEPLOY
from drills.programs import Program, listens, require
from tests.servers import free_port


class Front(NamedTuple):
    url: str
    tls: ssl.SSLContext


@contextmanager
def before_servers(folder: Path, ports: Sequence[int]) -> Iterator[Front]:
    port, certificate = free_port(), _certificate(folder)
    env = {f"SERVER_{n}": f"127.0.0.1:{each}" for n, each in enumerate(ports, 1)}
    env |= {"PROXY_BIND": f"127.0.0.1:{port}", "PROXY_CERTIFICATE": str(certificate)}
    with _haproxy("servers", folder, port, env):
        yield Front(f"https://127.0.0.1:{port}", ssl.create_default_context(cafile=certificate))


@contextmanager
def before_nodes(folder: Path, nodes: Mapping[str, str]) -> Iterator[int]:
    """Gives the port that leads to the primary."""
    port = free_port()
    with _haproxy("database", folder, port, {**nodes, "DATABASE_BIND": f"127.0.0.1:{port}"}):
        yield port


@contextmanager
def _haproxy(part: str, folder: Path, port: int, env: Mapping[str, str]) -> Iterator[None]:
    require("haproxy")
    files = DEPLOY / "haproxy"
    command = ["haproxy", "-db", "-f", f"{files}/00-process.cfg", "-f", f"{files}/{part}.cfg"]
    with Program(command, folder / f"haproxy-{part}.log", env) as haproxy:
        haproxy.wait_for("HAProxy", lambda: listens("127.0.0.1", port))
        yield


def _certificate(folder: Path) -> Path:
    require("openssl")
    request = (
        "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1 -keyout - "
        "-subj /CN=drill -addext subjectAltName=IP:127.0.0.1"
    )
    file = folder / "site.pem"
    file.write_bytes(subprocess.run(request.split(), check=True, capture_output=True).stdout)
    return file
