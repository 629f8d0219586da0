"""Hospitals, vehicles and missions, through the API."""

import uuid

from tests.clients import moment, succeeded

SCENE = {"lat": 52.27, "lon": 10.52}


def north(metres, of=SCENE):
    return {"lat": of["lat"] + metres / 111_195, "lon": of["lon"]}


class Station:
    def __init__(self, client, collection, **new):
        self.client, self.made = client, succeeded(client.post(collection, json=new), 201)
        self.id = self.made["id"]
        self.path = f"{collection}/{self.id}"

    def info(self):
        return succeeded(self.client.get(self.path))

    def board(self, client=None):
        return succeeded((client or self.client).get(f"{self.path}/board"))

    def change(self, **change):
        return succeeded(self.client.patch(self.path, json=change))

    def code(self):
        return succeeded(self.client.post(f"{self.path}/code"), 201)["code"]


class Hospital(Station):
    def __init__(self, client, name="St Anne", at=None, red=2, yellow=5, green=9, **more):
        capacity = {"red": red, "yellow": yellow, "green": green}
        place = at or north(3000)
        super().__init__(client, "/hospitals", name=name, capacity=capacity, **place, **more)

    def admit(self, tag=None, **more):
        return self.client.post(f"{self.path}/admissions", json={"tag": tag, **more})


class Vehicle(Station):
    def __init__(self, client, call_sign="RTW 1", at=None, **more):
        super().__init__(client, "/vehicles", call_sign=call_sign, **(at or north(1000)), **more)

    def track(self, at, **more):
        query = {"id": self.made["tracker_id"], **at, **more}
        return succeeded(self.client.get(f"{self.client.origin}/track", params=query))

    def send(self, *steps):
        batch = {"sent_at": moment(), "steps": steps}
        return succeeded(self.client.post(f"{self.path}/steps", json=batch))["results"]

    def do(self, *steps):
        results = self.send(*steps)
        assert [result["status"] for result in results] == ["stored"] * len(steps), results


class Mission(Station):
    def __init__(self, incident, *victims, to=None, by=None, at=SCENE, **more):
        super().__init__(
            incident.client,
            "/missions",
            incident_id=incident.id,
            victims=victims,
            hospital_id=to and to.id,
            vehicle_id=by and by.id,
            **at,
            **more,
        )

    def step(self, kind, *victims, **more):
        return step(self.id, kind, *victims, **more)

    def shows(self, *fields):
        info = self.info()
        return tuple(info[field] for field in fields)


def step(mission_id, kind, *victims, at=None, to=None):
    return {
        "id": str(uuid.uuid4()),
        "at": at or moment(),
        "kind": kind,
        "mission_id": mission_id,
        "victims": victims,
        "hospital_id": to and to.id,
    }


def changes(incident):
    return [e["data"]["change"] for e in incident.journal() if e["kind"] == "mission_changed"]


def whereabouts(incident, tag="A1"):
    victim = incident.victim(tag)
    return victim["stage"], victim["vehicle_id"], victim["hospital_id"]
