"""When the laptop dies, a tablet's file carries the incident to the next one."""

import json
from datetime import UTC, datetime, timedelta

from playwright.sync_api import expect

from tests.browser.camera import photo
from tests.clients import admin_of, event, triaged
from tests.servers import Server


def time_of(entry):
    return datetime.fromisoformat(entry["at"])


def record_of(entries):
    return {e["id"]: (e["kind"], e["victim"], e["data"], e["author"], e["at"]) for e in entries}


def test_a_file_rebuilds_the_incident_on_an_empty_server_and_tablets_rejoin(
    tablet, dashboard, network, live_incident, tmp_path
):
    alpha, bravo = tablet("Alpha 1", origin=network.url), tablet("Bravo 2", origin=network.url)
    charlie = tablet("Charlie 3", origin=network.url)
    alpha.set_clock(timedelta(hours=3))
    alpha.page.reload()
    alpha.sees("clock is wrong")
    bravo.triage("B1", "yellow")
    alpha.tap("Victims")
    alpha.sees("1 of 1 victims")
    alpha.go_offline()
    bravo.triage("B2", "green")
    bravo.is_settled()
    bravo.go_offline()
    bravo.triage("B3", "green")
    alpha.triage("A1", "red")
    alpha.tap("Add details")
    alpha.add_photo(photo())
    file, saved_at = alpha.save_file(), datetime.now(UTC)
    before = live_incident.journal()

    with Server(tmp_path) as empty, admin_of(empty) as admin:
        network.server_port = empty.port
        charlie.tap("This device")
        charlie.tap("Sign out")
        charlie.sees("This may be the only copy")
        command, rebuilt = dashboard(incident=admin.open_incident()), live_incident.through(admin)
        for _ in range(2):
            command.import_file(file)
            command.shows_counts(red=1, yellow=1)
            command.is_settled()
            assert len(rebuilt.journal()) == 5

        assert rebuilt.summary()["isans"] == live_incident.summary()["isans"]
        for entry in rebuilt.journal()[2:]:
            assert (entry["author"], entry["relayed_by"]) == ("Alpha 1", "Commander")
            assert time_of(before[-1]) < time_of(entry) < saved_at
        [image] = rebuilt.victim("A1")["images"]
        assert admin.get(f"/images/{image}").status_code == 200

        code = rebuilt.join_code()
        for responder in (alpha, bravo):
            responder.go_online()
            responder.tap("Sign in")
            responder.fill("Join code", code)
            responder.tap("Join")
            responder.is_settled()
        command.shows_counts(red=1, yellow=1, green=2)
        for responder in (alpha, bravo):
            responder.tap("Victims")
            responder.sees("4 of 4 victims")
        assert len(rebuilt.journal()) == 9
        assert record_of(before).items() <= record_of(rebuilt.journal()).items()


def test_a_damaged_or_foreign_file_gets_a_clear_message(dashboard, live_incident):
    live_incident.store(triaged("red"))
    command = dashboard()
    command.shows_counts(red=1)
    file = command.save_file()
    saved = json.loads(file)
    [sound] = saved["events"]

    def changed(**parts):
        return json.dumps(saved | parts).encode()

    for content, message in (
        (file[: len(file) // 2], "cut short"),
        (photo()["buffer"], "not saved by Larrey"),
        (b'{"type": "FeatureCollection"}', "This file was not saved by Larrey"),
        (changed(version=2), "from a newer version"),
        (changed(events=[sound | {"at": "2026-01-01T10:00:00+01"}]), "damaged at events.0.at"),
        (changed(photos={sound["id"]: "AAAAA"}), "damaged at photos"),
    ):
        command.import_file(content)
        expect(command.alert).to_contain_text(message)

    malformed = event("triaged", category="purple", replaces=5)
    command.import_file(changed(events=[sound | malformed, sound | triaged("green", "A2")]))
    expect(command.status).to_contain_text("1 refused")
    command.shows_counts(red=1, green=1)
