"""Guided triage, from a medical director's file to a confirmed proposal."""

from playwright.sync_api import expect

from tests.clients import event, succeeded
from tests.triage.test_protocol_files import own
from tests.triage.test_protocols import assessed


def is_asked(responder, words):
    expect(responder.region("Guided triage").get_by_role("heading")).to_contain_text(words)


def answer(responder, *steps):
    for words, tap in steps:
        is_asked(responder, words)
        responder.tap(tap)


def saved_by(responder, *taps):
    for tap in taps:
        responder.tap(tap)
    expect(responder.region("Last triage")).to_be_visible()


def triages(incident):
    return {e["victim"]: e["data"] for e in incident.journal() if e["kind"] == "triaged"}


def proposal_from(client, stored):
    again = assessed(
        client, stored["protocol"], stored["findings"], version=stored["protocol_version"]
    )
    return succeeded(again).get("category", "white")


NOT_WALKING, BREATHING = ("walk", "No"), ("Are they breathing?", "Yes")


def test_a_responder_is_guided_offline_with_one_tap_a_question(tablet, live_incident, server_admin):
    live_incident.store(event("described", "CHILD", age=6))
    responder = tablet()
    responder.scan("A1")
    responder.tap("Guide me")
    is_asked(responder, "walk")
    responder.go_offline()

    # A double tap is one step, a reload loses none, and Back takes one back.
    responder.control("No").dblclick()
    is_asked(responder, "Are they breathing?")
    responder.page.reload()
    answer(responder, BREATHING, ("over 30", "Yes"), ("proposes: Immediate", "Back"))
    answer(responder, ("over 30", "No"), ("radial pulse", "No"), ("commands", "Yes"))
    saved_by(responder, "Confirm: Urgent")

    before = responder.taps
    responder.scan("DEAD")
    answer(responder, NOT_WALKING, ("Are they breathing?", "No"))
    is_asked(responder, "Open the airway")
    last_answer = responder.control("No").bounding_box()
    responder.tap("No")
    confirmation = responder.control("Confirm dead").bounding_box()
    assert confirmation["y"] + confirmation["height"] <= last_answer["y"]
    saved_by(responder, "Confirm dead")
    assert responder.taps - before == 3 + 1

    before = responder.taps
    responder.triage("DIRECT", "red")
    assert responder.taps - before == 1

    responder.scan("CHILD")
    responder.sees("Aged 6")
    answer(responder, NOT_WALKING, ("Are they breathing?", "Child"), BREATHING, ("over 45", "Yes"))
    is_asked(responder, "JumpSTART proposes: Immediate")
    saved_by(responder, "Urgent")

    responder.scan("HALFWAY")
    answer(responder, NOT_WALKING)
    saved_by(responder, "Immediate")

    responder.scan("A1")
    is_asked(responder, "walk")
    responder.scan("SECOND-LOOK")
    responder.page.get_by_label("Protocol", exact=True).select_option("sort")
    answer(responder, ("breaths", "10–29"), ("Systolic", "76–89"), ("Glasgow", "≥ 13"))
    saved_by(responder, "Confirm: Urgent")

    responder.scan("CHILD")
    responder.tap("History")
    responder.sees("JumpSTART, version 1 · overrode the proposal: Immediate")
    responder.go_online()
    responder.is_settled()
    stored = triages(live_incident)
    assert stored.pop("DIRECT") == {"category": "red", "replaces": []}
    assert stored["A1"]["findings"] == {
        "walking": False,
        "breathing": True,
        "resp_rate > 30": False,
        "not pulse_present or cap_refill > 2": False,
        "obeys": True,
    }
    assert {tag: (s["protocol"], s["proposed"], s["category"]) for tag, s in stored.items()} == {
        "A1": ("start", "yellow", "yellow"),
        "DEAD": ("start", "black", "black"),
        "CHILD": ("jumpstart", "red", "yellow"),
        "HALFWAY": ("start", "white", "red"),
        "SECOND-LOOK": ("sort", "yellow", "yellow"),
    }
    for triage in stored.values():
        assert proposal_from(server_admin, triage) == triage["proposed"]


def test_a_directors_protocol_reaches_a_tablet_which_says_so_until_it_has(
    dashboard, tablet, live_incident, tmp_path
):
    command, responder = dashboard(), tablet()
    responder.scan("A1")
    responder.tap("Guide me")
    is_asked(responder, "walk")
    responder.context.route("**/api/v1/protocols", lambda request: request.abort())
    file = tmp_path / "county.toml"

    command.tap("Incident")
    command.tap("Add or download protocols")
    with command.page.expect_download() as download:
        command.tap("Download Ten Second Triage")
    command.page.get_by_label("Check a file").set_input_files(download.value.path())
    command.sees('"tst" is built in')
    file.write_text(own(('"silver"', '"silvr"'), like="tst"), encoding="utf-8")
    command.page.get_by_label("Check a file").set_input_files(file)
    command.sees('questions.breathing.no: a dead end: "silvr"')
    file.write_text(own(like="tst"), encoding="utf-8")
    command.page.get_by_label("Check a file").set_input_files(file)
    command.tap("Add the protocol")
    command.sees("Version 1, added by Commander")
    command.page.go_back()
    command.tap("County")

    responder.sees("protocol, county, was removed or is not on this device yet. Using START.")
    responder.context.unroute("**/api/v1/protocols")
    expect(responder.page.get_by_label("Protocol", exact=True)).to_have_value("county")
    responder.go_offline()
    responder.page.reload()
    answer(responder, NOT_WALKING, ("severe bleeding", "Yes"))
    saved_by(responder, "Confirm: Immediate")
    responder.go_online()
    responder.is_settled()
    assert triages(live_incident)["A1"]["protocol"] == "county"
