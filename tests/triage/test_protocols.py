"""What the built-in protocols propose."""

import json

import pytest

from tests.clients import refusal, succeeded
from tests.needs import ROOT, shared_data
from tests.triage.protocol_trees import TREES, trees
from triage.guided import library
from triage.guided.interpreter import assess
from triage.guided.protocol import ScoreTotal

CASES = json.loads((ROOT / "tests" / "vectors" / "protocols.json").read_text())["cases"]
NAMES = ["jumpstart", "mitt", "mstart", "salt", "sieve", "sort", "start", "tst"]


def assessed(client, name, findings, **more):
    return client.post(f"/protocols/{name}/assess", json={"findings": findings, **more})


@pytest.mark.parametrize("name", NAMES)
def test_every_boundary_gives_the_expected_category_or_question(admin, name):
    cases = [case for case in CASES if case["protocol"] == name]

    answers = {c["name"]: succeeded(assessed(admin, name, c["findings"])) for c in cases}

    assert len(answers) == len(cases) > 0
    assert answers == {case["name"]: case["expect"] | {"version": 1} for case in cases}


def test_every_band_of_the_sort_gives_its_points():
    """Most totals are red, so a probe that is green at only one total tells them apart."""
    probe = library.built_in()["sort"].protocol.model_copy(deep=True)
    for case in (case for case in CASES if "total" in case):
        rungs = {case["total"] + 1: "red", case["total"]: "green", 0: "red"}
        probe.scores["total"].totals = [ScoreTotal(at_least=n, then=c) for n, c in rungs.items()]

        assert assess(probe, case["findings"]) == "green", case["name"]


def test_the_front_end_is_tested_on_the_same_trees():
    assert json.loads(TREES.read_text()) == trees(), "run python -m tests.triage.protocol_trees"


def test_the_sixteen_cards_of_the_bus_crash_get_their_key(admin):
    cards = json.loads(shared_data("cards/bus-crash.json").read_text())

    answers = [succeeded(assessed(admin, card["protocol"], card["findings"])) for card in cards]

    assert len(cards) == 16
    assert [answer.get("category") for answer in answers] == [card["key"] for card in cards]


def test_the_list_holds_all_eight_with_their_questions_in_three_languages(caller):
    protocols = {p["name"]: p for p in succeeded(caller("mer").get("/protocols"))["protocols"]}

    assert list(protocols) == NAMES
    assert protocols["start"]["questions"]["walking"]["text"]["de"] == "Kann die Person gehen?"
    assert set(protocols["sort"]["scores"]["total"]["parts"][0]["text"]) == {"en", "de", "fr"}


def test_null_is_a_finding_that_is_not_known(admin):
    assert succeeded(assessed(admin, "start", {"walking": None}))["ask"] == "walking"


@pytest.mark.parametrize(
    ("findings", "cause"),
    [
        ({"walkng": True}, 'Did you mean "walking"?'),
        ({"walking": 0}, "findings.walking: must be true or false"),
        ({"walking": "no"}, "findings.walking"),
        ({"resp_rate": True}, "findings.resp_rate: must be a number from 0 to 200"),
        ({"resp_rate": -1}, "findings.resp_rate: must be a number from 0 to 200"),
        ({"gcs": 2}, "findings.gcs: must be a number from 3 to 15"),
        ({"resp_rate > 30": 31}, "must be true or false"),
        ({"resp_rate > 29": True}, "there is no finding"),
        ([], "findings"),
    ],
)
def test_a_finding_that_makes_no_sense_is_refused_by_name(admin, findings, cause):
    assert cause in refusal(assessed(admin, "start", findings), 400)


def test_an_unknown_protocol_or_version_is_not_found(admin):
    assert "stort" in refusal(assessed(admin, "stort", {}), 404)
    assert "version 2" in refusal(assessed(admin, "start", {}, version=2), 404)
