"""Whatever the network does, nothing is lost, doubled or falsely ticked off."""

import json
import threading
import time
from dataclasses import replace

from playwright.sync_api import expect

from tests.browser.camera import photo
from tests.browser.network import EVENTS, PHOTOS, answer
from tests.clients import triaged
from tests.servers import eventually

PORTAL = answer(200, "<html><body>Welcome to the station's Wi-Fi</body></html>")


def test_only_the_servers_own_receipt_lowers_the_waiting_count(tablet, network, live_incident):
    responder = tablet(origin=network.url)
    responder.page.clock.install()
    responder.page.reload()  # So that the page knows only the one clock.
    responder.is_settled()
    tries, timed_out = [], threading.Event()
    replies = [answer(500, "Oops"), PORTAL, answer(200, "{}", "application/json")]

    def misbehave(request):
        tries.append(request)
        if len(tries) == 1:
            timed_out.wait()
            return None
        return replies[min(len(tries) - 2, 2)]

    network.on(EVENTS, misbehave)
    responder.triage("A1", "red")
    eventually(lambda: tries)
    while len(tries) < 5:
        responder.page.clock.fast_forward(2000)
        responder.has_waiting(2)
    timed_out.set()

    expect(responder.region("Last triage")).to_contain_text("Saved on this device")
    network.heal()
    responder.is_settled()
    assert live_incident.victim()["category"] == "red"


def test_lost_answers_and_a_cut_upload_give_one_victim_and_one_photo(
    tablet, network, live_incident
):
    responder = tablet(origin=network.url)
    # Or the journal would tell the tablet what the lost answers could not.
    network.on(r"^GET \S+/events", lambda request: None)
    responder.page.reload()
    lost, uploads, stall = [], [], threading.Event()

    def lose_five_answers(request):
        lost.append(request.deliver())
        return lost[-1] if len(lost) > 5 else None

    def cut_then_lose_the_answer(request):
        uploads.append(request)
        if len(uploads) == 1:
            with replace(request, raw=request.raw[: len(request.raw) // 2]).connect():
                stall.wait()
            return None
        reply = request.deliver()
        return reply if len(uploads) > 2 else None

    network.on(EVENTS, lose_five_answers)
    network.on(PHOTOS, cut_then_lose_the_answer)
    responder.scan("A1")
    responder.tap("Details")
    responder.add_photo(photo())
    eventually(lambda: uploads)
    responder.triage("A1", "red")

    expect(responder.region("Last triage")).to_contain_text("Saved and sent")
    responder.has_waiting(1)
    assert len(lost) > 5
    stall.set()
    expect(responder.status).to_contain_text("All sent")
    kinds = [entry["kind"] for entry in live_incident.journal()]
    assert kinds == ["registered", "triaged", "photographed"]
    assert [len(victim["images"]) for victim in live_incident.victims()] == [1]


def test_one_invalid_event_of_twenty_is_kept_and_shown_and_the_rest_arrive(
    tablet, network, live_incident
):
    responder = tablet(origin=network.url)
    network.on("^POST", lambda request: None)
    responder.triage("A1", "red")
    responder.tap("Add details")
    responder.field("Age in years").evaluate("input => input.form.noValidate = true")
    responder.fill("Age in years", 500)
    responder.tap("Save")
    responder.has_waiting(3)
    responder.triage("A1", "yellow")
    for number in range(2, 10):
        responder.triage(f"A{number}", "green")
    responder.has_waiting(20)

    network.heal()

    expect(responder.status).to_contain_text("1 refused")
    assert len(live_incident.journal()) == 19
    responder.page.reload()
    responder.tap("Show")
    expect(responder.region("Bus crash")).to_contain_text(
        'A1described {"age":500}Refused: data.age'
    )
    responder.confirm("Discard")
    responder.is_settled()


def test_a_discarded_triage_is_never_shown_as_sent(tablet, network):
    responder = tablet(origin=network.url)

    def spoil(request):
        return replace(request, raw=request.raw.replace(b'"red"', b'"rod"')).deliver()

    network.on(EVENTS, spoil)
    responder.triage("A1", "red")
    expect(responder.region("Last triage")).to_contain_text("Refused by the server")

    responder.tap("Show")
    responder.confirm("Discard")
    responder.tap("Back to the incident")

    expect(responder.control("Type ID")).to_be_visible()
    expect(responder.region("Last triage")).to_have_count(0)


def test_edits_of_a_new_victim_survive_slow_replies(tablet, network, live_incident):
    first, second = tablet("Alpha 1", origin=network.url), tablet("Bravo 2", origin=network.url)

    def slowly(request):
        reply = request.deliver()
        time.sleep(3)
        return reply

    network.on(" /api/", slowly)
    first.triage("A1", "yellow")
    first.describe("A1", {"Given name": "Ana"})
    second.describe("A1", {"Age in years": 34})
    first.describe("A1", {"Surname": "Ruiz"})

    for responder in (first, second):
        expect(responder.region("Victim")).to_contain_text("Ana Ruiz (unconfirmed) · 34 y")
        responder.is_settled()
    [victim] = live_incident.victims()
    assert [victim[f] for f in ("category", "name", "surname", "age")] == [
        "yellow",
        "Ana",
        "Ruiz",
        34,
    ]


def test_a_silent_network_shows_as_stale_within_30_seconds_and_catches_up(
    dashboard, network, live_incident
):
    command = dashboard(origin=network.url)
    command.page.clock.install()
    command.page.reload()
    command.is_settled()
    for tag, count in (("A1", 1), ("A2", 2)):
        live_incident.store(triaged("green", tag))
        command.shows_counts(green=count)

    network.drop_packets()
    live_incident.store(triaged("red", "A3"))
    command.page.clock.pause_at(command.page.evaluate("Date.now()") / 1000 + 29)

    command.sees("These figures are stale")
    expect(command.status).to_contain_text("Offline")
    command.shows_counts(green=2)
    command.page.clock.resume()
    network.heal()
    command.shows_counts(green=2, red=1)
    expect(command.page.get_by_text("These figures are stale")).to_have_count(0)


def test_an_outage_signs_nobody_out(tablet, network, live_incident):
    responder = tablet(origin=network.url)
    asked = []
    body = json.dumps({"error": {"code": "unavailable", "message": "Back soon."}})

    def unavailable(request):
        asked.append(request.path)
        return answer(503, body, "application/json")

    network.on(" /api/", unavailable)
    responder.page.reload()
    responder.triage("A1", "red")

    eventually(lambda: "/api/v1/session" in asked)
    responder.has_waiting(2)
    expect(responder.control("Sign in")).to_have_count(0)
    network.heal()
    responder.is_settled()
    assert live_incident.victim()["category"] == "red"
