import unicodedata
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from isan import Formats, PointFormat, TimeFormat, parse
from tests.isan.samples import ADDRESS, isan_with, isans


def key_of(**pairs):
    return parse(isan_with(**pairs)).key


def test_keys_never_change_because_databases_hold_them():
    assert key_of() == "5315acb0ce24ff1d628cc2162ea871d267de5237b60a9edf17d4d83f6297bfba"
    assert (
        key_of(location=f"2|{ADDRESS}", altitude="0|-1.5", identifier="6|wvwzzz1jzxw000001")
        == "f84af4fd16ffb85eb5e46a88b4b52a3d0441a9235cecc50fa399d4f8f798574d"
    )


@pytest.mark.parametrize(
    "text",
    [
        isan_with().removesuffix("|"),
        f" {isan_with().replace('|', ' | ')}\r\n",
        isan_with(identifier="1|00-00-5E-00-53-AF"),
        isan_with(identifier="1|00005e0053AF"),
        isan_with(time="1|2024-03-09T01:15:05-05:00", time_uncertainty="1|00:01:30"),
        isan_with(time="2|1709964905"),
        isan_with(location="0|+48.857500+002.2950/"),
        isan_with(location="0|+4851.45+00217.7"),
        isan_with(location="0|+485127+0021742"),
        isan_with(location_uncertainty="0|025.0", altitude="1|2", altitude_uncertainty="1|01"),
    ],
)
def test_spellings_of_one_isan_share_a_key(text):
    assert parse(text).key == key_of()


def test_a_mac_is_known_under_the_serial_numbers_tag_too():
    assert key_of(identifier="5|00-00-5E-00-53-AF") == key_of(identifier="5|00:00:5e:00:53:af")


def test_spellings_of_one_address_share_a_key():
    loose = unicodedata.normalize("NFD", ADDRESS).replace("^", " ^ ").replace("FR", "fr")
    assert key_of(location=f"2|{loose}") == key_of(location=f"2|{ADDRESS}")


def test_any_difference_in_meaning_changes_the_key():
    changes = [
        {},
        {"time": "0|20240309T071506+0100"},
        {"time": "0|20240309T071505+0200"},
        {"time_uncertainty": "0|000131"},
        {"location": "0|+48.8575001+02.295"},
        {"location": "0|+48.8575-02.295"},
        {"location": f"2|{ADDRESS}"},
        {"location": f"2|{ADDRESS.replace('^12^', '^13^')}"},
        {"location_uncertainty": "0|25.5"},
        {"altitude": "1|-2"},
        {"altitude": "0|+2"},
        {"altitude": "1|+0", "altitude_uncertainty": "0|0"},
        {"altitude": "|", "altitude_uncertainty": "|"},
        {"altitude_uncertainty": "0|2"},
        {"identifier": "1|00:00:5e:00:53:ae"},
        {"identifier": "2|00:00:5e:00:53:af"},
        {"identifier": "5|ab12"},
        {"identifier": "5|AB12"},
    ]
    assert len({key_of(**change) for change in changes}) == len(changes)


@given(
    isans(),
    st.sampled_from(TimeFormat),
    st.sampled_from([form for form in PointFormat if form is not PointFormat.OPEN_LOCATION_CODE]),
)
def test_converting_keeps_the_key(isan, time, point):
    converted = replace(isan, formats=Formats(time=time, point=point))
    assert parse(str(converted)).key == isan.key
