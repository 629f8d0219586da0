"""Larrey and the baseline behind one face. A write is a new victim with a category in both."""

import itertools
import json
import os
import secrets
import socket
import subprocess
import sys
from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import AbstractAsyncContextManager, contextmanager
from pathlib import Path
from typing import Any

from bench.server.wire import Connection, Request, connection
from tests.clients import admin_of, moment, triaged
from tests.servers import Server, eventually, free_port


class Rival(ABC):
    port: int
    authorization: str

    @abstractmethod
    def open_incident(self) -> str: ...

    @abstractmethod
    def write(self, incident: str, tag: str) -> Request: ...

    @abstractmethod
    def victims(self, incident: str) -> Request: ...

    @abstractmethod
    def count(self, listed: bytes) -> int: ...

    @abstractmethod
    def socket_path(self, incident: str) -> str: ...

    def connection(self) -> AbstractAsyncContextManager[Connection]:
        return connection(self.port, self.authorization)


class Larrey(Rival):
    def __init__(self, server: Any) -> None:
        self.admin = admin_of(server)
        self.port, self.pid = server.port, server.process.pid
        self.authorization = f"Bearer {self.admin.add_account('mer')['token']}"

    def open_incident(self) -> str:
        return str(self.admin.open_incident().id)

    def write(self, incident: str, tag: str) -> Request:
        return self.batch(incident, [triaged("yellow", tag)])

    def batch(self, incident: str, events: list[Any]) -> Request:
        body = json.dumps({"sent_at": moment(), "events": events}).encode()
        return Request("POST", f"/api/v1/incidents/{incident}/events", body)

    def victims(self, incident: str) -> Request:
        return Request("GET", f"/api/v1/incidents/{incident}/victims")

    def count(self, listed: bytes) -> int:
        return len(json.loads(listed)["victims"])

    def socket_path(self, incident: str) -> str:
        return f"/ws/v1/incidents/{incident}"


class Baseline(Rival):
    def __init__(self, port: int, key: str) -> None:
        self.port, self.authorization = port, f"Token {key}"
        self._incidents = itertools.count(1)

    def open_incident(self) -> str:
        return str(next(self._incidents))

    def write(self, incident: str, tag: str) -> Request:
        body = json.dumps({"tag": tag, "category": "yellow"}).encode()
        return Request("POST", f"/incidents/{incident}/victims", body)

    def victims(self, incident: str) -> Request:
        return Request("GET", f"/incidents/{incident}/victims")

    def count(self, listed: bytes) -> int:
        return len(json.loads(listed))

    def socket_path(self, incident: str) -> str:
        return f"/ws/{incident}"


@contextmanager
def larrey(folder: Path) -> Iterator[Larrey]:
    with Server(folder) as server:
        yield Larrey(server)


@contextmanager
def baseline(database: Path) -> Iterator[Baseline]:
    port, key = free_port(), secrets.token_hex(20)

    def is_listening() -> bool:
        assert process.poll() is None, "The baseline has ended."
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", port)) == 0

    command = [sys.executable, "-m", "bench.baseline", str(port), key]
    with subprocess.Popen(
        command, env=os.environ | {"BASELINE_DATABASE": str(database)}
    ) as process:
        try:
            eventually(is_listening, "the baseline")
            yield Baseline(port, key)
        finally:
            process.kill()
