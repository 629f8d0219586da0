"""Alerting, responding and curing systems, through the API."""

import uuid
from datetime import UTC, datetime, timedelta

from tests.clients import Client, succeeded
from tests.fleets import SCENE

ADDRESS = "38106^^^Nowhere^^Unknown Street^^23^^^^DE"


def isan_of(identifier, at=SCENE, *, seconds=0, radius=50, kind=5, altitude="|||"):
    time = datetime.now(UTC) + timedelta(seconds=seconds)
    place = f"2|{at}" if isinstance(at, str) else f"0|{at['lat']:+010.6f}{at['lon']:+011.6f}"
    return f"2|{time.timestamp():.0f}|0|000100|{place}|0|{radius}|{altitude}|{kind}|{identifier}|"


class System:
    def __init__(self, admin, kind="alerting", name="Car", identifier=None, **more):
        self.admin, self.identifier = admin, identifier or uuid.uuid4().hex
        new = {"kind": kind, "name": name, "identifier": self.identifier, **more}
        self.made = succeeded(admin.post("/systems", json=new), 201)
        self.id, self.path = self.made["id"], f"/systems/{self.made['id']}"
        self.client = Client(admin.origin, self.made["token"], transport=admin._transport)

    def post(self, isan, **more):
        return self.client.post("/alerts", json={"isan": isan, **more})

    def alert(self, at=SCENE, *, type=None, **isan):
        sent = self.post(isan_of(self.identifier, at, **isan), type=type)
        return Alert(self.admin, succeeded(sent, 201))

    def listen(self):
        self.offers()
        return self

    def offers(self):
        return succeeded(self.client.get("/system/offers"))["offers"]

    def answer(self, accepted):
        path = f"/system/offers/{self.offers()[-1]['id']}"
        return self.client.put(path, json={"accepted": accepted})


class Alert:
    def __init__(self, admin, made):
        self.admin, self.made, self.id, self.path = admin, made, made["id"], f"/alerts/{made['id']}"

    def info(self):
        return succeeded(self.admin.get(self.path))

    def change(self, **change):
        return succeeded(self.admin.patch(self.path, json=change))

    def mission(self, *fields):
        mission = succeeded(self.admin.get(f"/missions/{self.info()['mission_id']}"))
        return tuple(mission[field] for field in fields)

    def offers(self):
        return [(offer["system"], offer["state"]) for offer in self.info()["offers"]]
