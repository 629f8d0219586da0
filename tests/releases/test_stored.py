"""What users stored with a release opens whole."""

import pytest

from tests.clients import Client, Incident, event, succeeded, triaged
from tests.releases.answers import answers_of
from tests.releases.release import PASSWORD, RELEASES, USERNAME, missing_from
from tests.servers import Server

each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda it: it.version)


def is_whole(server, release):
    stored = release.read("answers")
    admin = Client(server.url, stored["token"])
    assert list(missing_from(answers_of(admin), stored["answers"])) == []
    succeeded(admin.post("/session", json={"username": USERNAME, "password": PASSWORD}), 201)

    incident = Incident(admin, stored["incident"])
    for victim in incident.victims():
        incident.store(event("noted", victim["id"], text="Seen by a later version"))
        assert incident.victim(victim["id"]) == victim
    incident.store(triaged("red", "LATER"))
    assert "Traceback" not in server.output


@each_release
@pytest.mark.one_pass
def test_a_data_folder_opens_whole_and_takes_more(release, tmp_path):
    with Server(release.unpack(tmp_path)) as server:
        is_whole(server, release)


@each_release
def test_a_backup_is_restored_whole_and_takes_more(release, tmp_path):
    server = Server(tmp_path / "data")
    restored = server.run("restore", release.backup)
    assert restored.returncode == 0, restored.stderr
    with server:
        is_whole(server, release)


def test_what_is_lost_or_changed_is_noticed_and_what_is_added_is_not():
    old = {"rows": [{"id": 1, "age": 0, "tags": ["A"]}, {"id": 2}], "name": None, "none": []}
    new = {"rows": [{"id": 3}, {"id": 1, "age": None, "tags": [], "more": 1}], "none": []}

    faults = [fault.partition(":")[0] for fault in missing_from(new, old)]

    assert faults == [".rows.1.age", ".rows.1.tags", ".rows.2", ".name"]
