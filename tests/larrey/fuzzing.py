"""A server with one of everything, so that generated requests get past "no such incident"."""

import re
import uuid
from io import BytesIO

from PIL import Image

from tests.alerts.parcels.keyed import Keyed
from tests.clients import Client, moment, succeeded, triaged
from tests.fleets import SCENE, Hospital, Mission, Vehicle

# They would have the server call whatever address was made up, or sign the fuzzer out.
LEFT_OUT = re.compile(r"(?!GET)\w+ .*/(webhooks|uplink).*|DELETE /api/v1/session")
# A route that takes such a field has to be left out too.
CALLABLE = re.compile(r"(^|_)(url|uri|host|server|endpoint|headquarters)$", re.I)


class World:
    def __init__(self, admin):
        incident = admin.open_incident()
        incident.store(triaged("red"), triaged("green", "B2"))
        Image.new("RGB", (8, 8)).save(photo := BytesIO(), "JPEG")
        self.photo = photo.getvalue()
        hospital, vehicle = Hospital(admin), Vehicle(admin)
        mission = Mission(incident, "A1", to=hospital)
        car, rescuer = Keyed(admin), Keyed(admin, "responding", "Rescuer", **SCENE).listen()
        alert = car.alert()
        spare = admin.add_account("mer")
        incident.through(Client(admin.origin, spare["token"])).store(triaged("red", "C3"))
        self.tokens = {
            "admin": admin.token,
            "system": car.made["token"],
            "rescuer": rescuer.made["token"],
            "gateway": admin.add_account("gateway")["token"],
            "uplink": admin.add_account("uplink")["token"],
            "crew": self._posted(admin, "crew", vehicle_id=vehicle.id),
            "hospital": self._posted(admin, "hospital", hospital_id=hospital.id),
        }
        self.wearable = succeeded(admin.post("/tags", json={"prefix": "GREKB"}), 201)
        self.known = {
            "incident_id": incident.id,
            "shared_id": incident.id,
            "tag": "A1",
            "victim": "A1",
            "victim_id": "A1",
            "victims": ["B2"],
            "number": self.wearable["number"],
            "image_id": succeeded(incident.upload(self.photo), 201)["id"],
            "hospital_id": hospital.id,
            "vehicle_id": vehicle.id,
            "mission_id": mission.id,
            "admission_id": succeeded(hospital.admit("D4"), 201)["id"],
            "alert_id": alert.id,
            "isan": alert.made["isan"],
            "a": alert.made["isan"],
            "b": alert.made["isan"],
            "offer_id": next((offer["id"] for offer in rescuer.offers()), str(uuid.uuid4())),
            "recipient_id": rescuer.id,
            "system_id": Keyed(admin, name="Spare").id,
            "account_id": spare["id"],
            "token_id": spare["token_id"],
            "device_id": spare["token_id"],
            "tz": "Europe/Berlin",
        }
        self.protocol = succeeded(admin.get("/protocols"))["protocols"][0]["name"]

    @staticmethod
    def _posted(admin, role, **station):
        account = admin.add_account(role)
        succeeded(admin.put(f"/accounts/{account['id']}/station", json=station))
        return account["token"]

    def callers_of(self, described):
        """The administrator, and the roles that it cannot stand for."""
        roles = re.findall(r"\w+", described.partition("Roles:")[2]) or ["admin"]
        if "admin" not in roles:
            roles += ["rescuer"] if "system" in roles else []
        elif {"crew", "hospital", "gateway", "system"} <= set(roles):
            roles = ["admin"]
        return [name for name in self.tokens if name in roles]

    def in_path(self, path):
        named = self.known | {"name": self.protocol}
        if "/tags/{tag}" in path:
            named["tag"] = self.wearable["id"]
        return {name: named[name] for name in re.findall(r"{(\w+)}", path) if name in named}

    def made_real(self, value, random):
        """With most ids and times replaced by those that the server would take."""
        if isinstance(value, list):
            return [self.made_real(part, random) for part in value]
        if not isinstance(value, dict):
            return value
        real = self.known | {"at": moment(), "sent_at": moment()}
        return {
            key: real[key]
            if key in real and random.random() < 0.8
            else self.made_real(part, random)
            for key, part in value.items()
        }
