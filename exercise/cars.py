"""The cars that run into the exercise's coach, and say so over CoAP with OSCORE."""

import asyncio
import threading
from datetime import datetime
from itertools import cycle
from typing import Any

import httpx

from alerts.cars.msd import Msd
from alerts.cars.shapes import OscoreCredentials
from maps.geometry import Plane, Point
from webapi.errors import Conflict, NotFound

# Its name, its passengers, and where it stands, in metres east and north of the scene.
CARS = (
    ("Grey estate", 2, -12 + 0j),
    ("Hatchback", 1, -20 + 2j),
    ("Delivery van", 3, -29 - 1j),
    ("Small car in the ditch", 4, -38 - 9j),
)
FIRST, MOST = 3, 50


class Cars:
    def __init__(self, command: httpx.Client, coap_url: str, scene: Point, at: datetime) -> None:
        """`command` is a commander's client, and `at` the time of the accident."""
        self._command, self._coap_url, self._scene, self._at = command, coap_url, scene, at
        self._next_up = enumerate(cycle(CARS), 1)
        self._turn = threading.Lock()

    def open(self) -> list[Any]:
        """The first cars' alerts, each confirmed as after a call-back."""
        return [
            self._ask("PATCH", f"/alerts/{self.crash()['id']}", {"state": "open"})
            for _ in range(FIRST)
        ]

    def crash(self) -> Any:
        """One more car's alert, which waits for its call-back."""
        from alerts.cars import sender  # Every server imports this file, and few need aiocoap.

        with self._turn:
            number, (name, passengers, offset) = next(self._next_up)
        if number > MOST:
            raise Conflict(f"The demo has only {MOST} cars.")
        vin = f"XXXDEMCAR{number:08}"
        new = {"kind": "alerting", "name": name, "identifier": vin, "exercise": True}
        car = self._ask("POST", "/systems", new)["id"]
        credentials = OscoreCredentials(**self._ask("POST", f"/systems/{car}/oscore"))
        lat, lon = Plane(self._scene).point(offset)
        msd = Msd(
            vin=vin,
            time=self._at,
            lat=lat,
            lon=lon,
            passengers=passengers,
            callback_number=f"+44 7700 900{number:03}",  # A range that is kept for fiction.
        )
        try:
            answer = asyncio.run(sender.send(self._coap_url, msd, credentials))
        except sender.NotSent as cause:
            raise Conflict(str(cause)) from cause
        if not answer.is_stored:
            raise Conflict(answer.message)
        return next(it for it in self._ask("GET", "/alerts")["alerts"] if it["system_id"] == car)

    def _ask(self, method: str, path: str, body: object = None) -> Any:
        if (answer := self._command.request(method, path, json=body)).is_client_error:
            raise Conflict(answer.json()["error"]["message"])  # Of the visitor's making.
        return answer.raise_for_status().json()


_published: Cars | None = None


def publish(cars: Cars) -> None:
    global _published
    _published = cars


def current() -> Cars:
    if _published is None:
        raise NotFound("There are no simulated cars here. `larrey demo` has them.")
    return _published
