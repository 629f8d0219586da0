"""SIPp, a client that others wrote, against the real server."""

import shutil
import subprocess
from contextlib import contextmanager
from pathlib import Path

import pytest

from tests.alerts.sip.test_alerting import alerts_of
from tests.alerts.sip.test_offers import is_listening, offers_become
from tests.needs import lacking
from tests.servers import PATIENCE_SECONDS, eventually, free_port
from tests.systems import isan_of

SCENARIOS = Path(__file__).parent / "scenarios"

pytestmark = pytest.mark.parametrize("transport", ["u1", "t1"])


@pytest.fixture
def sipp(platform, transport, tmp_path):
    if not shutil.which("sipp"):
        lacking("needs SIPp (Debian's sip-tester)")

    @contextmanager
    def run(system, scenario, *more):
        user = system.made["sip_user"]
        command = [
            *("sipp", f"127.0.0.1:{platform.sip_ports['UDP']}", "-t", transport, "-p", free_port()),
            *("-i", "127.0.0.1", "-mi", "127.0.0.1", "-ci", "127.0.0.1", "-bind_local"),
            *("-s", user, "-au", user, "-ap", system.made["sip_password"]),
            *("-nostdin", "-sf", SCENARIOS / scenario, *more),
        ]
        with subprocess.Popen(
            list(map(str, command)), cwd=tmp_path, stdout=subprocess.DEVNULL
        ) as process:
            try:
                yield process
            finally:
                process.kill()

    return run


def test_sipp_raises_alerts(system, sipp, tmp_path):
    car = system()
    numbers = [isan_of(car.identifier, seconds=-n * 1000) for n in range(10)]
    (tmp_path / "isans.csv").write_text("\n".join(["SEQUENTIAL", *numbers, ""]))

    with sipp(car, "alerting.xml", "-inf", "isans.csv", "-m", 10, "-r", 50) as process:
        assert process.wait(PATIENCE_SECONDS) == 0

    assert [alert["type"] for alert in alerts_of(car)] == ["crash"] * 10


def test_sipp_takes_an_alert_and_is_called_off(system, sipp, tmp_path):
    desk, log = system("responding", "SIPp"), tmp_path / "calls.log"
    calls = ("-oocsf", SCENARIOS / "responding.xml", "-trace_logs", "-log_file", log)

    with sipp(desk, "registering.xml", "-m", 2, "-l", 1, *calls):
        eventually(lambda: is_listening(desk), "SIPp to register")
        alert = system().alert()
        offers_become(alert, ("SIPp", "accepted"))
        alert.change(state="cancelled")

        eventually(lambda: f"Called off: {alert.made['isan']}" in log.read_text(), "the BYE")
