"""Two servers on one PostgreSQL and one Redis."""

import queue
import secrets
import sys
import uuid
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import pytest
import redis
from django.core.exceptions import ImproperlyConfigured
from websockets.exceptions import InvalidStatus

from incidents import hints, journal
from larrey import databases
from tests.clients import Client, admin_of, succeeded, triaged
from tests.fleets import Hospital, Mission, Vehicle, changes
from tests.realtime.test_socket import numbers, updates
from tests.servers import Server, eventually
from tests.services import Postgres, Redis
from tests.systems import System
from tests.triage.test_photos import photo

pytestmark = pytest.mark.one_pass


def listeners(service):
    with redis.Redis.from_url(service.url) as client:
        return client.pubsub_numsub(hints.CHANNEL)[0][1]


class Region:
    def __init__(self, stack, folder):
        self.folder, self.threads = folder, stack.enter_context(ThreadPoolExecutor(8))
        self.postgres, self.redis = stack.enter_context(Postgres()), stack.enter_context(Redis())
        self.env = {
            "DATABASE_URL": self.postgres.new_database(),
            "REDIS_URL": self.redis.url,
            "LARREY_SECRET_KEY": secrets.token_hex(32),
        }
        # At once, on an empty database, and each with a data folder of its own.
        self.servers = [Server(folder / name, env=self.env) for name in "ab"]
        for server in self.servers:
            stack.callback(server.stop)
        self.at_once(Server.start, self.servers)
        first = stack.enter_context(admin_of(self.servers[0]))
        self.admins = [first, stack.enter_context(Client(self.servers[1].url, first.token))]

    def at_once(self, work, *arguments):
        return list(self.threads.map(work, *arguments))

    def incident(self):
        """A new one, as each server has it."""
        opened = self.admins[0].open_incident()
        return [opened.through(admin) for admin in self.admins]


def test_two_servers_act_as_one_and_outlive_redis_and_the_database(tmp_path):
    with ExitStack() as stack:
        region = Region(stack, tmp_path)
        codes_and_photos_work_on_both(region)
        crossing_writes_reach_both_sockets_in_one_order(region)
        a_vehicle_and_a_tag_id_are_given_once(region)
        alerts_join_one_incident_and_timers_act_once(region)
        losing_redis_loses_nothing(region)
        assert not any("Traceback" in server.output for server in region.servers)
        without_the_database_all_is_503_until_it_is_back(region)

        stranger = Server(tmp_path / "c", env=region.env | {"LARREY_SECRET_KEY": ""})
        refused = stranger.run("serve", "--http", "--host", "127.0.0.1", "--port", stranger.port)
        assert (refused.returncode, "LARREY_SECRET_KEY" in refused.stderr) == (1, True)


def codes_and_photos_work_on_both(region):
    here, there = region.incident()
    with Client(there.client.origin) as guest:
        joined = guest.post("/join", json={"code": here.join_code(), "call_sign": "Alpha 1"})
    assert joined.is_success, joined.text
    path = f"/images/{succeeded(here.upload(photo()), 201)['id']}"
    assert there.client.get(path).content == here.client.get(path).content
    assert there.client.get(path).headers["content-type"].startswith("image/")


def crossing_writes_reach_both_sockets_in_one_order(region):
    one, other = region.incident(), region.incident()
    events = [triaged("red", f"T{number}") for number in range(20)]

    def send(door, order):
        return [each[door].results(event)[0]["status"] for event in events for each in order]

    with one[0].socket(0) as here, one[1].socket(0) as there:
        sent = region.at_once(send, [0, 0, 1, 1], [(one, other), (other, one)] * 2)
        assert numbers(updates(here, 20)) == numbers(updates(there, 20)) == list(range(1, 21))
    assert sum(statuses.count("stored") for statuses in sent) == 40
    assert sum(statuses.count("duplicate") for statuses in sent) == 120


def a_vehicle_and_a_tag_id_are_given_once(region):
    doors = region.incident()
    Hospital(region.admins[0])
    vehicles = {Vehicle(region.admins[0], f"RTW {number}").id for number in range(3)}
    missions = region.at_once(Mission, doors * 4)

    given = [id for mission in missions if (id := mission.info()["vehicle_id"])]
    assert sorted(given) == sorted(vehicles)
    assert sorted(changes(doors[0])) == ["dispatched"] * 3 + ["requested"] * 8 + ["waiting"] * 5

    def print_tags(admin):
        assert admin.post("/tags/print-runs", json={"prefix": "DEBSA", "count": 1}).is_success

    region.at_once(print_tags, region.admins * 2)
    with region.servers[0].database() as database:
        runs = database.execute("SELECT first FROM tags_printrun").fetchall()
    assert sorted(runs) == [(1,), (2,), (3,), (4,)]


def alerts_join_one_incident_and_timers_act_once(region):
    far_away = {"lat": 48.1, "lon": 11.5}
    cars = [System(admin, name=f"Car {n}") for n, admin in enumerate(region.admins * 2)]
    alerts = region.at_once(lambda car: car.alert(far_away), cars)
    assert len({eventually(lambda a=alert: a.info()["incident_id"]) for alert in alerts}) == 1

    doors = region.incident()
    missions = [Mission(door) for door in doors]
    with region.servers[0].database() as database:  # So that only the two timers can notice.
        database.execute(
            "UPDATE incidents_incident SET closed_at = now() WHERE id = ?", [doors[0].id]
        )
    eventually(lambda: all(mission.shows("state") == ("cancelled",) for mission in missions))
    assert changes(doors[0]).count("cancelled") == 2


def losing_redis_loses_nothing(region):
    here, there = region.incident()
    with there.socket(0) as socket:
        region.redis.kill()
        here.store(triaged("red"))
        assert numbers(updates(socket, 1)) == [1]
    region.redis.start()
    eventually(lambda: listeners(region.redis) == 2, "both servers to listen again")
    with redis.Redis.from_url(region.redis.url).pubsub() as channel:
        channel.subscribe(hints.CHANNEL)

        def is_published():
            here.store(triaged("green", "B"))
            message = channel.get_message(ignore_subscribe_messages=True, timeout=0.2)
            return message and message["data"].endswith(uuid.UUID(here.id).bytes)

        eventually(is_published, "a hint")


def without_the_database_all_is_503_until_it_is_back(region):
    here, there = region.incident()
    here.store(triaged("red"))
    region.postgres.kill()

    assert here.post(triaged("red", "B")).status_code == 503
    assert here.client.get(here.path).status_code == 503
    with pytest.raises(InvalidStatus, match="503"):
        here.socket()

    region.postgres.start()
    with here.socket(0) as socket:  # At the first try, also on the server that noticed nothing.
        there.store(triaged("red", "B"))
        assert numbers(updates(socket, 2)) == [1, 2]


def test_a_hint_reaches_the_other_process_and_does_not_come_back():
    heard = queue.SimpleQueue()

    def hear(sender, incident_id, **_):
        heard.put((sender, incident_id))

    with Redis() as service, ExitStack() as stack:
        own, other = hints.Hints(service.url), hints.Hints(service.url)
        for each in own, other:
            each.start()
            stack.callback(each.stop)
        journal.committed.disconnect(other.pass_on)  # As if it were another process.
        eventually(lambda: listeners(service) == 2)
        journal.committed.connect(hear)
        stack.callback(journal.committed.disconnect, hear)

        # An echo of one would be heard in the place of a later one.
        for id in [uuid.uuid4() for _ in range(5)]:
            journal.committed.send(None, incident_id=id)

            assert {heard.get(timeout=60) for _ in range(2)} == {(None, id), (other, id)}


@pytest.mark.parametrize(
    ("name", "url"),
    [
        ("DATABASE_URL", "mysql://larrey:hunter2@127.0.0.1/larrey"),
        ("DATABASE_URL", "postgresql://larrey:hunter2@127.0.0.1"),
        ("DATABASE_URL", "postgresql://larrey:hunter2@127.0.0.1:port/larrey"),
        ("DATABASE_URL", "postgresql://larrey:a@hunter2@127.0.0.1/larrey"),
        ("DATABASE_URL", "postgresql://larrey:hunter2/a@127.0.0.1/larrey"),
        ("DATABASE_URL", "postgresql://larrey:hunter2%@127.0.0.1/larrey"),
        ("DATABASE_URL", "postgresql://larrey:hunter2@127.0.0.1/larrey?misspelt=1"),
        ("REDIS_URL", "127.0.0.1:6379"),
        ("REDIS_URL", "redis://:hunter2@127.0.0.1:port"),
        ("REDIS_URL", "redis://:hunter2@127.0.0.1?misspelt=1"),
    ],
)
def test_a_faulty_url_is_named_and_not_quoted(name, url, monkeypatch, tmp_path):
    monkeypatch.setenv(name, url)

    with pytest.raises(ImproperlyConfigured, match=f"{name} must look like") as refusal:
        _ = databases.chosen(tmp_path), databases.redis_url()

    assert "hunter2" not in str(refusal.value)


@pytest.mark.parametrize(
    ("name", "url", "driver"),
    [
        ("DATABASE_URL", "postgresql://127.0.0.1/larrey", "psycopg"),
        ("REDIS_URL", "redis://127.0.0.1", "redis"),
    ],
)
def test_a_missing_driver_names_the_extra(name, url, driver, monkeypatch, tmp_path):
    monkeypatch.setenv(name, url)
    monkeypatch.setitem(sys.modules, driver, None)

    with pytest.raises(ImproperlyConfigured, match=r"larrey\[postgres]"):
        _ = databases.chosen(tmp_path), databases.redis_url()
