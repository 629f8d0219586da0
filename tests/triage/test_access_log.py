import json
import uuid
from datetime import timedelta

from django.db.models import F

from incidents.models import Access
from tests.clients import Client, event, moment, refusal, succeeded, triaged
from tests.triage.test_photos import photo


def page(incident, **query):
    return succeeded(incident.client.get(f"{incident.path}/access-log", params=query))


def logged(incident, **query):
    return [(ln["person"], ln["action"], ln["tag"]) for ln in page(incident, **query)["lines"]]


def read(tag="A1", person="mer", **more):
    line = {"id": str(uuid.uuid4()), "at": moment(), "action": "opened"}
    return line | {"tag": tag, "person": person} | more


def report(incident, *reads):
    return incident.client.post(f"{incident.path}/access-log", json={"reads": reads})


def test_every_door_is_logged_once_and_no_victim_is_named(incident, caller):
    incident.store(event("described", surname="Nowak"))
    image = succeeded(incident.upload(photo()), 201)["id"]
    partner = caller("partner")
    doors = ["victims/a1", "victims", "events", "victims/A1/atmist.pdf", "report.pdf"]
    paths = [f"{incident.path}/{door}" for door in doors]
    paths += [f"/images/{image}", f"/images/{image}/thumbnail"]

    for path in paths * 2:
        assert partner.get(path).status_code == 200
    succeeded(incident.patch_victim(age=3))

    assert logged(incident)[::-1] == [
        ("partner", "victim", "A1"),
        ("partner", "list", None),
        ("partner", "journal", None),
        ("partner", "atmist", "A1"),
        ("partner", "report", None),
        ("partner", "photo", "A1"),
        ("partner", "thumbnails", None),
        ("admin", "victim", "A1"),
    ]
    assert "Nowak" not in json.dumps(page(incident))


def test_a_later_repeat_is_a_new_line_and_what_gives_nothing_is_none(incident):
    incident.store(triaged("red"))
    incident.summary()
    incident.client.get(f"{incident.path}/events", params={"after": 1})
    incident.client.get(f"{incident.path}/victims/NOBODY")
    incident.victim()
    Access.objects.update(at=F("at") - timedelta(minutes=11))
    incident.victim()

    assert logged(incident) == [("admin", "victim", "A1")] * 2


def test_a_socket_is_logged_as_reading_the_whole_incident(live_incident, server):
    live_incident.store(triaged("red"))
    token = live_incident.client.add_account("partner", "Police")["token"]

    with live_incident.through(Client(server.url, token)).socket(after=0) as socket:
        socket.recv(30)
    live_incident.store(triaged("red", "A2"))  # Writes go in turn, so the line is stored by now.

    assert logged(live_incident) == [("Police", "journal", None)]


def test_a_device_reports_late_and_twice_and_for_the_one_before(incident, caller):
    tablet = incident.through(caller("mer"))
    reads = read(at="2026-01-01T10:00:00Z"), read(None, "Bravo", action="saved_file")

    for _ in range(2):
        succeeded(report(tablet, *reads))

    relayed, own = page(incident)["lines"]
    assert (own["at"], own["role"], own["relayed_by"]) == ("2026-01-01T10:00:00Z", "mer", None)
    assert (relayed["person"], relayed["role"], relayed["relayed_by"]) == ("Bravo", None, "mer")
    assert "reads.0.tag" in refusal(report(tablet, read("Anna Nowak, 34")), 400)


def test_the_log_is_paged_and_filtered_by_person_and_by_any_tag_of_a_victim(incident):
    incident.store(event("linked", "A1", tag="B1"))
    same_moment = moment(-60)
    succeeded(report(incident, *(read(f"N{n}", at=same_moment) for n in range(150))))
    succeeded(report(incident, read("A1", "Bravo"), read(None, "Charlie", action="saved_file")))

    first = page(incident)
    second = page(incident, before=first["next"])

    assert len({line["id"] for line in first["lines"] + second["lines"]}) == 152
    assert (second["next"], first["people"]) == (None, ["Bravo", "Charlie", "mer"])
    assert logged(incident, tag="b1") == [
        ("Charlie", "saved_file", None),
        ("Bravo", "opened", "A1"),
    ]
    assert logged(incident, person="Bravo") == [("Bravo", "opened", "A1")]
