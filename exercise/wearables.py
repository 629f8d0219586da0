"""The demo's wearable tags: the real firmware and the real gateway, on a virtual radio."""

import asyncio
import threading
import uuid
from collections.abc import Callable
from datetime import UTC, datetime
from typing import Any

import httpx
from django.conf import settings

from accounts import actions as accounts
from accounts.roles import Role
from accounts.shapes import NewAccount
from exercise import casualties, panel
from exercise.patient import Patient
from exercise.play import Exercise, send
from exercise.radio import adapter
from exercise.radio.air import Air
from exercise.radio.board import DARK, FULL_MV, Colour
from exercise.radio.node import Node
from exercise.radio.sensors import Oximeter
from exercise.radio.tag import VirtualTag
from exercise.radio.thread import RadioThread
from tag_firmware.ids import QR_PREFIX
from tags.gateway import Gateway
from webapi.errors import NotFound

WORN, UNUSED = len(casualties.WEARING_TAGS), 2
# A casualty whose vitals the script leaves alone.
WITH_OXIMETER = 2
UNUSED_PREFIX = "XXTAG"
DRAINED_MV = 3600
# Far enough apart for the oximeter to be clearly nearest to one of them.
APART_M = 3


def play(exercise: Exercise, stopped: threading.Event) -> None:
    user = accounts.add_account(NewAccount(username="gateway", name="Tent A", role=Role.GATEWAY))
    _, token = accounts.issue_token(user, label="exercise")
    with RadioThread() as thread:
        wearables = Wearables(exercise, thread)
        thread.call(lambda: wearables.start_gateway(token))
        try:
            wearables.hand_out(stopped)
        except httpx.TransportError:
            return  # The demo was stopped as it began.
        panel.publish(wearables)
        stopped.wait()
        panel.publish(None)


class Wearables:
    def __init__(self, exercise: Exercise, thread: RadioThread) -> None:
        self._exercise, self._thread = exercise, thread
        self._air = Air()
        self._tags: dict[str, VirtualTag] = {}
        self._patients: dict[str, Patient] = {}
        self._tasks: list[asyncio.Task[None]] = []

    async def start_gateway(self, token: str) -> None:
        node = await Node.on(self._air)
        gateway = Gateway(
            self._exercise.url,
            token,
            settings.DATA_FOLDER / "gateway-queue",
            verify=self._exercise.trust,
            scanner_options=adapter.scanner_options(node),
            client_options=adapter.client_options(node),
        )
        self._tasks.append(asyncio.create_task(gateway.run()))

    def hand_out(self, stopped: threading.Event) -> None:
        """The first IDs with the casualties' prefix are those of the first casualties."""
        http = self._exercise.http
        prefixes = [casualties.PREFIX] * WORN + [UNUSED_PREFIX] * UNUSED
        identities = [
            http.post("/tags", json={"prefix": prefix}).raise_for_status().json()
            for prefix in prefixes
        ]
        self._thread.call(lambda: self._switch_on(identities))
        # Or the commander would be greeted by an alarm that no gateway is listening.
        while not http.get("/tags").json()["gateways"]:
            if stopped.wait(0.1):
                return
        now = datetime.now(UTC).isoformat()
        scans = [
            {"id": str(uuid.uuid4()), "kind": "registered", "victim": tag, "at": now, "data": {}}
            for tag in list(self._tags)[:WORN]
        ]
        send(http, f"/incidents/{self._exercise.incident_id}", scans)
        for tag in self._patients:
            http.post(f"/tags/{tag}/errands", json={"errand": "link_sensor"}).raise_for_status()

    def look(self) -> panel.DemoTags:
        tags = self._thread.call(lambda: [self._describe(tag) for tag in self._tags.values()])
        return panel.DemoTags(incident_id=self._exercise.incident_id, tags=tags)

    def handle(self, tag: str, do: panel.Handling) -> None:
        if (found := self._tags.get(tag)) is None:
            raise NotFound("tag: the demo has no such virtual tag.")
        self._thread.call(self._handling(found, do))

    async def _switch_on(self, identities: list[dict[str, Any]]) -> None:
        for place, identity in enumerate(identities):
            self._tags[identity["id"]] = await VirtualTag.at(self._air, identity, place * APART_M)
        tag = list(self._tags.values())[WITH_OXIMETER]
        oximeter = await Oximeter.at(self._air, tag.node.position_m)
        tag.sensors.append(oximeter)
        self._patients[tag.id] = patient = Patient(oximeter)
        self._tasks.append(asyncio.create_task(patient.live()))

    def _handling(self, tag: VirtualTag, do: panel.Handling) -> Callable[[], None]:
        if do in ("worsen", "recover"):
            if (patient := self._patients.get(tag.id)) is None:
                raise NotFound(f"do: {tag.id} has no oximeter.")
            return patient.worsen if do == "worsen" else patient.recover
        handlings: dict[str, Callable[[], None]] = {
            "hold": tag.hold,
            "release": tag.release,
            "cut_strap": tag.cut_strap,
            "close_strap": tag.close_strap,
            "drain": lambda: tag.set_battery(DRAINED_MV),
            "charge": lambda: tag.set_battery(FULL_MV),
            "carry_away": tag.carry_away,
            "bring_back": tag.bring_back,
        }
        return handlings.get(do, lambda: tag.choose(do))

    def _describe(self, tag: VirtualTag) -> panel.DemoTag:
        board, patient = tag.board, self._patients.get(tag.id)
        return panel.DemoTag.model_validate(
            {
                "id": tag.id,
                "qr": QR_PREFIX + tag.id,
                "worn": tag.id.startswith(casualties.PREFIX),
                "led": _css(board.led),
                "status_led": _css(board.status_led),
                "beeping": board.buzzing,
                "category": tag.firmware.state().category,
                "candidate": tag.firmware.candidate,
                "held": board.button,
                "strap_cut": not board.strap,
                "drained": board.millivolts == DRAINED_MV,
                "away": not tag.in_range,
                "oximeter": patient and panel.DemoOximeter.of(patient),
            }
        )


def _css(colour: Colour) -> str | None:
    return None if colour == DARK else "#" + bytes(colour).hex()
