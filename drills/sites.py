"""One place where devices are served, with its tablets and screens."""

import ssl
from contextlib import ExitStack, suppress
from typing import Any, NamedTuple

import httpx

from drills.audit import Holdings
from drills.retrying import REQUEST_S, answer
from drills.screen import Screen
from drills.tablet import Tablet
from tests.clients import Client

JPEG = b"\xff\xd8"


class Door(NamedTuple):
    """Where devices reach a site."""

    incident: Any
    """As an administrator sees it."""
    tls: ssl.SSLContext | None = None


class Site:
    def __init__(self, door: Door, seeds: range, screens: int, clients: ExitStack) -> None:
        self.incident = door.incident
        admin, secure = door.incident.client, {"verify": door.tls} if door.tls else {}

        def device(role: str) -> Any:
            client = Client(admin.origin, admin.add_account(role)["token"], **secure)
            client.timeout = REQUEST_S
            return door.incident.through(clients.enter_context(client))

        self.tablets = [Tablet(device("mer"), seed) for seed in seeds]
        self.screens = [Screen(device("meo"), ssl=door.tls) for _ in range(screens)]
        self._served: set[str] = set()

    def acknowledged(self) -> dict[str, float]:
        return {id: at for each in self.tablets for id, at in each.acknowledged_at.copy().items()}

    def holdings(self) -> Holdings:
        journal = self.incident.journal()
        photos = [entry["id"] for entry in journal if entry["kind"] == "photographed"]
        return Holdings(
            journal,
            self.incident.victims(),
            set(filter(self._serves_photo, photos)),
            [list(screen.entries) for screen in self.screens],
        )

    def has_settled(self, photos: list[str]) -> bool:
        """Between sites, a photo follows its event."""
        with suppress(httpx.HTTPError):
            self._served.update(filter(self._serves_photo, set(photos) - self._served))
            seq = answer(self.incident.client.get(self.incident.path))["seq"]
            level = all(len(screen.entries) == seq for screen in self.screens)
            return level and self._served.issuperset(photos)
        return False

    def _serves_photo(self, id: str) -> bool:
        return bool(self.incident.client.get(f"/images/{id}").content.startswith(JPEG))
