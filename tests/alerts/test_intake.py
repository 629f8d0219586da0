"""`POST /alerts` on a real server, where the bare door answers it."""

from collections import Counter
from concurrent.futures import ThreadPoolExecutor

from alerts.receiving import MOST_ALERTS
from tests.clients import Client, admin_of, refusal, succeeded
from tests.servers import Server
from tests.systems import System, isan_of


def test_the_door_stores_once_refuses_with_the_cause_and_limits_only_who_floods(tmp_path):
    with Server(tmp_path) as server, admin_of(server) as admin, ThreadPoolExecutor(8) as senders:
        calm, wild = System(admin), System(admin)
        same = {"isan": isan_of(calm.identifier)}

        assert "Sign in" in refusal(Client(server.url).post("/alerts", json=same), 401)
        refusal(admin.post("/alerts", json=same), 403)
        assert "not JSON" in refusal(calm.client.post("/alerts", content=b"{"), 400)
        assert "isan" in refusal(calm.client.post("/alerts", json={}), 400)
        assert "64 KiB" in refusal(calm.post("1" * 70_000), 413)

        isans = [isan_of(wild.identifier, seconds=-2 * n) for n in range(MOST_ALERTS + 10)]
        flood = senders.map(wild.post, isans)
        repeats = list(senders.map(calm.post, [same["isan"]] * 5))

        assert Counter(answer.status_code for answer in flood) == {201: MOST_ALERTS, 429: 10}
        assert Counter(answer.status_code for answer in repeats) == {201: 1, 200: 4}
        assert len({answer.json()["id"] for answer in repeats}) == 1
        assert len(succeeded(admin.get("/alerts"))["alerts"]) == MOST_ALERTS + 1
    assert "Traceback" not in server.output
