from drills import load, scenarios
from drills.audit import Findings
from drills.sites import Door
from tests.clients import admin_of
from tests.servers import Server


def test_after_sigkill_during_writes_every_acknowledged_event_is_there_once(tmp_path):
    report = scenarios.server(tmp_path, kills=1, steady_s=0.5, tablets=6, screens=2)

    assert report.holds, report


def test_a_drill_notices_a_server_that_forgets(tmp_path):
    with (
        Server(tmp_path) as server,
        load.running(Door(admin_of(server).open_incident()), tablets=2, screens=1) as work,
    ):
        [tablet, _], [screen] = work.tablets, work.screens
        work.wait_for("events", lambda: len(tablet.recorded) > 1)
        forgotten = next(e["id"] for e in tablet.recorded if e["kind"] != "photographed")
        work.wait_for("the answer", lambda: forgotten in tablet.acknowledged_at)
        work.wait_for("the screen", lambda: forgotten in screen.seen_at)
        with server.database() as database:
            database.execute(
                "DELETE FROM incidents_event WHERE id = ?", [forgotten.replace("-", "")]
            )
        found = work.finish().findings

    assert found == Findings(lost=1, duplicates=0, wrong_screens=1, undelivered=0)
