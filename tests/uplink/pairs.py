"""This process as a scene, whose rounds a test takes one by one, and a real headquarters."""

import uuid

from tests.clients import Client, Incident, moment, succeeded
from uplink import courier, journals, photos, tokens
from uplink.holding import Hold
from uplink.line import Line
from uplink.models import Link

TRAVELLING = ("id", "kind", "victim", "data", "at", "author", "device", "device_at")


def link_of(incident):
    return succeeded(incident.client.get(f"{incident.path}/uplink"))


def travelled(incident):
    return sorted([str(entry[name]) for name in TRAVELLING] for entry in incident.journal())


def entry(kind, victim="A1", **more):
    """As another server's journal holds it."""
    stamps = {"at": moment(), "device_at": moment(), "author": "Bravo 2", "data": {}}
    return {"id": str(uuid.uuid4()), "kind": kind, "victim": victim} | stamps | more


class Pair:
    def __init__(self, commander, headquarters, network, incident_id):
        self.network = network
        self.account = headquarters.add_account("uplink", "Scene North")
        self.address = {"url": network.url, "token": self.account["token"]}
        succeeded(commander.post("/uplinks", json=self.address | {"incident_id": incident_id}), 201)
        self.here = Incident(commander, incident_id)
        self.there = Incident(headquarters, incident_id)
        self.start()

    def start(self):
        link = Link.objects.get(incident=self.here.id)
        self.hold, self.line = Hold.seize(link), Line(tokens.address_of(link))
        self.events = journals.Rounds(self.hold, self.line)
        self.photos = photos.Rounds(self.hold, self.line)

    def round(self):
        self.events.report_due = 0
        return courier.attempt(self.hold, self.events.run, "trouble")

    def settle(self):
        for _ in range(2):
            while self.round():
                pass
            courier.attempt(self.hold, self.photos.run, "photo_trouble")
        self.round()
        return self.state

    @property
    def state(self):
        return link_of(self.here)["headquarters"]

    @property
    def cursors(self):
        return self.hold.row.values_list("sent", "fetched").get()

    def another_scene(self):
        """Headquarters' incident, as another scene's server calls it."""
        headquarters = self.there.client
        scene = Client(headquarters.origin, headquarters.add_account("uplink", "South")["token"])
        succeeded(scene.put(f"/relay/{self.there.id}", json={}))
        return self.there.through(scene)
