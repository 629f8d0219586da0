"""The real commands, beside real servers, from each database into the other."""

import threading
import zipfile
from concurrent.futures import ThreadPoolExecutor

from tests.clients import Client, admin_of, event, succeeded, triaged
from tests.servers import Server, migrated_postgres
from tests.triage.test_photos import photo


def test_a_busy_server_moves_to_postgresql_and_back_and_is_still_trusted(tmp_path):
    laptop = Server(tmp_path, tls=True, env={"DATABASE_URL": ""})
    region = Server(tmp_path / "region", tls=True, env={"DATABASE_URL": migrated_postgres()})
    spare = Server(tmp_path / "spare", env={"DATABASE_URL": ""})
    first, second = tmp_path / "first.larrey", tmp_path / "second.larrey"

    def back_up_while_writing(server, incident, file):
        done = threading.Event()

        def write():
            while not done.wait(0.01):
                incident.store(event("noted", "B2", text="Still writing"))

        with ThreadPoolExecutor() as threads:
            writing = threads.submit(write)
            taken = server.run("backup", file)
            done.set()
            writing.result()
        assert taken.returncode == 0, taken.stderr

    with laptop, admin_of(laptop) as admin:
        incident = admin.open_incident()
        incident.store(triaged("red"), event("described", surname="Müller", age=0.5))
        image = succeeded(incident.upload(photo()), 201)["id"]
        picture, code = admin.get(f"/images/{image}").content, incident.join_code()
        back_up_while_writing(laptop, incident, first)
        journal, victim, epoch = incident.journal(), incident.victim(), incident.summary()["epoch"]
        assert "A server is running" in laptop.run("restore", first).stderr

    restored = region.run("restore", first)
    assert restored.returncode == 0, restored.stderr
    with region, Client(region.url, admin.token, verify=laptop.ssl_context) as admin:
        incident = incident.through(admin)
        summary, kept = incident.summary(), incident.journal()
        assert kept == journal[: summary["seq"]]
        assert summary["epoch"] != epoch
        assert incident.victim() == victim
        assert succeeded(admin.get(f"{incident.path}/join-code"))["code"] == code
        back_up_while_writing(region, incident, second)
        # As from another machine, which shares the database and no folder.
        other = Server(tmp_path / "other", env={"DATABASE_URL": region.database_url})
        assert "A server is running" in other.run("restore", first).stderr
        download = admin.post("/backups")
        (tmp_path / "download").write_bytes(download.content)
        assert zipfile.ZipFile(tmp_path / "download").testzip() is None

    restored = spare.run("restore", second)
    assert restored.returncode == 0, restored.stderr
    with spare, Client(spare.url, admin.token) as admin:
        incident = incident.through(admin)
        assert incident.journal()[: len(kept)] == kept
        assert len(incident.journal()) == incident.summary()["seq"]
        assert admin.get(f"/images/{image}").content == picture
        incident.store(triaged("green", "C3"))
    assert "Traceback" not in laptop.output + region.output + spare.output
