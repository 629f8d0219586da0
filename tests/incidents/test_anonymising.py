import io
import json
import uuid

import pytest
from django.core.management import CommandError, call_command
from django.db import transaction

from incidents import anonymising
from incidents.kinds import KINDS
from tests.clients import admin_of, event, refusal, succeeded, triaged
from tests.reports.test_documents import fetch, read
from tests.servers import Server
from tests.triage.test_photos import photo
from triage import ages

SECRET = "Wojciechowska"
LATITUDE = 48.123456


def story(tag="A1"):
    """Every kind that a device may send, with the secret wherever text is taken."""
    words = dict.fromkeys(["name", "surname", "address", "marks", "allergies", "mechanism"], SECRET)
    prose = dict.fromkeys(["location", "type", "hazards", "access", "services"], SECRET)
    place = {"lat": LATITUDE, "lon": 11.5}
    mistake = triaged("black", tag)
    return [
        event("registered", tag),
        event("described", tag, sex="female", age=37, **words),
        mistake,
        event("retracted", tag, event=mistake["id"]),
        triaged("red", tag, findings={SECRET: 37}),
        event("measured", tag, resp_rate=0),
        event("moved", tag, stage="hospital", zone=SECRET, hospital_id=SECRET, **place),
        event("injured", tag, region="left_leg", harm="bleeding"),
        event("treated", tag, measure="tourniquet", detail=SECRET, minutes_ago=5),
        event("noted", tag, text=f"{SECRET} " * 280),
        event("linked", tag, tag=f"{tag}-B"),
        event("configured", None, tourniquet_min=30),
        event("zoned", None, name=SECRET, **place),
        event("reported", None, major_incident="declared", casualties={"red": 1}, **prose),
        event("acknowledged", None, alarm=SECRET),
    ]


def close(incident):
    succeeded(incident.client.patch(incident.path, json={"closed": True}))


def test_the_story_holds_every_kind_that_can_be_sent():
    assert {e["kind"] for e in story()} == {kind.name for kind in KINDS.values() if kind.senders}


def test_the_person_goes_and_the_statistics_stay(incident):
    incident.store(*story())
    image = succeeded(incident.upload(photo()), 201)["id"]
    other = incident.client.open_incident("Another")
    other.store(*story())
    close(incident)
    before, summary = incident.victim(), incident.summary()

    anonymising.anonymise(incident.id)

    erased = [
        "name",
        "surname",
        "address",
        "marks",
        "allergies",
        "mechanism",
        "zone",
        "hospital_id",
        "lat",
        "lon",
    ]
    assert incident.victim() == before | dict.fromkeys(erased) | {
        "age": 30,
        "images": [],
        "treatments": [before["treatments"][0] | {"detail": None}],
    }
    after = incident.summary()
    assert {name for name in after if after[name] != summary[name]} == {"epoch", "anonymised_at"}
    assert [entry["seq"] for entry in incident.journal()] == list(range(1, summary["seq"] + 1))
    assert SECRET not in json.dumps(incident.journal())
    assert incident.client.get(f"/images/{image}").status_code == 404
    assert "Female, 30–39 y" in read(fetch(incident, "report.pdf"))
    assert other.victim()["surname"] == SECRET


def test_nothing_that_arrives_later_undoes_it_or_is_turned_away(incident):
    originals, picture = story(), str(uuid.uuid4())
    incident.store(*originals)
    succeeded(incident.upload(photo(), id=picture), 201)
    close(incident)
    anonymising.anonymise(incident.id)

    assert {result["status"] for result in incident.results(*originals)} == {"duplicate"}
    incident.store(*story("LATE"))
    succeeded(incident.patch_victim(surname=SECRET))
    for id in picture, str(uuid.uuid4()):
        succeeded(incident.upload(photo(), id=id), 201)
        assert incident.client.get(f"/images/{id}").status_code == 404

    assert SECRET not in json.dumps([incident.journal(), incident.victims()])
    assert incident.summary()["counts"]["red"] == 2
    reopening = incident.client.patch(incident.path, json={"closed": False})
    assert "anonymised" in refusal(reopening, 409)


def test_the_command_asks_and_takes_only_a_closed_incident(incident, monkeypatch):
    def refused(*arguments):
        with pytest.raises(CommandError) as error:
            call_command("anonymise", *arguments)
        return str(error.value)

    assert "still open" in refused(incident.id, "--yes")
    assert "neither" in refused("Bus crash")
    assert "no incident" in refused(str(uuid.uuid4()))
    close(incident)
    for answer in "no\n", "":
        monkeypatch.setattr("sys.stdin", io.StringIO(answer))
        assert refused(incident.id) == "Nothing was changed."
    assert incident.summary()["anonymised_at"] is None


def test_the_route_takes_only_a_closed_incident_by_its_name(admin, incident):
    path, name = f"{incident.path}/anonymise", incident.summary()["name"]

    assert "still open" in refusal(admin.post(path, json={"name": name}), 409)
    close(incident)
    assert refusal(admin.post(path, json={"name": "Another"}), 400).startswith("name")
    assert incident.summary()["anonymised_at"] is None


def test_bytes_that_could_not_be_scrubbed_are_not_kept_quiet(admin, incident):
    close(incident)

    # No database rebuilds its files within a transaction.
    with transaction.atomic():
        answer = admin.post(f"{incident.path}/anonymise", json={"name": incident.summary()["name"]})

    assert "may still be on the disk" in refusal(answer, 503)


def test_the_bytes_leave_the_data_folder_while_the_server_runs(tmp_path):
    with Server(tmp_path) as server, admin_of(server) as admin:
        incident = admin.open_incident()
        for number in range(10):
            incident.store(*story(f"A{number}"))
        image = succeeded(incident.upload(photo()), 201)["id"]
        traces = [
            SECRET.encode(),
            str(LATITUDE).encode(),
            admin.get(f"/images/{image}").content[:300],
        ]
        if server.database_url:  # PostgreSQL packs numbers and compresses photos.
            del traces[1:]
        close(incident)

        def found():
            files = [path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()]
            files.append(server.stored())
            return [any(trace in content for content in files) for trace in traces]

        assert all(found())
        done = server.run("anonymise", incident.summary()["isans"][0], "--yes")

        assert done.returncode == 0, done.stderr
        incident.store(*story("LATE"))
        assert not any(found())
        assert incident.summary()["total"] == 11

        second = admin.open_incident("Second")
        second.store(*story())
        close(second)
        assert any(found())
        succeeded(admin.post(f"{second.path}/anonymise", json={"name": "Second"}))
        assert not any(found())


@pytest.mark.parametrize(
    ("age", "start", "name"),
    [(0.5, 0, "<1"), (1, 1, "1–4"), (17.9, 12, "12–17"), (18, 18, "18–29"), (104, 80, "80+")],
)
def test_an_age_becomes_the_start_of_its_band(age, start, name):
    assert (ages.band_start(age), ages.band_start(start), ages.band_name(age)) == (
        start,
        start,
        name,
    )
