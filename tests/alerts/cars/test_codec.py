from datetime import UTC, datetime, timedelta

import cbor2
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from alerts.cars import codec, numbering
from alerts.cars.codec import MsdError, decode, encode
from alerts.cars.msd import CarPosition, Msd
from tests.needs import shared_data

CRASH = datetime(2019, 4, 9, 9, 25, 33, tzinfo=UTC)


def position(seconds_before, lat, lon):
    time = CRASH - timedelta(seconds=seconds_before)
    return {"time": time, "lat": lat / 3_600_000, "lon": lon / 3_600_000}


# The published example stops within its first earlier position. The rest is made up.
EXAMPLE = Msd(
    **position(0, 130_982_100, 458_522_300),
    vehicle_type=2,
    vin="WM9VDSDSPYA123456",
    recent=[
        CarPosition(**position(5, 130_982_500, 458_522_000)),
        CarPosition(**position(10, 130_982_900, 458_521_700)),
    ],
    direction_time=CRASH,
    direction=3,
    callback_number="821000000000000",
    passengers=2,
    fuels=[True, *[False] * 6],
)
WHOLE = encode(EXAMPLE)
ITEMS = cbor2.loads(WHOLE)[1]


def with_item(index, item):
    return cbor2.dumps([1, [*ITEMS[:index], item, *ITEMS[index + 1 :]]])


def test_the_encoder_reproduces_the_published_bytes_and_length():
    known = bytes.fromhex(shared_data("msd/example-first-55-bytes.hex").read_text())

    assert (len(known), WHOLE[:55], len(WHOLE)) == (55, known, 106)


def test_the_example_comes_back_as_it_was_and_has_an_isan():
    msd = decode(WHOLE)
    number = numbering.number(msd, datetime.now(UTC))

    assert msd == EXAMPLE
    assert (round(number.lat, 5), round(number.lon, 5)) == (36.38392, 127.36731)
    assert (number.time, number.identifier) == (CRASH, "WM9VDSDSPYA123456")


@pytest.mark.parametrize(
    ("payload", "cause"),
    [
        (b"", "cut short"),
        (WHOLE[:55], "cut short after 55 bytes"),
        (WHOLE + b"\0\0", "2 bytes follow its end"),
        (b"\xff", "not CBOR"),
        (b"\x81" * 500 + b"\0", "not CBOR"),
        (b"\x9b" + b"\xff" * 8, "cut short"),
        (cbor2.dumps({"vin": 1}), "must be an array"),
        (cbor2.dumps([2, ITEMS]), "version"),
        (cbor2.dumps([True, ITEMS]), "version"),
        (cbor2.dumps([1, ITEMS[:-1]]), "24 items, not 23"),
        (cbor2.dumps([1, ITEMS, [["1.1", bytes(5000)]]]), "longer than 4096 bytes"),
        (with_item(0, 256), "message_id"),
        (with_item(1, -1), "time"),
        (with_item(1, 2**70), "time"),
        (with_item(5, 1), "cancel"),
        (with_item(7, "WM9VDSDSPYA12345|"), "vin: must have 17 characters"),
        (with_item(8, [324_000_001, 1]), "lat"),
        (with_item(8, [52.2, 10.5]), "location"),
        (with_item(12, [1, 648_000_001]), r"recent\.1\.lon"),
        (with_item(15, "1\r\n2"), "callback_number"),
        (with_item(16, "two"), "passengers"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_refusal_names_its_cause(payload, cause):
    with pytest.raises(MsdError, match=cause):
        decode(payload)


@pytest.mark.parametrize("place", [None, [0, 0], [-1, -1], [2**31 - 1, 2**31 - 1]])
def test_a_car_may_not_know_where_it_is(place):
    msd = decode(with_item(8, place))

    assert (msd.lat, msd.lon) == (None, None)


def test_unknown_codes_stay_as_they_came():
    assert decode(with_item(6, 31)).vehicle_type == 31
    assert decode(with_item(14, 15)).direction == 15
    assert [decode(with_item(16, count)).passengers for count in (0, 255)] == [0, None]


@pytest.mark.parametrize(
    "optional",
    [
        [[["8.1", b"\1\2"], ["8.2", "rolled"]]],
        [["8.1", b"\1\2"], ["8.2", "rolled"]],
        [["8.1", b"\1\2", "8.2", "rolled"]],
        ["8.1", b"\1\2", "8.2", "rolled"],
        [{"8.1": b"\1\2", "8.2": "rolled"}],
        [[[[8, 1], b"\1\2"], [[8, 2], "rolled"]]],
    ],
)
def test_optional_data_is_kept_however_it_is_nested(optional):
    msd = decode(cbor2.dumps([1, ITEMS, *optional]))

    kept = [(pair.oid, pair.cbor, pair.text) for pair in msd.optional]
    assert kept == [("8.1", "420102", "0102"), ("8.2", "66726f6c6c6564", "rolled")]
    assert decode(encode(msd)) == msd


@pytest.mark.parametrize("tag", [0, 2, 4, 25, 28, 29, 30, 35, 36, 256, 258, 55799])
def test_a_tag_in_optional_data_is_kept_and_never_worked_out(tag):
    data = cbor2.CBORTag(tag, [2**60, 7])

    [pair] = decode(cbor2.dumps([1, ITEMS, [["8.1", data]]])).optional

    assert pair.cbor == cbor2.dumps(data).hex()


def is_read_or_refused(payload):
    try:
        msd = decode(payload)
    except MsdError as refusal:
        return ": " in str(refusal)
    stored = msd.model_dump_json()
    numbering.number(msd, CRASH)
    return "\\u0000" not in stored.replace("\\\\", "") and Msd.model_validate_json(stored) == msd


def test_every_cut_is_refused():
    for end in range(len(WHOLE)):
        with pytest.raises(MsdError, match="cut short"):
            decode(WHOLE[:end])


RICH = encode(EXAMPLE.model_copy(update={"optional": [codec.optional_data("8.1", {"g": [1.5]})]}))
EDITS = st.tuples(st.integers(0, len(RICH)), st.integers(0, 3), st.binary(max_size=4))
ANY_ITEM = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text() | st.binary(),
    lambda inner: (
        st.lists(inner, max_size=3)
        | st.dictionaries(st.integers() | st.text(), inner, max_size=2)
        | st.builds(cbor2.CBORTag, st.integers(0, 300), inner)
    ),
    max_leaves=6,
)


@settings(max_examples=400)
@given(st.lists(EDITS, min_size=1, max_size=3))
def test_altered_bytes_are_read_or_refused(edits):
    payload = RICH
    for at, dropped, inserted in edits:
        payload = payload[:at] + inserted + payload[at + dropped :]

    assert is_read_or_refused(payload)


@settings(max_examples=200)
@given(st.integers(0, 23), ANY_ITEM)
def test_any_item_in_any_place_is_read_or_refused(index, item):
    assert is_read_or_refused(with_item(index, item))
    assert is_read_or_refused(cbor2.dumps([1, ITEMS, item]))
