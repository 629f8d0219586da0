"""What a scene does meets no limit, and what none does is refused with a reason."""

import sys
from concurrent.futures import ThreadPoolExecutor
from io import BytesIO
from pathlib import Path

import pytest
from PIL import Image

from accounts import throttle
from tests.clients import Client, moment, refusal, succeeded, triaged
from webapi.bodies import MOST_VALUES

PASSWORD = "a tent by the rails"


def at_once(count, work):
    with ThreadPoolExecutor(count) as threads:
        return list(threads.map(work, range(count)))


def test_a_tablet_back_from_a_day_offline_meets_no_limit(server, live_incident):
    Image.new("RGB", (8, 8)).save(photo := BytesIO(), "JPEG")
    tablet = Client(server.url)
    succeeded(tablet.post("/join", json={"code": live_incident.join_code(), "call_sign": "A"}), 201)
    incident = live_incident.through(tablet)
    events = [triaged("red", f"A{n}", at=moment(n * 25 - 86_400)) for n in range(3000)]

    with ThreadPoolExecutor(6) as connections:
        uploads = connections.map(lambda n: incident.upload(photo.getvalue(), f"A{n}"), range(200))
        for start in range(0, 1000, 100):
            incident.store(*events[start : start + 100])
        incident.store(*events[1000:])

    assert {upload.status_code for upload in uploads} == {201}
    assert incident.summary()["total"] == 3000


def test_a_team_behind_one_address_joins_and_signs_in_all_at_once(server, live_incident):
    account = live_incident.client.add_account("mer", password=PASSWORD)
    sign_in = {"username": account["username"], "password": PASSWORD}
    join = {"code": live_incident.join_code(), "call_sign": "Alpha"}

    answers = [
        *at_once(
            throttle.PER_TARGET + 2, lambda _: Client(server.url).post("/session", json=sign_in)
        ),
        *at_once(throttle.PER_ADDRESS + 5, lambda _: Client(server.url).post("/join", json=join)),
    ]

    assert {answer.status_code for answer in answers} == {201}


@pytest.mark.skipif(sys.platform != "linux", reason="reads the process's memory from /proc")
def test_many_large_uploads_at_once_stay_out_of_memory(server, live_incident):
    process = Path(f"/proc/{server.process.pid}")
    count, body = 16, bytes(24 * 2**20)

    def peak_kib():
        return int((process / "status").read_text().split("VmHWM:")[1].split()[0])

    refusal(live_incident.upload(b"warms the route up"), 400)
    before = peak_kib()
    senders = [live_incident, live_incident.through(Client(server.url))]

    answers = at_once(count, lambda number: senders[number % 2].upload(body))

    assert [answer.status_code for answer in answers] == [400, 401] * (count // 2)
    assert (peak_kib() - before) * 1024 < 2 * len(body)


def test_json_that_would_swell_in_memory_is_refused_unparsed(admin):
    answer = admin.post("/incidents", json=[{}] * MOST_VALUES)

    assert "brackets" in refusal(answer, 413)
