from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
from django.core.exceptions import ImproperlyConfigured

from tests.clients import admin_of, moment, succeeded
from tests.fleets import Vehicle, north
from tests.servers import Server, eventually
from tests.transport.soap_server import (
    HANG_UP,
    PASSWORD,
    USERNAME,
    SoapServer,
    envelope,
    fault,
    position,
    positions,
)
from transport.positions import rescuetrack, soap
from transport.positions.rescuetrack import PREFIX, Account, Poller


@pytest.fixture
def service():
    with SoapServer() as running:
        yield running


@pytest.fixture
def poller(service, db):
    return Poller(Account.given_in(service.settings))


@pytest.fixture
def poll(service, poller):
    def once(body, status=200):
        service.answer(body, status)
        return poller.poll()

    return once


def place(vehicle):
    info = vehicle.info()
    return {"lat": info["lat"], "lon": info["lon"]}


def test_serve_follows_a_unit_tells_officers_of_a_failure_and_stops_mid_poll(service, tmp_path):
    with Server(tmp_path, env=service.settings) as server, admin_of(server) as admin:
        vehicle = Vehicle(admin, rescuetrack_id="4711")

        def status():
            return succeeded(admin.get("/rescuetrack"))

        service.answer(positions(position(7, "4711", north(500)), position(8, "99", north(0))))
        eventually(lambda: status()["state"] == "working")
        assert (place(vehicle), status()["unknown"]) == (north(500), ["99"])

        service.answer(fault(f"No account {USERNAME} with {PASSWORD}"), 500)
        assert (
            eventually(lambda: status()["problem"]) == "Rescuetrack refused: No account … with …."
        )
        eventually(lambda: len(service.asked) == 3)
        assert server.stop() == 0

    assert PASSWORD not in server.output
    assert "Traceback" not in server.output


def test_it_is_off_unless_it_is_set_up(admin):
    assert Account.given_in({"LARREY_DATA": "x", f"{PREFIX}URL": ""}) is None
    assert succeeded(admin.get("/rescuetrack"))["state"] == "off"


def test_it_goes_on_from_the_last_id_through_empty_answers(service, poller, poll, admin):
    one, other = Vehicle(admin, rescuetrack_id="1"), Vehicle(admin, "RTW 2", rescuetrack_id="2")

    poll(
        positions(
            position(12, "1", north(300)),
            position(9, "1", north(100), Timestamp=moment(-20)),
            position(10, "2", north(200)),
            position(11, "2", {"lat": 0, "lon": 0}),
            position(13, "2", {"lat": "NaN", "lon": 10}),
        )
    )
    pauses = [poll("", 204), poll(""), poll(positions()), poll(envelope(""))]

    assert (place(one), place(other)) == (north(300), north(200))
    assert (pauses, poller.status.state) == ([1, 1, 1, 1], "working")
    assert [asked.pop("lastPositionId") for asked in service.asked] == ["0"] + ["13"] * 4
    assert service.asked[0] == {
        "username": USERNAME,
        "password": PASSWORD,
        "options": "LongPolling",
        "action": '"http://www.rescuetrack.de/GetPositions"',
    }


def test_after_a_long_silence_it_starts_over(service, poll, monkeypatch):
    poll(positions(position(900, "1", north(0))))
    monkeypatch.setattr(rescuetrack, "START_OVER_S", -1)
    poll("", 204)

    assert service.asked[-1]["lastPositionId"] == "0"


def test_the_attribute_that_names_the_vehicle_and_the_time_zone_are_settings(service, admin):
    vehicle = Vehicle(admin, rescuetrack_id="RK BS 41-83")
    more = {f"{PREFIX}VEHICLE_ATTRIBUTE": "Name", f"{PREFIX}TIME_ZONE": "Europe/Berlin"}
    at = datetime.now(ZoneInfo("Europe/Berlin")) - timedelta(seconds=5)
    local = at.replace(tzinfo=None).isoformat()

    service.answer(positions(position(1, "7", north(50), Name="RK BS 41-83", Timestamp=local)))
    Poller(Account.given_in(service.settings | more)).poll()

    assert datetime.fromisoformat(vehicle.info()["position_at"]).timestamp() == at.timestamp()


GOOD = position(5, "1", north(0))


@pytest.mark.parametrize(
    ("body", "status", "said"),
    [
        (fault("Wrong password"), 500, "refused: Wrong password."),
        (fault(""), 200, "refused: it gave no reason"),
        ("<h1>Bad gateway", 502, "HTTP 502"),
        ("", 401, "HTTP 401"),
        ("", 307, "HTTP 307"),
        (HANG_UP, 200, "cannot be reached"),
        (positions(GOOD)[:-30], 200, "broken XML"),
        ('<?xml version="1.0" encoding="runes"?><a/>', 200, "broken XML"),
        ("<html><body>Sign in to the Wi-Fi</body></html>", 200, "not SOAP"),
        (envelope("<a>" * 99), 200, "not SOAP"),
        ('<!DOCTYPE Envelope [<!ENTITY a "aaaa">]><Envelope>&a;</Envelope>', 200, "DOCTYPE"),
        (positions(GOOD * 40), 200, "more than"),
        (positions(position(5, None, north(0), Unit="1")), 200, "no ObjectId. It has: Id, Lat"),
        (positions(position(5, "1", north(0), Timestamp="1.5.26")), 200, "not ISO 8601: 1.5.26"),
        (positions(position(5, "1", {"lat": 91, "lon": 0})), 200, "not in degrees"),
    ],
    ids=lambda value: str(value)[:12],
)
def test_a_bad_answer_is_named_and_moves_nothing(
    poller, poll, admin, monkeypatch, body, status, said
):
    monkeypatch.setattr(soap, "MAX_BYTES", 2000)
    vehicle = Vehicle(admin, rescuetrack_id="1")

    poll(body, status)

    assert poller.status.state == "failing"
    assert said in poller.status.problem
    assert vehicle.info()["position_at"] is None


def test_it_backs_off_says_so_once_and_recovers(poller, poll, caplog):
    pauses = [poll("", 503) for _ in range(7)] + [poll("", 204)]

    assert pauses == [2, 4, 8, 16, 32, 60, 60, 1]
    assert caplog.messages == [
        "Rescuetrack answered with HTTP 503. It is asked again until it answers.",
        "Rescuetrack answers again.",
    ]
    assert (poller.status.state, poller.status.problem) == ("working", None)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("URL", ""),
        ("PASSWORD", ""),
        ("URL", "http://rescuetrack.test/"),
        ("URL", "https://me:secret@rescuetrack.test/"),
        ("URL", "https://["),
        ("TIME_ZONE", "Middle Earth"),
    ],
)
def test_wrong_settings_are_refused_by_name(service, name, value):
    with pytest.raises(ImproperlyConfigured, match=PREFIX + name):
        Account.given_in(service.settings | {PREFIX + name: value})
