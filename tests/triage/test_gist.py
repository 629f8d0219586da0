from datetime import UTC, datetime, timedelta
from random import Random

import pytest
from pydantic import TypeAdapter

from incidents.models import Event
from tests.clients import event, moment, triaged
from tests.triage.tangles import tangle
from triage.fold import Fact, fold
from triage.gist import EMPTY, Gist
from triage.models import VictimRow

STORED = TypeAdapter(Gist)


def story(rng):
    """Mostly of one tag and with few corrections, since those are what a gist is for."""
    facts = [
        Fact(datetime.fromisoformat(e["at"]), e["id"], e["kind"], e["victim"], e["data"])
        for e in tangle(rng)
    ]
    if rng.random() < 0.7:
        facts = [fact._replace(victim="A") for fact in facts if fact.kind != "linked"]
    plain = [("noted", {"text": "x"}), ("moved", {"vehicle_id": "v"}), ("measured", {})]
    for number in range(rng.randint(0, 4)):
        at = datetime(2026, 5, 1, 12, tzinfo=UTC) + timedelta(seconds=rng.randint(-1, 6))
        kind, data = rng.choice(plain)
        facts.insert(rng.randint(0, len(facts)), Fact(at, f"p{number}", kind, "A", data))
    return facts


def test_a_gist_and_further_events_fold_as_the_whole_history_does():
    condensed = 0
    for seed in range(1200):
        facts, gist = story(Random(seed)), EMPTY
        for count, fact in enumerate(facts, 1):
            gist = gist.extended([fact]) if gist.admits(fact) else EMPTY.extended(facts[:count])
            victims = fold(gist.facts)
            assert victims == fold(facts[:count]), (seed, count)
            gist = STORED.validate_json(STORED.dump_json(gist.condensed(victims)))
        condensed += len(gist.facts) < len(facts)
    assert condensed > 300


@pytest.fixture
def veteran(incident):
    """A1, with 400 events. Gives the last triage."""
    events, last = [], []
    for round in range(100):
        last = [triaged("yellow", over=last, at=moment(round - 200))]
        readings = event("measured", spo2=round, at=moment(round - 200))
        events += [*last, readings, event("noted", text="Private"), event("moved", zone="Tent")]
    incident.store(*events)
    return last


def test_a_long_history_leaves_a_short_gist_and_no_note(veteran):
    facts, awaited = VictimRow.objects.get().gist

    assert len(facts) <= 5
    assert awaited == []
    assert "Private" not in str(facts)


def test_a_write_does_not_read_the_history(incident, veteran):
    Event.objects.all().delete()

    incident.store(triaged("red", over=veteran), event("measured", heart_rate=130))

    victim = incident.victim()
    assert (victim["category"], victim["conflict"]) == ("red", False)
    assert (victim["vitals"]["spo2"], victim["vitals"]["heart_rate"]) == (99, 130)


def test_a_retraction_brings_back_what_the_gist_left_out(incident, veteran):
    reading = next(e for e in incident.journal() if e["data"].get("spo2") == 99)

    incident.store(event("retracted", event=reading["id"]))

    assert incident.victim()["vitals"]["spo2"] == 98


def test_a_row_from_before_gists_is_folded_from_its_history(incident, veteran):
    VictimRow.objects.update(gist=None, seq=0)

    incident.store(event("measured", heart_rate=130))

    assert incident.victim()["category"] == "yellow"
