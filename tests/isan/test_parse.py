from datetime import UTC, datetime

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from isan import MAX_LENGTH, IsanError, parse
from tests.isan.samples import ADDRESS, PAIRS, isan_with, isans

TIME = datetime(2024, 3, 9, 6, 15, 5, tzinfo=UTC)


@pytest.mark.parametrize(
    ("field", "pair", "meaning"),
    [
        ("time", "0|20240309T071505+0100", {"time": TIME}),
        ("time", "1|2024-03-09T00:45:05-05:30", {"time": TIME}),
        ("time", "2|1709964905", {"time": TIME}),
        ("time", "3|09 Mar 2024 07:15:05 +0100", {"time": TIME}),
        ("time", "4|Sat, 09 Mar 2024 07:15:05 +0100", {"time": TIME}),
        ("time_uncertainty", "0|010203", {"time_uncertainty_s": 3723}),
        ("time_uncertainty", "1|99:59:59", {"time_uncertainty_s": 359_999}),
        ("location", "0|-33.8568+151.2153", {"lat": -33.8568, "lon": 151.2153, "address": None}),
        ("location", "0|+4851.45-00017.7", {"lat": 48.8575, "lon": -0.295}),
        ("location", "0|-485127+0021742.36", {"lat": -48.8575, "lon": 2.2951}),
        ("location", "0|+90-180", {"lat": 90, "lon": -180}),
        ("location", "1|8FW4V75V+8Q", {"lat": 48.8583125, "lon": 2.2944375}),
        ("location", "1|8FW40000+", {"lat": 48.5, "lon": 2.5}),
        ("location", f"2|{ADDRESS}", {"lat": None, "lon": None}),
        ("location_uncertainty", "0|2.5", {"location_uncertainty_m": 2.5}),
        ("altitude", "0|-12.5", {"altitude_m": -12.5, "floor": None}),
        ("altitude", "0|+0", {"altitude_m": 0, "floor": None}),
        ("altitude", "1|+0", {"altitude_m": None, "floor": 0}),
        ("altitude", "1|-3", {"floor": -3}),
        ("altitude_uncertainty", "1|2", {"altitude_uncertainty": 2}),
        ("identifier", "2|00-00-5E-00-53-01", {"identifier": "00-00-5E-00-53-01"}),
        ("identifier", "3|490154203237518", {"identifier": "490154203237518"}),
        ("identifier", "4|001010123456789", {"identifier": "001010123456789"}),
        ("identifier", "5|Ab 12/x", {"identifier": "Ab 12/x"}),
        ("identifier", "6|WVWZZZ1JZXW000001", {"identifier": "WVWZZZ1JZXW000001"}),
        ("identifier", "7|0012345678", {"identifier": "0012345678"}),
    ],
)
def test_every_format_is_understood_and_written_back_unchanged(field, pair, meaning):
    text = isan_with(**{field: pair})
    isan = parse(text)
    assert {name: getattr(isan, name) for name in meaning} == meaning
    assert str(isan) == text


def test_an_address_has_its_parts_in_the_order_of_the_specification():
    address = parse(isan_with(location=f"2|{ADDRESS}")).address
    names = "post_code country_name region town district thoroughfare premises building wing"
    names += " stairwell door country_code"
    assert [getattr(address, name) for name in names.split()] == ADDRESS.split("^")


def test_the_altitude_may_be_left_out():
    text = isan_with(altitude="|", altitude_uncertainty="|")
    isan = parse(text)
    assert (isan.altitude_m, isan.floor, isan.altitude_uncertainty) == (None, None, None)
    assert str(isan) == text


@pytest.mark.parametrize(
    ("field", "loose", "strict"),
    [
        ("time", "0|2024-03-09t06:15:05.9z", "0|20240309T061505+0000"),
        ("time", "1|20240309T071505+01", "1|2024-03-09T07:15:05+01:00"),
        ("time", "3|Sat, 9 Mar 2024 06:15 GMT", "3|09 Mar 2024 06:15:00 +0000"),
        ("time", "4|9 Mar 2024 06:15:05 -0000", "4|Sat, 09 Mar 2024 06:15:05 +0000"),
        ("time_uncertainty", "0|00:01:30", "0|000130"),
        ("location", "0|+48.857500+002.295CRSWGS_84/", "0|+48.8575+02.295"),
        ("location", "0|-0.0-0.0", "0|+00+00"),
        ("location", "0|48°51'27\"S 2°17'42\"W", "0|-485127-0021742"),
        ("location", "1|8fw4v75v+8q", "1|8FW4V75V+8Q"),
        ("altitude", "0|10", "0|+10"),
        ("altitude", "0|+8850CRSWGS_84", "0|+8850"),
        ("altitude", "1|4", "1|+4"),
        ("altitude_uncertainty", "1|00", "1|0"),
    ],
)
def test_a_loose_spelling_is_read_and_written_strictly(field, loose, strict):
    assert str(parse(isan_with(**{field: loose}))) == isan_with(**{field: strict})


@pytest.mark.parametrize(
    ("field", "pair"),
    [
        ("time", "5|20240309T071505+0100"),
        ("time", "|"),
        ("time", "0|20240309T071505"),
        ("time", "0|20230229T071505+0100"),
        ("time", "0|20240309T071505+0175"),
        ("time", "0|00010101T000000+2300"),
        ("time", "1|9999-12-31T23:59:59-23:00"),
        ("time", "2|1709964905000"),
        ("time", "2|-1"),
        ("time", "2|١٧٠٩٩٦٤٩٠٥"),
        ("time", "3|09 Mar 24 07:15:05 +0100"),
        ("time", "3|09 Mrz 2024 07:15:05 +0100"),
        ("time", "4|Sat, 09 Mar 2024 07:15:05 CET"),
        ("time_uncertainty", "0|"),
        ("time_uncertainty", "0|000060"),
        ("time_uncertainty", "2|000010"),
        ("location", "3|+48.8575+02.295"),
        ("location", "0|+90.1+02.295"),
        ("location", "0|+48.8575-180.1"),
        ("location", "0|+4860+00217"),
        ("location", "0|+48.8575"),
        ("location", "0|+4851.45+02.295"),
        ("location", "1|V75V+8Q"),
        ("location", "1|8F0000W4+"),
        ("location", "1|"),
        ("location", "2|75007^Paris^FR"),
        ("location", f"2|{ADDRESS.replace('Paris', ' ')}"),
        ("location", f"2|{ADDRESS.replace('FR', 'France')}"),
        ("location_uncertainty", "|"),
        ("location_uncertainty", "0|-1"),
        ("location_uncertainty", "0|nan"),
        ("location_uncertainty", f"0|{'9' * 400}"),
        ("altitude", "|4"),
        ("altitude", "0|"),
        ("altitude", "1|1.5"),
        ("altitude", f"1|{'9' * 400}"),
        ("altitude_uncertainty", "2|1"),
        ("altitude_uncertainty", "0|-1"),
        ("identifier", "0|0012345678"),
        ("identifier", "1|00:00:5e:00:53"),
        ("identifier", "3|49015420323751"),
        ("identifier", "5|"),
        ("identifier", "6|WVWZZZ1JZXWO00001"),
        ("identifier", "7|123456789"),
    ],
    ids=lambda value: value[:40],
)
def test_a_faulty_field_is_named(field, pair):
    with pytest.raises(IsanError, match=f"^{field}: "):
        parse(isan_with(**{field: pair}))


@pytest.mark.parametrize("altitude", ["|", "0|+10"])
def test_an_uncertainty_in_floors_needs_a_floor(altitude):
    with pytest.raises(IsanError, match=r"^altitude_uncertainty: "):
        parse(isan_with(altitude=altitude, altitude_uncertainty="1|1"))


@pytest.mark.parametrize("character", "\x00\t\r\n\x1f\x7f\x85\u2028\u202e\ud800\uffff", ids=ascii)
@pytest.mark.parametrize("field", PAIRS)
def test_no_field_lets_a_control_character_or_surrogate_through(field, character):
    pair = (PAIRS | {"location": f"2|{ADDRESS}", "identifier": "5|Ab12"})[field]
    with pytest.raises(IsanError, match=f"^{field}: ") as refusal:
        parse(isan_with(**{field: pair + character}))
    assert character not in str(refusal.value)


@pytest.mark.parametrize("text", ["", "|", isan_with() + "|", isan_with()[2:]])
def test_the_wrong_number_of_parts_is_refused(text):
    with pytest.raises(IsanError, match="14 parts"):
        parse(text)


def test_the_limit_on_length_holds_for_reading_and_for_writing():
    def of_length(length):
        text = isan_with(location=f"2|{ADDRESS}")
        return text.replace("Paris", "Paris" + "s" * (length - len(text)))

    assert len(str(parse(of_length(MAX_LENGTH)))) == MAX_LENGTH
    for text in of_length(MAX_LENGTH + 1), of_length(MAX_LENGTH + 1).removesuffix("|"):
        with pytest.raises(IsanError, match="1000 characters"):
            parse(text)


@settings(max_examples=500)
@given(
    isans(),
    st.integers(0, 150),
    st.integers(0, 3) | st.just(MAX_LENGTH),
    st.text("0123456789+-.:|^ ", max_size=3) | st.text(st.characters(), max_size=3),
)
def test_cut_or_altered_text_is_refused_or_read_as_a_sound_isan(isan, at, cut, inserted):
    text = str(isan)
    at %= len(text)
    try:
        altered = parse(text[:at] + inserted + text[at + cut :])
    except IsanError:
        return
    assert parse(str(altered)) == altered
    assert altered.key
