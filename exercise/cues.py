"""What the demo's tour talks of is made to happen as it does, however late the visitor comes."""

from collections.abc import Sequence
from contextlib import suppress
from itertools import count
from typing import Any, Literal

import httpx

from exercise import casualties, panel, script
from exercise.cars import Cars
from exercise.control_room import ControlRoom
from webapi.errors import Conflict, NotFound
from webapi.shapes import Shape

PREFIX = "XXBUS"
STRAPPED, PRESSED = casualties.WEARING_TAGS[:2]


class DemoCue(Shape):
    cue: Literal[
        "alert",
        "confirmation",
        "triage",
        "press",
        "conflict",
        "strap",
        "distribution",
        "breakdown",
        "admission",
    ]


class DemoCued(Shape):
    subject: str
    """What it happened to: a car's name, a tag, call signs or a hospital's id."""


class Cues:
    """Each cue is a method."""

    def __init__(
        self, room: ControlRoom, cars: Cars, command: httpx.Client, teams: Sequence[httpx.Client]
    ) -> None:
        self._room, self._cars, self._command, self._teams = room, cars, command, teams
        self._numbers = count(1)
        self._found: str | None = None

    def give(self, given: DemoCue) -> DemoCued:
        try:
            return DemoCued(subject=getattr(self, given.cue)())
        except httpx.HTTPStatusError as error:  # Of the visitor's making.
            raise Conflict(error.response.json()["error"]["message"]) from error

    def alert(self) -> str:
        """A tour begins with it, so the last one's strap is mended."""
        with suppress(NotFound):
            panel.current().handle(STRAPPED, "close_strap")
        return str(self._cars.crash()["system"])

    def confirmation(self) -> str:
        alerts = self._command.get("/alerts").raise_for_status().json()["alerts"]
        for alert in alerts:
            if alert["state"] == "unconfirmed":
                confirmed = self._command.patch(f"/alerts/{alert['id']}", json={"state": "open"})
                confirmed.raise_for_status()
        return str(alerts[0]["system"])

    def triage(self) -> str:
        self._found = tag = f"{PREFIX}{next(self._numbers):06}"
        where = {"stage": "found", **self._room.scene._asdict()}
        self._record(self._teams[0], tag, *script.COACH_PASSENGER, ("moved", where))
        return tag

    def press(self) -> str:
        tags = panel.current()
        shown = next(tag.category for tag in tags.look().tags if tag.id == PRESSED)
        tags.handle(PRESSED, "red" if shown == "yellow" else "yellow")
        return PRESSED

    def conflict(self) -> str:
        tag = self._found or self.triage()
        self._record(self._teams[1], tag, ("triaged", {"category": "red"}))
        return tag

    def strap(self) -> str:
        panel.current().handle(STRAPPED, "cut_strap")
        return STRAPPED

    def distribution(self) -> str:
        return ", ".join(self._room.distribute())

    def breakdown(self) -> str:
        return self._room.break_one_down()

    def admission(self) -> str:
        """Of those who were handed over. With nobody there yet, someone walks in."""
        hospitals = self._command.get(f"{self._room.incident}/transport").raise_for_status().json()
        patients = {it["id"]: self._patients_of(it["id"]) for it in hospitals["hospitals"]}
        if not patients:
            raise Conflict("Every hospital has been retired.")
        waiting = {
            id: [it for it in listed if it["progress"] == "here" and not it["admission_id"]]
            for id, listed in patients.items()
        }
        id = max(patients, key=lambda id: (bool(waiting[id]), len(patients[id])))
        scanned = [
            {"tag": it["victim"]["id"], "incident_id": it["incident_id"]} for it in waiting[id]
        ]
        walk_in = {"category": "green", "incident_id": self._room.incident_id}
        for admission in scanned or [walk_in]:
            self._command.post(f"/hospitals/{id}/admissions", json=admission).raise_for_status()
        return str(id)

    def _patients_of(self, hospital_id: str) -> Any:
        board = self._command.get(f"/hospitals/{hospital_id}/board")
        return board.raise_for_status().json()["patients"]

    def _record(self, team: httpx.Client, tag: str, *said: script.Entry) -> None:
        team.post(f"{self._room.incident}/events", json=script.batch(tag, said)).raise_for_status()


_published: Cues | None = None


def publish(cues: Cues) -> None:
    global _published
    _published = cues


def current() -> Cues:
    if _published is None:
        raise NotFound("There is no tour here. `larrey demo` has one.")
    return _published
