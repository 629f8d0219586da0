"""An outside program that knows only the promised routes, and sends what our clients never do."""

import io
import json
import re
import uuid
from datetime import UTC, datetime, timedelta, timezone

import httpx
import pytest
from PIL import Image
from websockets.sync.client import connect

from tests.clients import TRUSTS_NOBODY, moment, refusal, succeeded
from tests.servers import Server
from tests.waiting import eventually

PLACE = {"lat": 52, "lon": 10}
CATEGORIES = ("red", "yellow", "green", "blue", "black", "white", "silver")
RFC_3339 = re.compile(r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:\d\d)")


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """Its own, since vehicles and hospitals serve every incident of a server."""
    with Server(tmp_path_factory.mktemp("interface")) as running:
        yield running
    assert "Traceback" not in running.output


@pytest.fixture(scope="module")
def api(site):
    printed = site.run("user", "add", "Outside", "--role", "mec", "--token").stdout
    with httpx.Client(
        base_url=f"{site.url}/api/v1",
        headers=bearer(printed.splitlines()[-1]),
        verify=TRUSTS_NOBODY,
        trust_env=False,
        timeout=60,
    ) as client:
        yield client


@pytest.fixture
def scene(api):
    return f"/incidents/{created(api, '/incidents', name='Train', **PLACE)['id']}"


def bearer(token):
    return {"Authorization": f"Bearer {token}"}


def created(api, path, **body):
    return succeeded(api.post(path, json=body), 201)


def event(kind, victim="T1", **more):
    return {"id": str(uuid.uuid4()), "kind": kind, "victim": victim, "at": moment(), **more}


def send(api, scene, *events):
    answer = succeeded(api.post(f"{scene}/events", json={"sent_at": moment(), "events": events}))
    return [result.get("error") or result["status"] for result in answer["results"]]


def picture(format):
    Image.new("RGB", (1, 1)).save(file := io.BytesIO(), format)
    return file.getvalue()


def test_a_new_incident_counts_nothing_and_null_is_as_good_as_leaving_out(api):
    made = created(api, "/incidents", name="x", lat=-90, lon=180, exercise=None)
    read = succeeded(api.get(f"/incidents/{made['id']}"))

    assert (len(made["isans"]), read["isans"], read["exercise"]) == (1, made["isans"], False)
    assert (read["total"], read["counts"]) == (0, dict.fromkeys(CATEGORIES, 0))


def test_an_id_may_be_written_in_capitals(api, scene):
    """As Swift and SQL Server write them."""
    loud = "/incidents/" + scene.rpartition("/")[2].upper()
    first = event("triaged", id=str(uuid.uuid4()).upper(), data={"category": "red"})
    second = event("triaged", data={"category": "green", "replaces": [first["id"]]})

    assert send(api, loud, first, second) == ["stored"] * 2
    assert succeeded(api.get(f"{loud}/victims/t1"))["heads"] == [second["id"]]


def test_the_least_of_each_kind_of_event_is_stored(api, scene):
    least = [
        event("registered"),
        event("registered", data=None),
        event("triaged", data={"category": "silver"}),
        event("triaged", data={"category": "silver", "replaces": None, "findings": None}),
        event("triaged", data={"category": "silver", "findings": {"walking": None}}),
        *(event(kind, data={}) for kind in ("described", "measured", "moved")),
        event("noted", data={"text": "x"}),
        event("retracted", data={"event": str(uuid.uuid4())}),
        event("linked", data={"tag": "t 2"}),
    ]

    assert send(api, scene) == []
    assert send(api, scene, *least) == ["stored"] * len(least)
    assert send(api, scene, *least) == ["duplicate"] * len(least)
    victim = succeeded(api.get(f"{scene}/victims/T2"))
    assert (victim["id"], victim["tags"], victim["conflict"]) == ("T1", ["T1", "T2"], False)
    assert {victim[key] for key in ("name", "surname", "sex", "age", "lat", "lon")} == {None}


def test_values_at_the_ends_of_life_are_taken(api, scene):
    vitals = ("resp_rate", "heart_rate", "systolic", "diastolic", "spo2")
    low = dict.fromkeys(vitals, 0) | {"gcs": 3, "temperature": 11.8}
    high = dict(zip(vitals, (120, 300, 300, 200, 100), strict=True)) | {"gcs": 15.0}
    events = [event("measured", data=data) for data in (high | {"temperature": 46.5}, low)]
    events += [event("described", data={"age": age}) for age in (0, 0.25, 122)]
    events.append(event("moved", data={"lat": 0, "lon": 0, "zone": "A", "vehicle_id": "7"}))

    assert send(api, scene, *events) == ["stored"] * len(events)
    assert succeeded(api.get(f"{scene}/victims/T1"))["vitals"] == low


def test_every_form_of_tag_and_of_time_is_read(api, scene):
    tags = ["GREKB000001", "220907211500005e0053af", "-", "x" * 64, "grekb 000 002"]
    now = datetime.now(timezone(timedelta(hours=5, minutes=45)))
    utc = now.astimezone(UTC).strftime("%Y-%m-%dT%H:%M:%S")
    times = [now.isoformat(), f"{utc}Z", f"{utc}z", f"{utc}-00:00", f"{utc}.123456789012Z"]
    events = [event("registered", tag, at=at) for tag, at in zip(tags, times, strict=True)]

    assert send(api, scene, *events) == ["stored"] * 5
    for tag in tags:
        assert succeeded(api.get(f"{scene}/victims/{tag}"))["id"] == tag.replace(" ", "").upper()
    page = succeeded(api.get(f"{scene}/events"))
    assert all(RFC_3339.fullmatch(entry["at"]) for entry in page["events"])
    assert succeeded(api.get(f"{scene}/events?after={page['seq']}"))["events"] == []


def test_a_full_batch_is_judged_event_by_event(api, scene):
    first = event("registered")
    bad = [7, event("triaged", data={"category": "white"}), first | {"victim": "T2"}]

    results = send(api, scene, first, *bad, *[first] * 4996)

    assert [results[0], *set(results[4:])] == ["stored", "duplicate"]
    assert all(set(error) == {"code", "message"} for error in results[1:4])
    too_many = {"sent_at": moment(), "events": [first] * 5001}
    assert "events" in refusal(api.post(f"{scene}/events", json=too_many), 400)


def test_a_patch_lowers_a_category_only_when_it_names_the_heads(api, scene):
    def patch(**change):
        victim = succeeded(api.patch(f"{scene}/victims/T1", json=change))
        return victim["category"], victim["conflict"], victim["heads"]

    assert patch(name="Jo")[0] == "white"
    assert patch(category="yellow") == patch(category="yellow") == patch()
    assert patch(category="red")[:2] == ("red", False)
    *shown, heads = patch(category="green")
    assert shown == ["red", True]
    assert patch(category="green", replaces=heads)[:2] == ("green", False)


@pytest.mark.parametrize("format", ["JPEG", "PNG", "WEBP"])
def test_a_picture_of_one_pixel_with_no_name_or_type_is_stored_once(api, scene, format):
    form = {"files": {"file": picture(format)}, "data": {"id": (id := str(uuid.uuid4()))}}

    answers = [api.post(f"{scene}/victims/T1/images", **form) for _ in range(2)]

    assert [(a.status_code, a.json()["id"]) for a in answers] == [(201, id), (200, id)]
    assert succeeded(api.get(f"{scene}/victims/T1"))["images"] == [id]
    for path in (f"/images/{id}", f"/cwa/images/{id}/thumbnail"):
        assert Image.open(io.BytesIO(api.get(path, headers={"Accept": "image/*"}).content))


def test_a_protocol_asks_until_it_knows(api):
    def assess(**findings):
        answer = succeeded(api.post("/protocols/start/assess", json={"findings": findings}))
        return {key: answer[key] for key in answer.keys() & {"category", "ask"}}

    assert assess() == {"ask": "walking"}
    assert assess(walking=False, resp_rate=31, age=40) == {"category": "red"}


def test_every_error_has_the_one_shape(api, scene):
    json_type = {"Content-Type": "application/json"}

    refusal(api.get(scene, headers=bearer("wrong")), 401)
    refusal(api.get("/webhooks"), 403)
    for path in (f"{scene}/", "/incidents/7", f"/images/{uuid.uuid4()}", f"{scene}/victims/NONE"):
        refusal(api.get(path), 404)
    for path in ("/incidents", f"{scene}/events"):
        refusal(api.delete(path), 405)
        for body in (b"", b"[]", b"null", b"{", b"\xff"):
            refusal(api.post(path, content=body, headers=json_type), 400)
    assert "application/json" in refusal(api.post("/incidents", data={"name": "curl -d"}), 415)
    assert "after" in refusal(api.get(f"{scene}/events?after=x"), 400)
    assert "file" in refusal(api.post(f"{scene}/import", files={"other": b"x"}), 400)


def test_a_body_may_come_in_chunks_with_a_charset_and_a_mark(api, scene):
    headers = {"Content-Type": "application/json; charset=UTF-8"}
    headers["Authorization"] = api.headers["Authorization"].replace("Bearer", "bearer")
    for path, body, status in (
        ("/incidents", {"name": "Zürich", **PLACE}, 201),
        (f"{scene}/events", {"sent_at": moment(), "events": []}, 200),
    ):
        chunks = iter([json.dumps(body, ensure_ascii=False).encode("utf-8-sig")])
        succeeded(api.post(path, content=chunks, headers=headers), status)


def test_the_sockets_take_a_token_and_go_on_from_a_cursor(site, api, scene):
    def socket(path):
        address = f"{site.url.replace('http', 'ws')}/ws/v1{path}"
        headers = {"Authorization": api.headers["Authorization"]}
        return connect(address, additional_headers=headers, proxy=None)

    send(api, scene, event("registered"))
    with socket(f"{scene}?after=0") as journal, socket(f"/cwa{scene}") as annex:
        caught_up = json.loads(journal.recv(30))
        send(api, scene, event("triaged", data={"category": "blue"}))
        told = json.loads(annex.recv(30))

    assert caught_up.keys() >= {"incident_id", "epoch", "seq", "events", "victims"}
    assert [victim["id"] for victim in caught_up["victims"]] == ["T1"]
    assert told == {"incident_id": caught_up["incident_id"], "victim_id": "T1", "status": "blue"}


def test_a_mission_needs_only_a_place(site, api, scene):
    created(api, "/hospitals", name="General", **PLACE, capacity={"red": 0})
    vehicle = created(api, "/vehicles", call_sign="1", lat=52.1, lon=10)
    path, fix = f"/vehicles/{vehicle['id']}", {"lat": 52.1, "lon": 10.001, "speed": 10}
    assert succeeded(api.get(path))["position_at"] is None
    anonymous = {"Authorization": ""}

    for id, status in ((vehicle["tracker_id"], 200), ("unknown", 404)):
        answer = api.post(f"{site.url}/track", params={"id": id, **fix}, headers=anonymous)
        assert answer.status_code == status
    new = {"incident_id": scene.rpartition("/")[2], **PLACE, "victims": None, "hospital_id": None}
    mission = created(api, "/missions", **new)

    assert (mission["state"], mission["vehicle_id"]) == ("to_scene", vehicle["id"])
    assert (mission["eta_s"] > 0, mission["eta_source"]) == (True, "straight_line")
    read = succeeded(api.get(path))
    assert (read["status"], round(read["speed"], 1)) == ("busy", 5.1)
    assert succeeded(api.patch(path, json={"status": "broken"}))["status"] == "broken"
    assert succeeded(api.get(f"/missions/{mission['id']}"))["state"] == "queued"


def test_an_isan_goes_through_every_service_and_raises_one_alert(api):
    def ask(service, **body):
        return succeeded(api.post(f"/isan/{service}", json=body))

    unknown = dict.fromkeys(("time_uncertainty_s", "location_uncertainty_m", "address", "floor"))
    isan = ask("generate", time=moment(), lat=-33.9, lon=151.2, identifier="Home 7", **unknown)
    isan = isan["isan"]
    assert ask("generate", **ask("parse", isan=isan))["isan"] == isan
    assert ask("compare", a=isan, b=ask("convert", isan=isan, time_format=None)["isan"])
    assert api.post("/isan/map", json={"isan": isan}).content.startswith(b"\xff\xd8")
    home = created(api, "/systems", kind="alerting", name="Home", identifier="Home 7")

    sent = {"json": {"isan": isan}, "headers": bearer(home["token"])}
    first, again = (succeeded(api.post("/alerts", **sent), status) for status in (201, 200))

    assert (first["id"], first["state"]) == (again["id"], "open")
    assert isan in succeeded(api.get(f"/incidents/{first['incident_id']}"))["isans"]
    assert eventually(lambda: succeeded(api.get("/alerts"))["alerts"][0]["mission_id"])


@pytest.mark.parametrize("kind", ["responding", "curing"])
def test_a_system_needs_only_kind_name_and_identifier(api, kind):
    made = created(api, "/systems", kind=kind, name=kind, identifier=kind)

    assert all(made[key] for key in ("id", "token", "sip_user", "sip_password"))


def test_annex_c_updates_what_the_annex_itself_names(api, scene):
    who = {"incident_id": scene.rpartition("/")[2], "victim_id": "t1"}
    refusal(api.put("/cwa/victims", json=who), 404)
    send(api, scene, event("registered"))

    succeeded(api.put("/cwa/victims", json=who | {"name": "Jo", "age": 0, "address": "1 High St"}))

    table = succeeded(api.get(f"/cwa{scene}/victims"))
    [victim] = (dict(zip(table["fields"], row, strict=True)) for row in table["data"])
    assert victim == succeeded(api.get(f"/cwa{scene}/victims/T1"))
    assert [victim[key] for key in ("Name", "Age", "Address")] == ["Jo", 0, "1 High St"]


def test_exports_need_no_victims_and_imports_no_file_name(api, scene):
    for ending in ("csv", "xlsx", "geojson", "fhir.json"):
        assert api.get(f"{scene}/export.{ending}").status_code == 200
    send(api, scene, event("registered"))

    for path in ("export.csv", "export.xlsx", "victims/t1/tep.xml"):
        file = {"file": api.get(f"{scene}/{path}").content}
        report = succeeded(api.post(f"{scene}/import", files=file))
        assert (report["imported"], report["problems"]) == (1, [])
