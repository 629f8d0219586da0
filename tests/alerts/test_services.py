import json
from datetime import datetime
from io import BytesIO, StringIO

import pytest
from django.core.management import CommandError, call_command
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from PIL import Image

import isan
from alerts.services.shapes import IsanParts, IsanValues
from tests.clients import refusal, succeeded
from tests.isan.samples import isan_with
from tests.isan.test_published import vectors
from tests.needs import shared_data

INSTITUTE = isan_with(location="2|38106^^^Braunschweig^^Mühlenpfordtstraße^^23^^^^DE")
BESIDE_IT = isan_with(location="0|+52.2729771+10.5251894")


@pytest.fixture
def call(caller):
    client = caller("gateway")
    return lambda service, **body: client.post(f"/isan/{service}", json=body)


def parts_of(text):
    return dict(zip(IsanParts.model_fields, text.split("|"), strict=False))


def test_the_published_isans_keep_their_meaning_through_every_route(call):
    for example in json.loads(shared_data("isan/examples.json").read_text(encoding="utf-8")):
        text, number = example["isan"], isan.parse(example["isan"])
        meaning = succeeded(call("parse", isan=text))
        assert datetime.fromisoformat(meaning["time"]) == datetime.fromisoformat(example["time"])
        for name in "lat", "lon", "altitude_m", "floor":
            assert meaning[name] == example.get(name)

        for answer in (
            call("generate", **meaning),
            call("generate", **parts_of(text)),
            call("convert", isan=text),
            call("convert", isan=text, time_format=4, time_uncertainty_format="extended"),
        ):
            again = succeeded(answer)["isan"]
            assert isan.parse(again).key == number.key
            assert succeeded(call("compare", a=text, b=again))["same_event"]


def test_only_full_codes_are_locations(call):
    for code, _, _, is_full in vectors("validityTests"):
        answer = call("convert", isan=isan_with(location=f"1|{code}"))
        if is_full == "true":
            assert succeeded(answer)["isan"].split("|")[4] == "0"
        else:
            assert refusal(answer, 400).startswith("location: ")


def test_parts_may_be_numbers_and_the_altitude_may_be_left_out(call):
    text = isan_with(altitude="|", altitude_uncertainty="|", identifier="7|1012345678")
    parts = {k: int(v) if v.isdigit() and v[:2] != "00" else v for k, v in parts_of(text).items()}

    for given_parts in (
        {k: v for k, v in parts.items() if v != ""},
        parts | {"Format_Altitude_Measurement": None},
    ):
        assert succeeded(call("generate", **given_parts))["isan"] == text


@pytest.mark.parametrize(
    ("identifier", "tag"),
    [
        ("00-00-5E-00-53-01", 1),
        ("490154203237518", 3),
        ("Ab12", 5),
        ("WVWZZZ1JZXW000001", 6),
        (None, 7),
    ],
)
def test_generating_keeps_the_offset_and_tells_the_kind_of_identifier(call, identifier, tag):
    values = {"time": "2024-03-09T07:15:05+01:00", "lat": -33.5, "lon": 151, "floor": 0}

    made = succeeded(call("generate", **values, identifier=identifier))["isan"]

    assert made.startswith(f"0|20240309T071505+0100|0|000000|0|-33.5+151|0|0|1|+0|0|0|{tag}|")


@pytest.mark.parametrize(
    ("service", "body", "start"),
    [
        ("parse", {"isan": isan_with(time="0|yesterday")}, "time: "),
        ("parse", {"isan": "x" * 1001}, "isan: "),
        ("map", {"isan": isan_with(location_uncertainty="0|-1")}, "location_uncertainty: "),
        ("compare", {"a": isan_with(), "b": isan_with(identifier="3|1")}, "b: identifier: "),
        ("convert", {"isan": isan_with(), "location_format": 2}, "location_format: "),
        ("convert", {"isan": isan_with(), "time_format": 9}, "time_format: "),
        ("convert", {"isan": isan_with(), "location_format": 1, "code_length": 3}, "location: "),
        ("generate", {"lat": 1}, "location: "),
        ("generate", {"lat": 1, "lon": 1, "time": "2024-03-09T07:15:05"}, "time: "),
        ("generate", parts_of(isan_with(altitude="1|x")), "Format_Altitude_Measurement and Value_"),
        ("generate", parts_of(isan_with()) | {"Value_UniqueIdentifier": "a|b"}, "Value_UniqueId"),
        ("generate", {"Format_Time_Measurement": 0}, "Value_Time_Measurement: "),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_fault_is_named(call, service, body, start):
    assert refusal(call(service, **body), 400).startswith(start)


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    st.sampled_from([*IsanValues.model_fields, *IsanParts.model_fields]),
    st.none() | st.booleans() | st.integers() | st.floats(-1e300, 1e300) | st.text() | st.just([]),
)
def test_no_value_makes_generating_fail(call, field, value):
    sound = parts_of(isan_with()) if field in IsanParts.model_fields else {"lat": 1, "lon": 2}

    assert call("generate", **sound | {field: value}).status_code in (200, 400)


@pytest.mark.parametrize("name", [None, "town"])
def test_an_address_that_cannot_be_placed_says_so(call, use_map, name):
    why = "since the map does not hold it" if name else "since no map"
    if name:
        use_map(name)

    meaning = succeeded(call("parse", isan=INSTITUTE))
    converted = succeeded(call("convert", isan=INSTITUTE))
    compared = succeeded(call("compare", a=BESIDE_IT, b=INSTITUTE))

    assert (meaning["lat"], converted["isan"], compared["distance_m"]) == (None, INSTITUTE, None)
    assert compared["note"].startswith("b: location: ")
    for said in (
        *(answer["note"] for answer in (meaning, converted, compared)),
        refusal(call("convert", isan=INSTITUTE, location_format="degrees"), 400),
        refusal(call("map", isan=INSTITUTE), 400),
    ):
        assert why in said


def test_the_map_places_an_address_for_every_service(call, use_map):
    use_map("braunschweig")

    meaning = succeeded(call("parse", isan=INSTITUTE))
    converted = succeeded(call("convert", isan=INSTITUTE, location_format="open_location_code"))
    compared = succeeded(call("compare", a=INSTITUTE, b=BESIDE_IT))
    drawn = call("map", isan=INSTITUTE)

    assert (meaning["lat"], meaning["lon"]) == pytest.approx((52.27287, 10.52514), abs=1e-4)
    assert succeeded(call("generate", **meaning))["isan"] == INSTITUTE
    assert "|1|9F4G7GFG+" in converted["isan"]
    assert (compared["same_event"], compared["note"]) == (True, None)
    assert compared["distance_m"] == pytest.approx(12, abs=5)
    assert drawn.headers["Content-Type"] == "image/jpeg"
    assert Image.open(BytesIO(drawn.content)).size == (800, 600)


def test_the_command_offers_the_same(tmp_path):
    def run(*args):
        call_command("isan", *args, stdout=(output := StringIO()))
        return output.getvalue().strip()

    made = run("generate", "--lat", "-33.5", "--lon", "151", "--location-uncertainty-m", "30")
    converted = run("convert", made, "--time-format", "unix")
    run("map", made, str(file := tmp_path / "place.jpg"))

    assert converted.startswith("2|")
    assert json.loads(run("parse", converted))["lat"] == -33.5
    assert json.loads(run("compare", made, converted))["same_event"]
    assert Image.open(BytesIO(file.read_bytes())).format == "JPEG"
    with pytest.raises(CommandError, match="File exists"):
        run("map", made, str(file))
    with pytest.raises(CommandError, match=r"^altitude: "):
        run("parse", isan_with(altitude="1|two"))
