"""Follows an incident by its cursor, as frontend/src/sync/scene.ts does."""

import json
import time
from contextlib import suppress
from typing import Any

from websockets.exceptions import ConnectionClosed

from drills.audit import Json
from drills.retrying import answer

CONNECT_S = 10
SILENCE_S = 22


class Screen:
    def __init__(self, incident: Any, **socket_options: Any) -> None:
        self.incident = incident
        self.entries: list[Json] = []
        self.seen_at: dict[str, float] = {}
        self._epoch = ""
        # A browser sends no pings, and so notices a dead link only by its silence.
        self._options = socket_options | {"ping_interval": None, "max_size": None}
        self._socket: Any = None
        self._is_closed = False

    @property
    def is_live(self) -> bool:
        return self._socket is not None

    def follow(self) -> None:
        self._catch_up()
        opening = self.incident.socket(
            len(self.entries), open_timeout=CONNECT_S, close_timeout=0, **self._options
        )
        with opening as socket, suppress(ConnectionClosed, TimeoutError):
            self._socket = socket
            try:
                while not self._is_closed and self._take(json.loads(socket.recv(SILENCE_S))):
                    pass
            finally:
                self._socket = None

    def close(self) -> None:
        self._is_closed = True
        if socket := self._socket:
            socket.close()

    def _catch_up(self) -> None:
        client, path = self.incident.client, self.incident.path
        info = answer(client.get(path))
        if info["epoch"] != self._epoch or info["seq"] < len(self.entries):
            self._epoch, self.entries = info["epoch"], []
        more = True
        while more:
            page = answer(client.get(f"{path}/events", params={"after": len(self.entries)}))
            if not self._take(page):
                raise ConnectionError("The page does not continue the journal.")
            more = page["more"]

    def _take(self, update: Json) -> bool:
        events = update["events"]
        if (update["epoch"], update["seq"]) != (self._epoch, len(self.entries) + len(events)):
            return False
        now = time.monotonic()
        for entry in events:
            self.seen_at.setdefault(entry["id"], now)
        self.entries += events
        return True
