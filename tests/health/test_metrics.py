import asyncio
import threading
import uuid

from prometheus_client.parser import text_string_to_metric_families

from health import pulse
from incidents import writer
from tests.clients import Client, event, refusal, triaged
from tests.servers import eventually

EVENTS = "/api/v1/incidents/<uuid:incident_id>/events"
VICTIM = "/api/v1/incidents/<uuid:incident_id>/victims/<str:tag>"


def readings(client):
    """By a sample's name and the values of its labels."""
    response = client.get(f"{client.origin}/metrics")
    assert response.status_code == 200, response.text
    return {
        " ".join([sample.name, *sample.labels.values()]): sample.value
        for family in text_string_to_metric_families(response.text)
        for sample in family.samples
    }


def test_metrics_count_by_pattern_and_hold_nothing_that_a_caller_sent(server, live_incident):
    admin, marked = live_incident.client, f"MARK{uuid.uuid4().hex[:8].upper()}"
    monitor = Client(server.url, admin.add_account("monitor")["token"])
    first, before = triaged("red", marked), readings(monitor)

    live_incident.post(first, first, event("nonsense"), triaged("green"))
    live_incident.victim(marked)
    admin.get(f"/{marked}")
    admin.request(marked, f"{live_incident.path}/victims/{marked}")
    with live_incident.socket():
        after = readings(monitor)

    def gain(name):
        return after[name] - before.get(name, 0)

    results = ("stored", "duplicate", "rejected")
    assert [gain(f"larrey_events_total {result}") for result in results] == [2, 1, 1]
    assert gain(f"larrey_requests_total POST {EVENTS} 200") == 1
    assert gain(f"larrey_request_seconds_count {EVENTS}") == 1
    assert gain(f"larrey_requests_total GET {VICTIM} 200") == 1
    assert gain(f"larrey_requests_total other {VICTIM} 405") == 1
    assert gain("larrey_requests_total GET other 404") == 1
    assert gain("larrey_commit_seconds_count") >= 1
    assert after["larrey_sockets"] >= 1
    assert {"larrey_writer_queue", "larrey_webhook_lag_events"} < set(after)
    assert [name for name in after if marked in name or live_incident.id in name] == []
    eventually(lambda: any("timer_last_success" in name for name in readings(monitor)))


def test_a_collector_of_metrics_cannot_sign_in(caller):
    caller("monitor", password="a long enough one")

    answer = caller().post(
        "/session", json={"username": "monitor", "password": "a long enough one"}
    )

    assert "API token" in refusal(answer, 403)


def test_all_who_ask_share_one_probe_and_a_stuck_writer_is_not_healthy(
    transactional_db, monkeypatch
):
    probes, release = [], threading.Event()
    monkeypatch.setattr(pulse, "_probe", lambda: not probes.append(1))
    monkeypatch.setattr(pulse, "_latest", None)
    monkeypatch.setattr(pulse, "PATIENCE_S", 0.05)
    monkeypatch.setattr(pulse, "FRESH_S", 3600)

    async def crowd():
        return set(await asyncio.gather(*(pulse.awaited() for _ in range(100))))

    writer.submit(release.wait)
    try:
        assert asyncio.run(crowd()) == {"failing"}
    finally:
        release.set()
    eventually(lambda: asyncio.run(crowd()) == {"well"})

    assert probes == [1]
