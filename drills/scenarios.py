"""The drills. Each sets up its servers in `folder`, puts them under load, and kills a part."""

import re
import secrets
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from drills import DEPLOY, DrillFailed, cluster, load, proxy, relay
from drills.report import Report
from drills.sites import Door
from tests.clients import Client, admin_of
from tests.servers import Server, free_port
from tests.services import Postgres, Redis

STEADY_S = 3
DOWN_S = 6


def server(folder: Path, kills: int = 3, steady_s: float = STEADY_S, **devices: int) -> Report:
    with Server(folder, tls=True) as only:
        door = Door(admin_of(only).open_incident(), only.ssl_context)
        with load.running(door, **devices) as work:
            for _ in range(kills):
                work.go_on(steady_s)
                work.strike(only.kill)
                time.sleep(_restart_delay_s())
                only.start()
            work.go_on(steady_s)
            return work.finish()


def one_of_two(folder: Path) -> Report:
    with (
        Postgres(durable=True) as postgres,
        Redis() as hints,
        _two_servers(folder, postgres.new_database(), hints.url) as (door, servers),
        load.running(door) as work,
    ):
        for each in servers:
            _outage(work, each)
        work.go_on(STEADY_S)
        return work.finish()


def redis(folder: Path) -> Report:
    with (
        Postgres(durable=True) as postgres,
        Redis() as hints,
        _two_servers(folder, postgres.new_database(), hints.url) as (door, _),
        load.running(door) as work,
    ):
        _outage(work, hints)
        work.go_on(STEADY_S)
        return work.finish()


def primary(folder: Path) -> Report:
    with (
        cluster.running(folder) as nodes,
        Redis() as hints,
        _two_servers(folder, nodes.url, hints.url) as (door, _),
        load.running(door) as work,
    ):
        _outage(work, nodes.whole())
        nodes.whole()
        work.go_on(STEADY_S)
        return work.finish()


def uplink(folder: Path) -> Report:
    """The link is a relay in a process of its own, and both sites have devices."""
    with (
        Server(folder / "headquarters", tls=True) as headquarters,
        Server(folder / "scene", tls=True) as scene,
        relay.running(port := free_port(), headquarters.port, folder) as link,
    ):
        incident = admin_of(headquarters).open_incident()
        token = folder / "token"
        token.write_text(incident.client.add_account("uplink")["token"])
        credentials = "--token-file", token, "--ca", headquarters.authority_file
        joined = scene.run("uplink", "join", f"https://127.0.0.1:{port}", *credentials)
        if joined.returncode:
            raise DrillFailed(joined.stderr)
        with load.running(
            Door(incident, headquarters.ssl_context),
            Door(incident.through(admin_of(scene)), scene.ssl_context),
        ) as work:
            _outage(work, link)
            work.go_on(STEADY_S)
            return work.finish()


class Drill(NamedTuple):
    play: Callable[[Path], Report]
    kills: str
    aim_s: float = 5


DRILLS = {
    "server": Drill(server, "the only server, three times"),
    "one-of-two": Drill(one_of_two, "each of two servers behind HAProxy, in turn"),
    "redis": Drill(redis, "Redis, under two servers"),
    "primary": Drill(primary, "the PostgreSQL primary, with its Patroni and its etcd", aim_s=30),
    "uplink": Drill(uplink, "the link between a scene and headquarters"),
}


def _outage(work: load.Load, part: Any) -> None:
    """The part comes back only once every device has been served without it."""
    work.go_on(STEADY_S)
    work.strike(part.kill)
    work.go_on(DOWN_S)
    part.start()


@contextmanager
def _two_servers(folder: Path, database: str, hints: str) -> Iterator[tuple[Door, list[Any]]]:
    env = {"DATABASE_URL": database, "REDIS_URL": hints, "LARREY_SECRET_KEY": secrets.token_hex(32)}
    with ExitStack() as stack:
        servers = [
            stack.enter_context(Server(folder / name, env=env, args=["--behind-proxy"]))
            for name in ("one", "two")
        ]
        front = stack.enter_context(proxy.before_servers(folder, [each.port for each in servers]))
        admin = stack.enter_context(Client(front.url, admin_of(servers[0]).token, verify=front.tls))
        yield Door(admin.open_incident(), front.tls), servers


def _restart_delay_s() -> float:
    unit = (DEPLOY / "systemd" / "larrey-server.service").read_text()
    [milliseconds] = re.findall(r"^RestartSec=(\d+)ms$", unit, re.MULTILINE)
    return int(milliseconds) / 1000
