import json
from datetime import UTC, datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from maps import geometry
from maps.geometry import Point
from tests.clients import moment, refusal, succeeded
from tests.fleets import SCENE, Mission, Vehicle, north
from tests.needs import shared_data
from transport import dispatch, progress
from transport.positions import osmand
from webapi.errors import Refusal

NOW = datetime(2026, 5, 1, tzinfo=UTC)
AUGUST = "2013-08-22T13:14:27Z"
# For the lines of queries.txt from the third: id, lat, lon, time, speed, bearing, battery.
QUERIES = [
    ("902064", 42.06288, -88.23412, "2016-01-27T18:55:47Z", 0, None, None),
    ("902064", 42.06288, -88.23412, "2015-09-12T14:38:06.579Z", 0, None, None),
    ("353861053849681", 49.60688, 6.15788, "2014-06-04T09:10:11Z", 0, None, None),
    ("123456", 60, 30, AUGUST, 0, 0, None),
    ("123456", 60, 30, AUGUST, None, None, None),
    ("123456", 60, 30, NOW.isoformat(), 0, 0, None),
    ("861001000719969", 41.666667, -0.883333, NOW.isoformat(), 0, None, 87),
    ("123456", 60, 30, AUGUST, None, None, None),
    (
        "123456789012345",
        40.7232948571,
        -74.0061408571,
        "2017-09-07T05:56:50Z",
        pytest.approx(20.577777778),
        pytest.approx(7.19889788244),
        None,
    ),
]
JSON_SAMPLES = {
    1: ("48241179", 37.4219983, -122.084, "2025-06-15T13:45:12.862Z", 0, None, 100),
    2: ("48241179", 37.4219983, -122.084, "2025-06-15T13:45:12.862Z", 0, None, 100),
    3: ("658765", 37.785834, -122.406417, "2025-05-09T04:11:30.579Z", None, None, None),
    4: ("8737767034", -6.1148096, 106.6837015, "2021-07-21T08:06:34.444Z", 18.67, 63, 79),
}


def values(message):
    fix = message.fix
    return message.tracker_id, *fix.point, fix.at, fix.speed, fix.bearing, fix.battery


def expected(row):
    return *row[:3], datetime.fromisoformat(row[3]), *row[4:]


def test_every_sample_query_gives_its_exact_values():
    lines = (shared_data("osmand") / "queries.txt").read_text().splitlines()
    no_place, no_id, *queries = (line.partition("?")[2].encode() for line in lines)

    assert osmand.decode(no_place, b"", NOW).fix is None
    with pytest.raises(Refusal, match="id is missing"):
        osmand.decode(no_id, b"", NOW)
    for query, row in zip(queries, QUERIES, strict=True):
        assert values(osmand.decode(query, b"", NOW)) == expected(row)
        assert values(osmand.decode(b"", query, NOW)) == expected(row)


@pytest.mark.parametrize(("number", "row"), JSON_SAMPLES.items())
def test_every_sample_body_gives_its_exact_values(number, row):
    body = (shared_data("osmand") / f"json-{number}.json").read_bytes()

    assert values(osmand.decode(b"", body, NOW)) == expected(row)


anything = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=9),
    lambda inner: st.dictionaries(
        st.sampled_from(["coords", "latitude", "longitude", "timestamp", "battery", "level"]), inner
    ),
)


@given(anything, st.text(max_size=30))
def test_whatever_a_tracker_sends_is_read_or_refused(location, text):
    body = json.dumps({"device_id": "a", "location": location}).encode()
    for message in (
        (b"", body),
        (f"id=a&lat=1&lon=1&timestamp={text}".encode(errors="replace"), b""),
    ):
        try:
            assert osmand.decode(*message, NOW).tracker_id == "a"
        except Refusal as refused:
            assert refused.status == 400  # noqa: PT017


def test_a_real_server_takes_queries_forms_and_json(server, server_admin):
    vehicle = Vehicle(server_admin, at={"lat": -70, "lon": 0})
    vehicle.change(status="off_duty")
    id, address = vehicle.made["tracker_id"], f"{server.url}/track"
    assert vehicle.made["position_at"] is None

    vehicle.track(north(0), speed=10)
    assert vehicle.info()["speed"] == pytest.approx(5.14444, abs=1e-4)
    succeeded(server_admin.post(address, data={"deviceid": id, "location": "52.271,10.52"}))
    assert vehicle.info()["lat"] == 52.271
    coords = {"latitude": 52.272, "longitude": 10.52, "speed": 10, "heading": -1}
    succeeded(server_admin.post(address, json={"device_id": id, "location": {"coords": coords}}))

    assert [vehicle.info()[name] for name in ("lat", "speed", "bearing")] == [52.272, 10, None]
    assert "no vehicle" in refusal(server_admin.get(address, params={"id": "x", **SCENE}), 404)
    assert "lat" in refusal(server_admin.get(address, params={"id": id, "lat": "nan"}), 400)
    refusal(server_admin.post(address, content=b"x" * 70_000), 413)


def test_marker_and_eta_ignore_bad_fixes_and_follow_the_next_good_one(admin, incident):
    vehicle = Vehicle(admin)
    vehicle.track(north(1000), timestamp=moment(-60))
    mission = Mission(incident)
    before = vehicle.info(), mission.info()

    bad = [
        vehicle.track({"lat": 0, "lon": 0}),
        vehicle.track(north(900), timestamp="2099-01-01T00:00:00Z"),
        *(vehicle.track(north(200_000), timestamp=at) for at in [moment(-30)] * 3),
        vehicle.track(north(990), timestamp=moment(-600)),
    ]
    assert not any(answer["taken"] for answer in bad)
    assert (vehicle.info(), mission.info()) == before

    vehicle.track(north(500), timestamp=moment(-20))
    assert mission.info()["eta_s"] == pytest.approx(before[1]["eta_s"] / 2, abs=2)


def test_a_first_fix_that_was_wrong_is_outvoted(admin):
    vehicle = Vehicle(admin)
    vehicle.track(north(200_000), timestamp=moment(-60))

    answers = [vehicle.track(north(10 * n), timestamp=moment(n - 50)) for n in range(4)]

    assert [answer["taken"] for answer in answers] == [False, False, True, True]


def test_a_new_route_is_made_beyond_fifty_metres_off_course_and_not_before(admin, incident):
    vehicle = Vehicle(admin)
    Mission(incident)

    def start_after(metres_east):
        place = north(600)
        place["lon"] += metres_east / 68_000
        succeeded(admin.put(f"{vehicle.path}/position", json=place))
        dispatch.settle()
        [route] = succeeded(admin.get(f"{incident.path}/transport"))["routes"]
        return geometry.distance_m(geometry.decode(route["path"])[0], Point(**place))

    assert start_after(45) > 400
    assert start_after(55) < 1


def test_on_a_route_that_doubles_back_the_way_out_comes_first():
    path = [Point(**north(metres)) for metres in (0, 500, 1000, 500, 0)]
    seconds, halfway = [0, 50, 100, 150, 200], Point(**north(250))

    assert progress.along(path, seconds, 0, halfway).left_s == pytest.approx(175, abs=1)
    assert progress.along(path, seconds, 2, halfway).left_s == pytest.approx(25, abs=1)
