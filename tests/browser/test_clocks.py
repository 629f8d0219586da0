"""Device clocks lie, and jump."""

from datetime import UTC, datetime, timedelta

import pytest
from playwright.sync_api import expect

FAST = timedelta(hours=3)
EPOCH = datetime(1970, 1, 2, tzinfo=UTC) - datetime.now(UTC)
RIGHT = timedelta()


def assert_true_times(incident):
    opened = datetime.fromisoformat(incident.summary()["opened_at"])
    for entry in incident.journal():
        assert opened <= datetime.fromisoformat(entry["at"]) <= datetime.now(UTC), entry


@pytest.mark.parametrize("error", [FAST, EPOCH], ids=["three hours fast", "1970"])
def test_a_correction_stands_over_an_entry_from_a_wrong_clock(tablet, live_incident, error):
    wrong, right = tablet("Alpha 1"), tablet("Bravo 2")
    wrong.set_clock(error)
    wrong.page.reload()
    wrong.sees("This device's clock is wrong by")

    wrong.describe("A1", {"Given name": "Ana"})
    wrong.is_settled()
    right.scan("A1")
    expect(right.region("Victim")).to_contain_text("Ana")
    right.describe("A1", {"Given name": "Hanna"})

    expect(wrong.region("Victim")).to_contain_text("Hanna")
    assert live_incident.victim()["name"] == "Hanna"
    assert_true_times(live_incident)
    wrong.tap("History")
    expect(wrong.region("History").locator(".said")).to_have_text(
        ["Given name: Hanna", "Given name: Ana", "Registered"]
    )
    shown = wrong.region("History").locator("time").evaluate_all("t => t.map(e => e.dateTime)")
    assert shown[::-1] == [entry["at"] for entry in live_incident.journal()]
    expect(right.page.get_by_text("clock is wrong")).to_have_count(0)


@pytest.mark.parametrize(
    ("at_correction", "at_sending"),
    [(RIGHT, FAST), (EPOCH, EPOCH), (EPOCH, RIGHT), (FAST, RIGHT)],
    ids=["before sending", "back to 1970", "to 1970 and home", "ahead and home"],
)
def test_entries_keep_their_order_and_time_when_the_clock_jumps_offline(
    tablet, live_incident, at_correction, at_sending
):
    responder = tablet()
    responder.until("JSON.parse(localStorage['larrey:clock'] ?? null)")
    responder.go_offline()
    responder.describe("A1", {"Given name": "Ana"})

    responder.set_clock(at_correction)
    for name in ("Anna", "Hanna"):
        responder.describe("A1", {"Given name": name})
        expect(responder.field("Given name")).to_have_value(name)
    responder.set_clock(at_sending)
    responder.go_online()

    responder.is_settled()
    assert live_incident.victim()["name"] == "Hanna"
    assert_true_times(live_incident)
