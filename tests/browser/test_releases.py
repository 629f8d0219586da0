"""What a tablet stored with a release reaches the server through this version's app."""

import json

import pytest

from tests.browser.devices import Tablet
from tests.clients import Client, Incident
from tests.releases.release import RELEASES
from tests.servers import Server, eventually


@pytest.fixture(params=RELEASES, ids=lambda it: it.version)
def old(request, tmp_path):
    """The release's server, its incident, and what its tablet had not sent."""
    stored = request.param.read("answers")
    with Server(request.param.unpack(tmp_path)) as server:
        incident = Incident(Client(server.url, stored["token"]), stored["incident"])
        yield incident, request.param.read("tablet")


def has_arrived(incident):
    victim = incident.victim("KEPT-1")
    assert (victim["category"], victim["surname"]) == ("red", "Παπαδόπουλος")
    [image] = eventually(lambda: incident.victim("KEPT-1")["images"])
    assert incident.client.get(f"/images/{image}").headers["Content-Type"] == "image/jpeg"
    assert incident.victim("KEPT-2")["category"] == "green"
    kept = [e for e in incident.journal() if e["victim"] in ("KEPT-1", "KEPT-2")]
    assert {e["author"] for e in kept} == {"Keeper 1"}
    return {e["id"] for e in kept}


def test_an_outbox_is_shown_and_sent(old, device):
    incident, kept = old
    kept["storage"]["origins"][0]["origin"] = incident.client.origin
    assert incident.client.get(f"{incident.path}/victims/KEPT-1").status_code == 404

    tablet = device(Tablet, incident.client.origin, storage_state=kept["storage"])
    tablet.visit(f"/respond/{incident.id}")
    tablet.is_settled()

    assert has_arrived(incident) == set(kept["sent_ids"])
    tablet.scan("KEPT-1")
    tablet.sees("Παπαδόπουλος")


def test_a_saved_file_is_imported(old, dashboard):
    incident, kept = old
    command = dashboard(incident=incident)

    command.import_file(json.dumps(kept["file"]).encode())
    eventually(lambda: set(kept["sent_ids"]) <= {e["id"] for e in incident.journal()})

    assert has_arrived(incident) == set(kept["sent_ids"])
