from random import Random

import pytest

from tests.clients import event, moment, refusal, succeeded, triaged
from tests.triage.tangles import folded, tangle


def test_a_victim_of_whom_only_the_tag_is_known(incident):
    incident.store(event("registered", " grekb 000001"))

    victim = incident.victim("Grekb000001")

    assert (victim["id"], victim["tags"]) == ("GREKB000001", ["GREKB000001"])
    assert (victim["category"], victim["conflict"], victim["heads"]) == ("white", False, [])
    assert {victim[f] for f in ("name", "surname", "sex", "age", "stage", "lat", "lon")} == {None}
    assert set(victim["vitals"].values()) == {None}
    assert incident.victims() == [victim]


def test_the_total_is_the_sum_of_every_category(incident):
    incident.store(event("noted", "A1", text="?"), triaged("red", "A2"), triaged("red", "A3"))

    summary = incident.summary()

    zeros = dict.fromkeys(["yellow", "silver", "blue", "green", "black"], 0)
    assert (summary["total"], summary["counts"]) == (3, zeros | {"red": 2, "white": 1})


def test_a_tag_from_another_incident_opens_a_fresh_victim(admin, incident):
    incident.store(triaged("black"))
    later = admin.open_incident()

    later.store(event("registered"))

    assert (later.victim()["category"], incident.victim()["category"]) == ("white", "black")


@pytest.mark.parametrize("seed", range(25))
def test_the_stored_victims_are_the_fold_however_the_events_arrive(incident, seed):
    rng = Random(seed)
    events = tangle(rng, real_ids=True)

    for one in rng.sample(events, len(events)):
        incident.results(one, rng.choice(events))

    expected = folded(events)
    assert incident.victims() == [victim for victim in expected if not victim["withdrawn"]]
    assert all(incident.victim(tag) == victim for victim in expected for tag in victim["tags"])


def test_vitals_for_a_tag_that_was_merged_meanwhile_reach_the_one_victim(incident):
    link = event("linked", "Y", tag="x")
    incident.store(triaged("yellow", "X"), event("described", "Y", name="Ann"), link)

    incident.store(event("measured", "X", resp_rate=0))

    [victim] = incident.victims()
    assert (victim["id"], victim["name"], victim["vitals"]["resp_rate"]) == ("Y", "Ann", 0)
    assert incident.victim("X") == incident.victim("Y") == victim
    assert incident.summary()["total"] == 1

    incident.store(event("retracted", "Y", event=link["id"]))
    assert [(v["id"], v["category"]) for v in incident.victims()] == [
        ("X", "yellow"),
        ("Y", "white"),
    ]


def test_a_tag_scanned_in_error_stops_counting(incident):
    mistake = [event("registered"), triaged("red")]
    incident.store(*mistake, *(event("retracted", event=one["id"]) for one in mistake))

    assert (incident.victims(), incident.summary()["total"]) == ([], 0)
    assert incident.victim()["withdrawn"]


@pytest.mark.parametrize(
    ("before", "new", "shown", "conflict"),
    [
        ([], "green", "green", False),
        (["green"], "yellow", "yellow", False),
        (["green"], "red", "red", False),
        (["yellow", "green"], "red", "red", False),
        (["red"], "green", "red", True),
        (["yellow"], "green", "yellow", True),
        (["green"], "black", "green", True),
        (["green"], "silver", "silver", True),
        (["black"], "red", "red", True),
        (["blue"], "red", "red", True),
        (["yellow", "black"], "red", "red", True),
    ],
)
def test_a_writer_that_did_not_see_the_category_can_only_raise_it(
    incident, before, new, shown, conflict
):
    incident.store(*map(triaged, before))

    victim = succeeded(incident.patch_victim(category=new))

    assert (victim["category"], victim["conflict"]) == (shown, conflict)


@pytest.mark.parametrize("category", ["red", "green"])
def test_a_category_that_already_stands_changes_nothing(incident, category):
    incident.store(triaged("red"), triaged("green"))

    assert succeeded(incident.patch_victim(category=category))["conflict"]
    assert incident.summary()["seq"] == 2


def test_a_writer_that_names_the_heads_can_lower_it(incident):
    incident.store(triaged("red"), triaged("yellow"), event("described", at=moment(-5), age=3))

    changed = incident.patch_victim(
        category="green", replaces=incident.victim()["heads"], name="Ζωή", age=None
    )

    victim = succeeded(changed)
    assert (victim["category"], victim["conflict"]) == ("green", False)
    assert (victim["name"], victim["age"]) == ("Ζωή", None)
    assert [e["kind"] for e in incident.journal()[3:]] == ["described", "triaged"]


@pytest.mark.parametrize(
    ("change", "named"),
    [
        ({"category": "white"}, "category"),
        ({"age": -1}, "age"),
        ({"nmae": "Ann"}, "nmae"),
        ({"replaces": []}, "replaces"),
        ({"name": "Ann", "sex": "f"}, "sex"),
    ],
)
def test_a_faulty_change_names_its_field_and_writes_nothing(incident, change, named):
    assert refusal(incident.patch_victim(**change), 400).startswith(named)
    assert incident.journal() == []


def test_an_unknown_or_impossible_tag_is_named(admin, incident):
    assert "NOBODY" in refusal(admin.get(f"{incident.path}/victims/nobody"), 404)
    assert "tag" in refusal(admin.get(f"{incident.path}/victims/a_b"), 400)
