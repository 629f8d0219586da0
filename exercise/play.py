"""Plays the script against a running server, as a commander, four tablets and the crews would."""

import logging
import secrets
import ssl
import threading
import uuid
from collections.abc import Sequence
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from random import Random
from typing import Any

import httpx

from accounts import actions as accounts
from accounts.roles import Role
from accounts.shapes import NewAccount
from exercise import cars, control_room, cues, entry, portrait, script
from exercise.brigade import Brigade
from exercise.cars import Cars
from exercise.control_room import PACE, ControlRoom
from exercise.setting import Setting
from webapi.errors import Refusal

TICK_S, LONGEST_TICK_S = 1, 3
CHECK_IN_S = 15
# In simulated time. With it, the first ambulance is at a hospital when the tour gets there.
HEAD_START_S = 90

logger = logging.getLogger(__name__)


def send(http: httpx.Client, incident: str, events: list[dict[str, Any]]) -> None:
    batch = {"sent_at": datetime.now(UTC).isoformat(), "events": events}
    for result in http.post(f"{incident}/events", json=batch).raise_for_status().json()["results"]:
        if result["status"] == "rejected":
            logger.error("The exercise sent a faulty event: %s", result["error"]["message"])


class Tablet:
    """Joins by the code like any other, and keeps what it could not send."""

    def __init__(
        self, http: httpx.Client, team: str, code: str, steps: Sequence[script.Step]
    ) -> None:
        self.http = http
        self.team = team
        self.unsent = [step for step in steps if step.team == team]
        self.synced_s = float("-inf")
        joined = http.post("/join", json={"code": code, "call_sign": team}).raise_for_status()
        self.incident = f"/incidents/{joined.json()['incident']['id']}"

    def sync(self, second: float, zero: datetime) -> None:
        due = [step for step in self.unsent if step.second <= second]
        if script.is_offline(self.team, second) or (
            not due and second < self.synced_s + CHECK_IN_S
        ):
            return
        events: list[dict[str, Any]] = [
            {
                "id": step.id,
                "kind": step.kind,
                "victim": step.victim,
                "at": (zero + timedelta(seconds=step.second)).isoformat(),
                "data": step.data,
            }
            for step in due
            if step.kind != "moved" or self._is_at_the_scene(step)
        ]
        send(self.http, self.incident, [e for e in events if e["kind"] != "photographed"])
        for photo in (event for event in events if event["kind"] == "photographed"):
            self.http.post(
                f"{self.incident}/victims/{photo['victim']}/images",
                data={"id": photo["id"], "at": photo["at"]},
                files={"file": portrait.draw(photo["victim"])},
            ).raise_for_status()
        del self.unsent[: len(due)]
        self.synced_s = second

    def _is_at_the_scene(self, step: script.Step) -> bool:
        """Nobody carries a victim to a tent whom the visitor has sent to hospital."""
        if step.second <= 0:
            return True
        victim = self.http.get(f"{self.incident}/victims/{step.victim}")
        return not victim.is_success or victim.json()["stage"] in (None, "found")


class Exercise:
    def __init__(
        self, url: str, coap_url: str, setting: Setting, trust: ssl.SSLContext | bool = True
    ) -> None:
        """Make the commander's account, which is all that does not go through the API."""
        self.url, self.coap_url, self.setting, self.trust = url, coap_url, setting, trust
        self.password = secrets.token_urlsafe()
        self.commander = accounts.add_account(
            NewAccount(
                username="commander", name="Commander", role=Role.MEC, password=self.password
            )
        )
        _, token = accounts.issue_token(self.commander, label="exercise")
        self.http = self._client(Authorization=f"Bearer {token}")
        self.tablets: list[Tablet] = []
        self.zero = datetime.now(UTC)

    def play(self, stopped: threading.Event) -> None:
        with suppress(httpx.HTTPError, Refusal):
            self.advance(0)
            self.control_room.direct(self.first_missions)
            self.control_room.advance(HEAD_START_S)
        before = 0.0
        while True:
            second = (datetime.now(UTC) - self.zero).total_seconds()
            self.advance(second)
            # The server is stopping, or the visitor has just changed what this was about to use.
            with suppress(httpx.HTTPError, Refusal):
                self.control_room.advance(min(second - before, LONGEST_TICK_S) * PACE)
            before = second
            if stopped.wait(TICK_S):
                return

    def open(self) -> None:
        opened_at = self.zero + timedelta(seconds=script.STARTED_S)
        brigade = Brigade(self.http, self.setting, self._client)
        crashed = Cars(self.http, self.coap_url, self.setting.scene, opened_at)
        alerts = crashed.open()
        self.first_missions = [alert["mission_id"] for alert in alerts]
        self.incident_id = brigade.incident_id = alerts[0]["incident_id"]
        as_found = {"name": script.NAME, **self.setting.scene._asdict()}
        self.http.patch(f"/incidents/{self.incident_id}", json=as_found).raise_for_status()
        code = self.http.post(f"/incidents/{self.incident_id}/join-code").json()["code"]
        self._take_command(opened_at)
        steps = script.write(Random(1), self.setting.scene)
        self.tablets = [Tablet(self._client(), team, code, steps) for team in script.TEAMS]
        self.control_room = ControlRoom(brigade, self.setting.scene)
        cars.publish(crashed)
        control_room.publish(self.control_room)
        teams = [tablet.http for tablet in self.tablets]
        cues.publish(cues.Cues(self.control_room, crashed, self.http, teams))
        entry.publish(self.incident_id, self.commander.username, self.password)

    def advance(self, second: float) -> None:
        for tablet in list(self.tablets):
            try:
                tablet.sync(second, self.zero)
            except httpx.HTTPStatusError as error:
                if error.response.status_code == httpx.codes.UNAUTHORIZED:
                    self.tablets.remove(tablet)  # The visitor revoked it.
            except httpx.TransportError:
                pass  # It keeps its events, and sends them with the next tick.

    def _take_command(self, at: datetime) -> None:
        lat, lon = self.setting.scene
        said = [
            *(
                ("zoned", {"name": name, "lat": lat + north, "lon": lon + east})
                for name, (north, east) in script.ZONES.items()
            ),
            ("reported", script.FIRST_REPORT),
        ]
        events = [
            {"id": str(uuid.uuid4()), "kind": kind, "at": at.isoformat(), "data": data}
            for kind, data in said
        ]
        send(self.http, f"/incidents/{self.incident_id}", events)

    def _client(self, **headers: str) -> httpx.Client:
        # A proxy from the environment has no business between the demo and its own server.
        return httpx.Client(
            base_url=f"{self.url}/api/v1",
            headers=headers,
            verify=self.trust,
            trust_env=False,
            timeout=60,
        )
