"""An audit that could not fail would prove nothing, so each harm is done on purpose."""

from copy import deepcopy

import pytest

from drills.audit import Findings, Holdings, audit, longest_gap, longest_wait
from drills.report import Report
from exercise import portrait
from tests.clients import event, succeeded, triaged

CLEAN = Findings(lost=0, duplicates=0, wrong_screens=0, undelivered=0)


@pytest.fixture
def recorded(incident):
    events = [triaged("red"), event("measured", "B2", heart_rate=130)]
    incident.store(*events)
    photo = event("photographed")
    succeeded(incident.upload(portrait.draw("A1"), id=photo["id"]), 201)
    return [*events, photo]


def holdings(incident):
    journal = incident.journal()
    photos = {entry["id"] for entry in journal if entry["kind"] == "photographed"}
    return Holdings(journal, incident.victims(), photos, [deepcopy(journal), deepcopy(journal)])


def findings(recorded, *sites):
    return audit(recorded, {each["id"] for each in recorded}, sites)


def test_an_acknowledged_event_is_lost_if_it_is_missing_altered_or_without_its_photo(
    incident, recorded
):
    site, one_lost = holdings(incident), CLEAN._replace(lost=1)
    altered = [recorded[0] | {"data": {"category": "green"}}, *recorded[1:]]

    assert findings(recorded, site) == CLEAN
    assert findings([*recorded, triaged("red", "C3")], site) == one_lost
    assert findings(altered, site) == one_lost
    assert findings(recorded, site._replace(photos=set())) == one_lost
    assert findings(recorded, site, site._replace(photos=set())) == one_lost


def test_an_event_that_nobody_acknowledged_is_undelivered_and_not_lost(incident, recorded):
    acknowledged = {each["id"] for each in recorded}

    found = audit([*recorded, triaged("red", "C3")], acknowledged, [holdings(incident)])

    assert found == CLEAN._replace(undelivered=1)


def test_a_copy_is_a_duplicate_under_its_own_id_and_under_a_new_one(incident, recorded):
    site = holdings(incident)
    twice = site._replace(journal=[*site.journal, site.journal[-1]], screens=[])
    incident.store(triaged("red"))

    assert findings(recorded, twice) == CLEAN._replace(duplicates=1)
    assert findings(recorded, holdings(incident)) == CLEAN._replace(duplicates=1)


def test_a_screen_is_wrong_if_it_is_behind_differs_or_disagrees_with_any_sites_victims(
    incident, recorded
):
    behind, differing, stale_row = (holdings(incident) for _ in range(3))
    behind.screens[0].pop()
    differing.screens[1][-1]["author"] = "Someone else"
    stale_row.victims[0]["category"] = "green"

    assert findings(recorded, behind) == CLEAN._replace(wrong_screens=1)
    assert findings(recorded, differing) == CLEAN._replace(wrong_screens=1)
    assert findings(recorded, stale_row) == CLEAN._replace(wrong_screens=2)
    assert findings(recorded, holdings(incident), stale_row) == CLEAN._replace(wrong_screens=4)


def test_a_wait_that_never_ends_counts_to_the_end():
    assert longest_gap([1, 2, 7], start=0, end=9) == 5
    assert longest_gap([1], start=0, end=9) == 8
    assert longest_wait({"a": 1, "b": 2}, {"a": 4, "b": 1}, end=9) == 3
    assert longest_wait({"a": 1, "b": 2}, {"a": 4}, end=9) == 7


@pytest.mark.parametrize("harm", Findings._fields)
def test_any_harm_fails_a_drill_but_slowness_does_not(harm):
    slow = Report(100, 5, 1, CLEAN, without_service_s=9, tablet_waited_s=9, screen_lagged_s=9)
    harmed = slow._replace(findings=CLEAN._replace(**{harm: 1}))

    assert slow.holds
    assert "MISSED" in slow.text(aim_s=5)
    assert not harmed.holds
    assert "FAILED" in harmed.text(aim_s=5)
    assert not slow._replace(acknowledged=0).holds
