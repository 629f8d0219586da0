"""The gate in this process, in front of an application that answers when it is told to."""

import asyncio
import json
import uuid
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import pytest
from django.db import OperationalError

from accounts import access
from larrey.limits import gate, lanes
from larrey.network import spool
from webapi import rates
from webapi.errors import Busy
from webapi.rates import Rate

EVENTS = "POST /api/v1/incidents/7/events"
LIST = "GET /api/v1/incidents"
EXPORT = "GET /api/v1/incidents/7/export.csv"


class Site:
    def __init__(self):
        self.inside, self.open = [], asyncio.Event()
        self.entered = asyncio.Condition()
        self.gate = gate.limited(self.application)

    async def application(self, scope, receive, send):
        self.inside.append(scope["path"])
        async with self.entered:
            self.entered.notify_all()
        if scope["type"] == "websocket" or "export" in scope["path"]:
            await self.open.wait()
        await send({"status": 200, "headers": []})

    async def ask(self, route, token=None, *, address="192.0.2.1", size=0):
        method, path = route.split()
        headers = {"content-length": str(size)} | ({"authorization": token} if token else {})
        sent = []

        async def send(message):
            sent.append(message)

        scope = {
            "type": "websocket" if method == "SOCKET" else "http",
            "method": method,
            "path": path,
            "client": [address, 1],
            "headers": [(name.encode(), value.encode()) for name, value in headers.items()],
            "extensions": {"websocket.http.response": {}},
        }
        await self.gate(scope, lambda: asyncio.sleep(0), send)
        error = json.loads(sent[1]["body"])["error"] if sent[1:] else {}
        wait = dict(sent[0]["headers"]).get(b"retry-after")
        return SimpleNamespace(status=sent[0]["status"], code=error.get("code"), wait=wait)

    async def statuses(self, count, *args, **options):
        return [(await self.ask(*args, **options)).status for _ in range(count)]

    async def holds(self, count):
        async with self.entered:
            await self.entered.wait_for(lambda: len(self.inside) >= count)


def run(story):
    """On a thread of its own, since Playwright may have left a loop running in this one."""
    with ThreadPoolExecutor(1) as thread:
        thread.submit(lambda: asyncio.run(story(Site()))).result()


def real():
    return f"real {uuid.uuid4()}"


@pytest.fixture(autouse=True)
def lookups(monkeypatch):
    made = []

    def identify(headers):
        made.append(headers["authorization"])
        kind, _, id = headers["authorization"].partition(" ")
        if kind == "down":
            raise OperationalError
        return SimpleNamespace(token_id=uuid.UUID(id)) if kind == "real" else None

    monkeypatch.setattr(access, "identify", identify)
    return made


@pytest.fixture
def three_requests(monkeypatch):
    monkeypatch.setattr(lanes, "OTHER_RATE", Rate(per_second=1, burst=3))
    monkeypatch.setattr(gate, "time", SimpleNamespace(monotonic=lambda: 0))


def test_a_credential_over_its_rate_is_told_to_wait_and_can_still_triage(three_requests, lookups):
    async def story(site):
        token = real()
        assert await site.statuses(3, LIST, token) == [200] * 3
        assert vars(await site.ask(LIST, token)) == {"status": 429, "code": "busy", "wait": b"1"}
        assert await site.statuses(5, EVENTS, token) == [200] * 5
        assert lookups == [token]

    run(story)


def test_made_up_tokens_share_their_address_and_shut_out_no_real_one(three_requests):
    async def story(site):
        guesses = [(await site.ask(LIST, f"guess {n}")).status for n in range(4)]
        assert guesses == [200, 200, 200, 429]
        assert (await site.ask(LIST, real())).status == 200
        assert (await site.ask(LIST, address="192.0.2.2")).status == 200

    run(story)


def test_a_large_body_needs_credentials_and_a_failed_database_signs_nobody_out():
    async def story(site):
        size = gate.MOST_STRANGERS_BYTES + 1
        answers = [await site.ask(EVENTS, token, size=size) for token in (None, "guess", "down")]
        assert [answer.status for answer in answers] == [401, 401, 503]
        assert (await site.ask("POST /track", size=size)).status == 413
        assert site.inside == []
        assert (await site.ask(EVENTS, real(), size=size)).status == 200

    run(story)


def test_costly_work_takes_turns_and_holds_up_nothing_else(monkeypatch):
    monkeypatch.setattr(lanes.FILES._callers, "_most_waiting", 3)

    async def story(site):
        greedy, others = real(), [real(), real()]
        for token in (greedy, *others):
            await site.ask(LIST, token)
        site.inside.clear()
        exports = [asyncio.create_task(site.ask(EXPORT, t)) for t in [greedy] * 3 + others]
        await site.holds(2)
        assert (await site.ask(EXPORT, greedy)).code == "busy"
        assert len(site.inside) == 2
        assert [(await site.ask(route, greedy)).status for route in (EVENTS, LIST)] == [200, 200]
        site.open.set()
        assert [answer.status for answer in await asyncio.gather(*exports)] == [200] * 5

    run(story)


def test_a_credential_has_only_so_many_sockets_and_a_closed_one_makes_room(monkeypatch):
    monkeypatch.setattr(gate, "MOST_SOCKETS", 2)

    async def story(site):
        token, route = real(), "SOCKET /ws/v1/tags"
        sockets = [asyncio.create_task(site.ask(route, t)) for t in (token, token, real())]
        await site.holds(3)
        assert (await site.ask(route, token)).code == "busy"
        site.open.set()
        await asyncio.gather(*sockets)
        assert (await site.ask(route, token)).status == 200

    run(story)


@pytest.mark.parametrize(
    ("route", "size", "lane"),
    [
        ("POST incidents/7/events", 30_000, lanes.EVENTS),
        ("POST incidents/7/events", 2**20, lanes.LARGE_RECORDING),
        ("PATCH incidents/7/victims/import", 0, lanes.RECORDING),
        ("POST incidents/7/victims/A1/images", 2**20, lanes.PICTURES),
        ("GET images/7/thumbnail", 0, lanes.OTHER),
        ("HEAD incidents/7/export.fhir.json", 0, lanes.FILES),
        ("POST hospitals/import", 2**20, lanes.FILES),
        ("POST map/closures/import", 0, lanes.ROUTES),
        ("GET incidents/7/distribution", 0, lanes.ROUTES),
        ("POST system/parcels", 2**20, lanes.LARGE_OTHER),
    ],
)
def test_each_kind_of_work_has_its_lane(route, size, lane):
    method, path = route.split()

    assert lanes.choose(method, f"/api/v1/{path}", size)[1] is lane


def test_two_thousand_writes_a_second_on_one_token_meets_no_limit():
    rate = Rate(per_second=lanes.RECORDING_RATE.per_second, burst=lanes.RECORDING_RATE.burst)
    for number in range(2000):
        rate.spend("one", number / 2000)

    # Nothing is carried into the next second, so the same holds for ever.
    assert rate._full_at["one"] <= 1


def test_waiting_as_long_as_told_is_enough_and_the_table_stays_small(monkeypatch):
    monkeypatch.setattr(rates, "MOST_CALLERS", 10)
    rate = Rate(per_second=1, burst=1)
    rate.spend("one", 0)
    with pytest.raises(Busy) as refused:
        rate.spend("one", 0)
    rate.spend("one", refused.value.seconds)
    for caller in range(100):
        rate.spend(caller, 5)

    assert len(rate._full_at) == 10


def test_strangers_uploads_cannot_take_the_room_of_a_tablets():
    strangers, tablet = [spool.Claim(None), spool.Claim(None)], spool.Claim(uuid.uuid4())
    strangers[0].grow_to(spool.MOST_BYTES_EACH)

    with pytest.raises(Busy):
        strangers[1].grow_to(1)
    tablet.grow_to(2**20)

    for claim in (*strangers, tablet):
        claim.release()
    assert not spool._held
