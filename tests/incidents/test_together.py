"""Requests that wait at the same moment are served together, and must not notice."""

import asyncio
import json
import uuid
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection
from django.utils import timezone

from incidents import batches, intake
from tests.clients import Client, Incident, event, moment, succeeded, triaged
from webapi.together import Together


def test_calls_that_come_meanwhile_are_served_at_once_and_each_gets_its_own():
    groups = []

    async def serve(items):
        groups.append(items)
        await asyncio.sleep(0)
        if "fatal" in items:
            raise OSError("down")
        return [ValueError(item) if item == "bad" else item.upper() for item in items]

    async def story():
        together = Together(serve)
        calls = [asyncio.create_task(together(item)) for item in ("a", "gone", "bad", "b")]
        await asyncio.sleep(0)
        calls[1].cancel()
        first = await asyncio.gather(*calls, return_exceptions=True)
        fatal = await asyncio.gather(together("c"), together("fatal"), return_exceptions=True)
        return [*first, *fatal, await together("d")]

    results = asyncio.run(story())

    assert groups == [["a", "gone", "bad", "b"], ["c", "fatal"], ["d"]]
    assert [it if isinstance(it, str) else type(it) for it in results] == [
        *("A", asyncio.CancelledError, ValueError, "B"),
        *(OSError, OSError, "D"),
    ]


def test_a_crowd_of_writers_each_keep_their_name_their_incident_and_their_answer(
    server, server_admin, live_incident
):
    other = server_admin.open_incident()
    joined = {"code": live_incident.join_code(), "call_sign": "Guest"}
    guest = Client(server.url)
    succeeded(guest.post("/join", json=joined), 201)
    anna = Client(server.url, server_admin.add_account("mer", "Anna")["token"])
    former = server_admin.add_account("mer", "Former")
    revoked = Client(server.url, former["token"])
    succeeded(revoked.get("/incidents"))  # The gate remembers it now.
    succeeded(server_admin.patch(f"/accounts/{former['id']}", json={"is_active": False}))
    shared = event("noted", "SHARED", text="Carried by many")
    doors = {
        "guest": live_incident.through(guest),
        "anna": live_incident.through(anna),
        "elsewhere": other.through(anna),
        "stray": other.through(guest),
        "stranger": live_incident.through(Client(server.url, "lry_unknown")),
        "revoked": live_incident.through(revoked),
        "nowhere": Incident(anna, uuid.uuid4()),
    }
    turns = [(name, f"{name}-{number}") for number in range(15) for name in doors]

    with ThreadPoolExecutor(18) as threads:
        answers = list(threads.map(lambda t: doors[t[0]].post(triaged("red", t[1]), shared), turns))

    statuses = {"revoked": 401, "stray": 403, "stranger": 401, "nowhere": 404}
    assert [it.status_code for it in answers] == [statuses.get(name, 200) for name, _ in turns]
    results = [it.json()["results"] for it in answers if it.is_success]
    assert {own["status"] for own, _ in results} == {"stored"}
    assert [carried["status"] for _, carried in results].count("stored") == 2
    for incident, authors in (
        (live_incident, {("GUEST", "Guest"), ("ANNA", "Anna")}),
        (other, {("ELSEWHERE", "Anna")}),
    ):
        journal = incident.journal()
        triages = [e for e in journal if e["kind"] == "triaged"]
        assert [e["seq"] for e in journal] == list(range(1, 15 * len(authors) + 2))
        assert {(e["victim"].partition("-")[0], e["author"]) for e in triages} == authors
        assert incident.summary()["counts"]["red"] == 15 * len(authors)


@pytest.mark.parametrize("mishap", ["one delivery fails", "rollback", "lost connection"])
def test_a_mishap_among_merged_deliveries_acknowledges_just_what_is_stored(
    transactional_db, admin, monkeypatch, mishap
):
    one, other = admin.open_incident(), admin.open_incident()
    sent = [(other, "D4"), (one, "A1"), (one, "B2"), (one, "C3")]
    requests = [
        intake.Posted(
            {"authorization": f"Bearer {admin.token}"},
            uuid.UUID(incident.id),
            json.dumps({"sent_at": moment(), "events": [triaged("red", tag)]}).encode(),
            timezone.now(),
        )
        for incident, tag in sent
    ]
    note_devices = batches._note_devices

    def after_the_append(group):
        if any(delivery.drafts[0].victim == "B2" for delivery in group):
            if mishap == "one delivery fails":
                raise KeyError
            (connection.connection.rollback if mishap == "rollback" else connection.close)()
        note_devices(group)

    async def at_once():
        return await asyncio.gather(*map(intake._together, requests), return_exceptions=True)

    def stored():
        return {victim["id"] for victim in (*one.victims(), *other.victims())}

    with monkeypatch.context() as patch:
        patch.setattr(batches, "_note_devices", after_the_append)
        answers = zip(sent, asyncio.run(at_once()), strict=True)

    assert stored() == {tag for (_, tag), it in answers if not isinstance(it, Exception)}
    assert "B2" not in stored()
    if mishap == "one delivery fails":
        assert len(stored()) == 3
    asyncio.run(at_once())
    assert [entry["seq"] for entry in one.journal()] == [1, 2, 3]
    assert len(stored()) == 4
