import json
import os
from contextlib import closing

from websockets.sync.client import connect

from tests import services
from tests.alerts.sip.agents import Agent
from tests.cars import Car, free_udp_port, send
from tests.clients import Client, admin_of, event, moment, succeeded, triaged
from tests.exchange.lists import exported, upload
from tests.fleets import SCENE, Hospital, Mission, Vehicle
from tests.health.disks import on_small_disk
from tests.health.test_metrics import readings
from tests.servers import PATIENCE_SECONDS, Server, eventually, free_port, migrated_postgres
from tests.systems import isan_of
from tests.triage.test_photos import photo
from webapi.errors import DiskFull


def outcome(response):
    if response.is_success:
        return response.status_code
    return response.status_code, response.json()["error"]["code"]


def health(admin):
    return outcome(admin.get(f"{admin.origin}/healthz"))


def await_alarm(admin, wanted):
    address = f"{admin.origin.replace('http', 'ws')}/ws/v1/storage"
    with connect(address, additional_headers=admin.headers.items(), proxy=None) as socket:
        while [
            alarm["id"] for alarm in json.loads(socket.recv(PATIENCE_SECONDS))["rows"]["alarms"]
        ] != [wanted]:
            pass


def test_a_full_disk_refuses_at_every_door_loses_nothing_and_lets_the_server_start(tmp_path):
    sip, coap = free_port(), free_udp_port()
    args = ["--sip-port", sip, "--sips-port", free_port(), "--coap-port", coap]
    with on_small_disk(tmp_path, args=[*args, "--allow-plain-coap"]) as server:
        admin, full = server.admin, (503, "disk_full")
        incident, car, ward = admin.open_incident(), Car(admin), Hospital(admin)
        incident.store(triaged("red"))
        vehicle = Vehicle(admin)
        steps = [Mission(incident, "A1", to=ward, by=vehicle).step("loaded", "A1")]
        gateway = Client(server.url, admin.add_account("gateway")["token"])
        report = {"frames": [], "adapter": "listening"}
        position = {"id": vehicle.made["tracker_id"], **SCENE}
        late = triaged("yellow", "B2")
        backlog = [event("noted", text="x" * 1000) for _ in range(200)]
        doors = {
            "event": lambda: incident.post(late),
            "backlog": lambda: incident.post(*backlog),
            "change": lambda: incident.patch_victim(name="Anna"),
            "photo": lambda: incident.upload(photo()),
            "large photo": lambda: incident.upload(photo() + os.urandom(3_000_000)),
            "track": lambda: admin.get(f"{server.url}/track", params=position),
            "alert": lambda: car.post(isan_of(car.identifier)),
            "gateway": lambda: gateway.post("/tags/reports", json=report | {"sent_at": moment()}),
            "steps": lambda: admin.post(
                f"{vehicle.path}/steps", json={"sent_at": moment(), "steps": steps}
            ),
            "admission": lambda: ward.admit("A1"),
            "import": lambda: upload(admin, incident.path, b"tag,category\nC3,green\n"),
            "incident": lambda: admin.post("/incidents", json={"name": "Fire", **SCENE}),
        }
        before = incident.journal()

        # There is room for the body, and none for the copy that Django makes.
        server.disk.fill(leaving_mib=4)
        assert outcome(doors["large photo"]()) == full
        server.disk.fill()

        assert {name: outcome(door()) for name, door in doors.items()} == dict.fromkeys(doors, full)
        with closing(Agent(sip, car)) as phone:
            answer = phone.signed("INVITE", Isan=isan_of(car.identifier))
        assert (answer.kind, "disk is full" in answer["Warning"]) == (503, True)
        assert send(coap, car.msd()) == ("5.03", str(DiskFull()))
        assert incident.journal() == before
        assert b"A1" in exported(incident, "csv")
        measured = readings(admin)
        assert measured["larrey_disk_free_bytes"] == 0
        assert "larrey_certificate_expiry_timestamp_seconds" in measured
        eventually(lambda: health(admin) == full)
        assert server.output.count("The disk is full") == 1
        assert "Answered" not in server.output

        server.stop()
        server.disk.fill()
        server.start()
        server.disk.fill()  # What was left of the reserve.

        assert incident.victim()["category"] == "red"
        assert outcome(incident.post(late)) == full
        await_alarm(admin, "full")

        server.disk.clear()

        assert [name for name, door in doors.items() if not door().is_success] == []
        assert incident.victim("B2")["category"] == "yellow"
        eventually(lambda: health(admin) == 200)


def test_postgresql_without_room_or_read_only_is_not_healthy(tmp_path):
    url = migrated_postgres()
    name = url.rpartition("/")[2]
    with Server(tmp_path, env={"DATABASE_URL": url}) as server, admin_of(server) as admin:
        incident = admin.open_incident()
        monitor = Client(server.url, admin.add_account("monitor")["token"])
        assert readings(monitor)["larrey_writable"] == 1
        checks = succeeded(admin.get("/site/doctor"))["checks"]
        assert [each["level"] for each in checks[1]["findings"]] == ["warning", "ok"]  # No fsync.
        with server.database() as database:
            # As when a table cannot grow, while the probe's row still fits into its own.
            database.execute(
                "CREATE FUNCTION no_room() RETURNS trigger LANGUAGE plpgsql AS"
                " 'BEGIN RAISE disk_full; END';"
                "CREATE TRIGGER no_room BEFORE INSERT ON incidents_event EXECUTE FUNCTION no_room()"
            )

        def is_refused():
            assert outcome(incident.post(triaged("red"))) == (503, "disk_full")
            return health(admin) == (503, "disk_full")

        eventually(is_refused)
        assert incident.victims() == []

        with services.shared_postgres().connect() as session:
            session.execute(f"ALTER DATABASE {name} SET default_transaction_read_only = on")
            session.execute(
                "SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = %s", [name]
            )

        eventually(lambda: health(admin) == (503, "unavailable"))
        assert readings(monitor)["larrey_writable"] == 0
        assert outcome(admin.get(f"{server.url}/metrics")) == (503, "unavailable")
