import json

import pytest
from websockets.sync.client import connect

from tests.clients import Client, event, refusal, succeeded, triaged
from tests.exchange.casualties import populate
from tests.fleets import Hospital, Vehicle
from tests.triage.test_photos import photo


def get(incident, tag="A1"):
    return succeeded(incident.client.get(f"/cwa{incident.path}/victims/{tag}"))


def put(incident, tag="A1", /, **keys):
    body = {"incident_id": incident.id, "victim_id": tag, **keys}
    return incident.client.put("/cwa/victims", json=body)


def test_the_list_and_each_victim_say_the_same_and_lead_to_the_pictures(incident):
    image = succeeded(populate(incident).upload(photo()), 201)["id"]

    table = succeeded(incident.client.get(f"/cwa{incident.path}/victims"))
    listed = {row[0]: dict(zip(table["fields"], row, strict=True)) for row in table["data"]}

    assert listed == {victim["id"]: get(incident, victim["id"]) for victim in incident.victims()}
    keys = ["ID", "Status", "Surname", "Sex", "Age", "Transport", "Vector", "Images", "RespRate"]
    a1 = ["A1", "red", "Παπαδόπουλος", "male", 34, "St Anne", "RTW 1", [image], 0]
    assert [listed["A1"][key] for key in keys] == a1
    assert [listed["BARE"][key] for key in keys] == ["BARE", "white", *[None] * 5, [], None]
    for size in ("", "/thumbnail"):
        ours, theirs = (incident.client.get(f"{at}/images/{image}{size}") for at in ("", "/cwa"))
        assert theirs.content == ours.content


def test_an_update_takes_back_what_was_given_out_and_stores_only_what_differs(incident):
    before = len(populate(incident).journal())

    for victim in incident.victims():
        given = get(incident, victim["id"])
        assert succeeded(put(incident, victim["id"], **given)) == given
    changes = {"Name": "Jo", "Marks": None, "Spo2": 0, "Gcs": None, "Lat": 52.3}
    succeeded(put(incident, **get(incident) | changes))

    assert [(e["kind"], e["data"]) for e in incident.journal()[before:]] == [
        ("described", {"name": "Jo", "marks": None}),
        ("measured", {"spo2": 0}),
        ("moved", {"lat": 52.3, "lon": -10.5}),
    ]


def test_a_stale_object_changes_only_what_its_client_edited(caller, incident):
    responder = incident.through(caller("mer"))
    responder.store(triaged("green"), event("described", name="Jon", age=30))
    stale = get(incident)
    succeeded(responder.patch_victim(name="John", category="red"))

    def after(**edit):
        victim = succeeded(put(incident, **stale | edit))
        return victim["Name"], victim["Status"], victim["Conflict"], victim["Age"]

    assert after(Age=31) == ("John", "red", False, 31)
    assert after(Age=30) == ("John", "red", False, 30)


def test_an_object_sent_back_without_its_seq_undoes_no_correction_and_clears_nothing(incident):
    incident.store(triaged("green"), event("described", name="Jon"))
    stale = {key: value for key, value in get(incident).items() if key != "Seq"}
    succeeded(put(incident, Name="John", Surname="Roth", Vector="Christoph 30"))

    victim = succeeded(put(incident, **stale | {"Age": 31}))

    kept = [victim[key] for key in ("Name", "Surname", "Vector", "Age")]
    assert kept == ["John", "Roth", "Christoph 30", 31]
    meant = succeeded(put(incident, Name="Jon", Surname=None))
    assert (meant["Name"], meant["Surname"]) == ("Jon", None)


@pytest.mark.parametrize(
    ("recorded", "sent", "shown", "conflict"),
    [
        ("green", "RED", "red", False),
        ("red", "green", "red", True),
        ("yellow", "black", "yellow", True),
        ("red", "white", "red", False),
        ("red", None, "red", False),
    ],
)
def test_an_update_can_raise_a_category_but_not_lower_it(incident, recorded, sent, shown, conflict):
    incident.store(triaged(recorded))

    victim = succeeded(put(incident, status=sent))

    assert (victim["Status"], victim["Conflict"]) == (shown, conflict)


def test_a_vehicle_and_a_hospital_go_by_name_or_id(admin, incident):
    vehicle, hospital = Vehicle(admin), Hospital(admin)
    twin = [Hospital(admin, "General"), Hospital(admin, "General")][1]
    drill = admin.open_incident(exercise=True)

    def placed(where, **keys):
        succeeded(put(where, **keys))
        return where.victim()["vehicle_id"], where.victim()["hospital_id"]

    for one in (incident, drill):
        one.store(triaged("red"))
    assert placed(incident, Vector="rtw 1", Transport=hospital.id) == (vehicle.id, hospital.id)
    placed(incident, Vector=vehicle.id, Transport="ST ANNE")
    assert incident.summary()["seq"] == 2
    assert twin.id in refusal(put(incident, Transport="General"), 400)
    assert placed(incident, Vector="Christoph 30", Transport=None) == ("Christoph 30", None)
    assert placed(drill, Vector="RTW 1") == ("RTW 1", None)


def test_a_faulty_update_names_its_key_and_stores_nothing(incident):
    incident.store(triaged("green"), mistake := event("registered", "GONE"))
    incident.store(event("retracted", "GONE", event=mistake["id"]))
    faults = {"Age": 200, "Status": "pink", "Adress": "x", "ID": "B2", "Lat": 5, "name": "Twice"}

    for key, value in faults.items():
        assert key.lower() in refusal(put(incident, Name="Jo", **{key: value}), 400).lower()
    for tag in ("NOBODY", "GONE"):
        assert tag in refusal(put(incident, tag, Name="Jo"), 404)

    assert incident.summary()["seq"] == 3


def test_the_socket_tells_a_guest_with_a_cookie_of_each_update_and_nothing_else(
    server, server_admin, live_incident
):
    incident, other, guest = live_incident, server_admin.open_incident(), Client(server.url)
    incident.store(triaged("green"), link := event("linked", tag="B2"), triaged("green", "B2"))
    other.store(triaged("green"))
    guest.post("/join", json={"code": incident.join_code(), "call_sign": "Guest"})
    cookie = {"Cookie": f"larrey={guest.cookies['larrey']}"}
    address = f"{server.url.replace('http', 'ws')}/ws/v1/cwa{incident.path}"
    assert put(other.through(guest), Name="Jo").status_code == 403

    # A cursor ahead of the journal draws a heartbeat at once, which must not come through.
    with connect(f"{address}?after=99", additional_headers=cookie, proxy=None) as socket:
        incident.store(event("zoned", None, name="Tent"))
        succeeded(put(incident.through(guest), "B2", Status="red", Name="Jo", Gcs=9))
        succeeded(put(incident.through(guest), Status="red"))
        heard = [json.loads(socket.recv(30))]
        incident.store(event("retracted", event=link["id"]))
        incident.store(*[event("noted", "C3", text="Fills two messages") for _ in range(201)])
        incident.store(event("registered", "LAST"))
        heard += [json.loads(socket.recv(30)) for _ in range(4)]

    told = [("A1", "red"), ("A1", "green"), ("B2", "red"), ("C3", "white"), ("LAST", "white")]
    assert heard == [{"incident_id": incident.id, "victim_id": v, "status": s} for v, s in told]
