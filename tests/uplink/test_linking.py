import base64
import uuid
from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from tests.browser.network import answer
from tests.clients import refusal, succeeded, triaged
from tests.triage.test_photos import photo
from tests.uplink.pairs import entry, link_of
from uplink.models import Link
from uplink.shapes import Address
from webapi.bodies import parse
from webapi.errors import Invalid


def uplink(*args):
    call_command("uplink", *map(str, args), stdout=(printed := StringIO()))
    return printed.getvalue()


def test_the_command_lists_joins_offers_shows_and_stops(
    incident, server, server_admin, tmp_path, monkeypatch
):
    theirs = server_admin.open_incident(name := f"Flood {uuid.uuid4()}")
    (file := tmp_path / "token").write_text(token := server_admin.add_account("uplink")["token"])
    with pytest.raises(CommandError, match="LARREY_UPLINK_TOKEN"):
        uplink("list", server.url)

    assert theirs.id in uplink("list", server.url, "--token-file", file)
    monkeypatch.setenv("LARREY_UPLINK_TOKEN", token)
    assert incident.id in uplink("offer", server.url)
    assert theirs.id in uplink("join", server.url, name)
    incident.store(triaged("red"))

    assert "Waiting to go: 1 events" in uplink("status")
    assert token not in str(list(Link.objects.values()))
    with pytest.raises(CommandError, match="Name one of these"):
        uplink("stop")
    for id in (theirs.id, incident.id):
        uplink("stop", id)
    assert "No incident is shared" in uplink()
    assert link_of(theirs)["scenes"] == []


@pytest.mark.parametrize(
    ("field", "value", "cause"),
    [
        ("url", "http://hq.example", "in the clear"),
        ("url", "https://169.254.0.7", "link-local"),
        ("url", "https://me:secret@hq.example", "only a server's address"),
        ("url", "https://hq.example/api", "only a server's address"),
        ("url", "ftp://hq.example", "must be like"),
        ("token", "two\r\nlines", "no spaces"),
        ("authority", "Grüße", "PEM"),
    ],
)
def test_an_unsafe_or_malformed_address_is_refused_before_any_connection(field, value, cause):
    with pytest.raises(Invalid, match=f"{field}: .*{cause}"):
        parse(Address, {"url": "hq.example:8443", "token": "lry_1"} | {field: value})


def test_a_mistake_stores_no_link_but_an_offer_can_wait_for_the_network(
    admin, incident, server_admin, live_incident, network
):
    token = server_admin.add_account("uplink")["token"]
    twin = admin.open_incident(id=live_incident.id, exercise=True)

    def link(id, token=token):
        return admin.post("/uplinks", json={"url": network.url, "token": token, "incident_id": id})

    assert "does not accept the token" in refusal(link(incident.id, "lry_wrong"), 409)
    assert "role admin may not" in refusal(link(incident.id, server_admin.token), 409)
    assert "has no incident" in refusal(link(str(uuid.uuid4())), 409)
    assert "is real at headquarters" in refusal(link(twin.id), 409)
    network.on("", lambda _: answer(200, "<html>"))
    assert "portal" in refusal(link(str(uuid.uuid4())), 409)
    assert not Link.objects.exists()

    succeeded(link(incident.id), 201)
    assert link_of(incident)["headquarters"]["state"] == "connecting"


def test_a_revoked_token_cuts_the_link_and_says_so(pair):
    pair.settle()
    succeeded(pair.there.client.delete(f"/tokens/{pair.account['token_id']}"))

    assert "revoked" in pair.settle()["trouble"]


def test_a_scenes_token_opens_no_closed_incident_and_cannot_change_the_record(caller, incident):
    scene, closed = caller("uplink"), incident.client.open_incident()
    succeeded(closed.client.patch(closed.path, json={"closed": True}))
    incident.store(ours := triaged("red"))

    assert [one["id"] for one in succeeded(scene.get("/relay"))["incidents"]] == [incident.id]
    assert "closed" in refusal(scene.put(f"/relay/{closed.id}", json={}), 403)
    succeeded(scene.put(f"/relay/{incident.id}", json={}))
    results = incident.through(scene).results(
        entry("erased", id=ours["id"]),
        entry("triaged", id=ours["id"], data={"category": "black"}),
        entry("incident_changed", None, data={"closed": True}),
        entry("tag_reported", None, data={"tag": "A1", "condition": "silent", "present": True}),
        entry("described", data={"age": -1}),
        "nonsense",
    )
    assert {result["status"] for result in results} == {"rejected"}
    assert len(incident.journal()) == 1


def test_a_relayed_photo_needs_its_event_and_loses_its_metadata(caller, incident):
    scene, taken = caller("uplink"), entry("photographed")
    succeeded(scene.put(f"/relay/{incident.id}", json={}))

    def upload(picture):
        fields = {"id": taken["id"], "thumbnail": base64.b64encode(photo(size=(9, 9))).decode()}
        return scene.post(f"/relay/{incident.id}/images", data=fields, files={"file": picture})

    refusal(upload(photo()), 404)
    incident.through(scene).store(taken)
    assert "not a whole" in refusal(upload(photo()[:900]), 400)
    succeeded(upload(photo()))
    assert b"secret" not in incident.client.get(f"/images/{taken['id']}").content
