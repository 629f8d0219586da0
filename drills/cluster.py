"""Three nodes of etcd, Patroni and PostgreSQL, started by deploy/cluster/start.

Each has a loopback address of its own and the real ports, which takes Linux.
"""

import os
import secrets
import shutil
import signal
import time
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any

import httpx

from drills import DEPLOY, proxy
from drills.programs import Program, require
from tests.clients import TRUSTS_NOBODY
from tests.services import postgres_programs

PASSWORDS = [f"PATRONI_{who}_PASSWORD" for who in ("SUPERUSER", "REPLICATION", "REWIND", "RESTAPI")]
SHUTDOWN_S = 10


class Node:
    def __init__(self, address: str, home: Path, env: Mapping[str, str]) -> None:
        self.address, self._data = address, home / "larrey"
        # A copy, as in an installation. PostgreSQL's user may be unable to enter the clone.
        start = shutil.copytree(DEPLOY / "cluster", home / "cluster") / "start"
        owner: dict[str, Any] = {}
        if os.geteuid() == 0:
            for path in [home, *home.rglob("*")]:
                shutil.chown(path, "nobody")
            owner = {"user": "nobody", "group": "nogroup", "extra_groups": []}
        env = {**env, "THIS_NODE": address, "NODE_DATA": str(home), "HOME": str(home)}
        self.etcd, self.patroni = (
            Program([start, part], home.with_name(f"{home.name}-{part}.log"), env, **owner)
            for part in ("etcd", "patroni")
        )

    def start(self) -> None:
        self.etcd.start()
        self.patroni.start()

    def kill(self) -> None:
        """As when its machine dies: nobody is left to give up the lease."""
        self.patroni.kill()
        for pid in self._postgres():
            with suppress(ProcessLookupError):
                os.kill(pid, signal.SIGKILL)
        self.etcd.kill()

    def remove(self) -> None:
        self.patroni.kill()
        # Unlike SIGKILL, this lets PostgreSQL give back its shared memory.
        for postmaster in self._postgres()[:1]:
            os.kill(postmaster, signal.SIGQUIT)
        deadline = time.monotonic() + SHUTDOWN_S
        while self._postgres() and time.monotonic() < deadline:
            time.sleep(0.05)
        self.kill()

    def leads_both_others(self) -> bool:
        standbys = self._ask("patroni").get("replication", [])
        # PostgreSQL has a synchronous standby a moment before etcd knows that it may be promoted.
        return [standby["state"] for standby in standbys] == ["streaming"] * 2 and any(
            member["role"] == "sync_standby" for member in self._ask("cluster").get("members", [])
        )

    def _ask(self, what: str) -> Mapping[str, Any]:
        with suppress(httpx.HTTPError, ValueError):
            url = f"http://{self.address}:8008/{what}"
            return dict(httpx.get(url, verify=TRUSTS_NOBODY, trust_env=False).json())
        return {}

    def _postgres(self) -> list[int]:
        """The postmaster, then its children. Each has left Patroni's process group."""
        with suppress(OSError, ValueError):
            pid = int((self._data / "postmaster.pid").read_text().partition("\n")[0])
            # After a kill the file stays, and the number may be someone else's by now.
            if Path(f"/proc/{pid}/cwd").samefile(self._data):
                children = Path(f"/proc/{pid}/task/{pid}/children").read_text()
                return [pid, *map(int, children.split())]
        return []


class Cluster:
    def __init__(self, nodes: list[Node], url: str) -> None:
        self.nodes, self.url = nodes, url

    def whole(self) -> Node:
        """Wait until two standbys stream and one may be promoted, and give the primary."""
        found: list[Node] = []

        def is_whole() -> bool:
            found[:] = [node for node in self.nodes if node.leads_both_others()]
            return bool(found)

        self.nodes[0].patroni.wait_for("a primary with two standbys", is_whole)
        return found[0]


@contextmanager
def running(folder: Path) -> Iterator[Cluster]:
    require("etcd", "patroni", "psql")
    network = f"127.{1 + secrets.randbelow(254)}.{secrets.randbelow(256)}"
    addresses = {f"NODE_{n}": f"{network}.{n}" for n in (1, 2, 3)}
    env = {name: secrets.token_hex(16) for name in (*PASSWORDS, "DATABASE_PASSWORD")}
    env |= addresses | {"POSTGRES_BIN": str(postgres_programs())}
    folder.chmod(0o711)
    with ExitStack() as stack:
        nodes = [Node(address, folder / name.lower(), env) for name, address in addresses.items()]
        for node in nodes:
            stack.callback(node.remove)
            node.start()
        port = stack.enter_context(proxy.before_nodes(folder, addresses))
        url = f"postgresql://larrey:{env['DATABASE_PASSWORD']}@127.0.0.1:{port}/larrey"
        cluster = Cluster(nodes, url)
        cluster.whole()
        yield cluster
