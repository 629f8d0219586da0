import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.triage.tangles import VECTORS, folded, tangle
from triage.heads import heads_of

CASES = json.loads(VECTORS.read_text())["cases"]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_the_vectors_that_the_tablet_also_passes(case):
    for victim, expected in zip(folded(case["events"]), case["victims"], strict=True):
        assert {field: victim[field] for field in expected} == expected


@settings(max_examples=300)
@given(st.randoms(use_true_random=False), st.data())
def test_any_order_and_any_repetition_fold_to_the_same_victims(rng, data):
    events = tangle(rng)
    repeats = data.draw(st.lists(st.sampled_from(events)))

    assert folded(data.draw(st.permutations(events + repeats))) == folded(events)


NODES = st.sampled_from("abcdefgh")


@settings(max_examples=500)
@given(st.lists(NODES, unique=True), st.dictionaries(NODES, st.lists(NODES, max_size=3)))
def test_the_heads_are_those_of_the_rule_as_it_is_written(standing, replaces):
    def reach(event):
        reached = set(replaces.get(event, []))
        for _ in range(8):
            reached |= {older for one in reached for older in replaces.get(one, [])}
        return reached

    def is_hidden(event):
        return any(event in reach(other) and other not in reach(event) for other in standing)

    assert heads_of(standing, replaces) == {event for event in standing if not is_hidden(event)}


def test_a_very_long_chain_has_one_head():
    chain = {str(number): [str(number - 1)] for number in range(20_000)}

    assert heads_of(list(chain), chain) == {"19999"}
