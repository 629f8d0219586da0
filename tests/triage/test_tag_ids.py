import string

import pytest
from hypothesis import given
from hypothesis import strategies as st

from triage.tag_ids import MAX_LENGTH, check_character, normalise

ALPHABET = string.digits + string.ascii_uppercase


@pytest.mark.parametrize(
    ("typed", "stored"),
    [
        ("GREKB000001", "GREKB000001"),
        (" grekb 000 001\r\n", "GREKB000001"),
        ("GREKB\u00a0000001", "GREKB000001"),
        ("220907211500005e0053af", "220907211500005E0053AF"),
        ("nhs-42", "NHS-42"),
        ("a " * MAX_LENGTH, "A" * MAX_LENGTH),
    ],
)
def test_letter_case_and_spaces_do_not_matter(typed, stored):
    assert normalise(typed) == stored


@pytest.mark.parametrize(
    "typed", ["", "  ", "A" * (MAX_LENGTH + 1), "GR/1", "GR_1", "GR\x001", "ß1", "ΕΚΑΒ1", "١٢٣"]
)
def test_anything_but_letters_digits_and_hyphens_is_refused(typed):
    with pytest.raises(ValueError, match="letters, digits and hyphens"):
        normalise(typed)


@pytest.mark.parametrize("tag", ["A12425GABC1234002", "A1-2425G-ABC1234002"])
def test_the_check_character_is_iso_7064_mod_37_36(tag):
    # The published example of the Global Release Identifier, which uses the same system.
    assert check_character(tag) == "M"


@given(st.text(ALPHABET, min_size=1, max_size=24))
def test_any_one_wrong_character_changes_the_check_character(tag):
    for place in range(len(tag)):
        checks = {check_character(tag[:place] + typed + tag[place + 1 :]) for typed in ALPHABET}
        assert len(checks) == len(ALPHABET)


def test_nearly_every_swap_of_neighbours_changes_the_check_character():
    caught = [
        check_character(tag) != check_character(tag[:at] + tag[at + 1] + tag[at] + tag[at + 2 :])
        for tag in (f"GREKB{serial:06}" for serial in range(0, 1_000_000, 997))
        for at in range(len(tag) - 1)
        if tag[at] != tag[at + 1]
    ]
    assert sum(caught) / len(caught) > 0.99
