import os
import re
import shutil
import subprocess
import sys

import pytest
from jsonschema import validate
from pydantic import create_model

from larrey.schema import json_schema
from tests.clients import Incident, event, refusal, succeeded, triaged
from tests.needs import ROOT, lacking


def test_errors_outside_any_view_have_the_same_shape(server_admin):
    assert "trailing slash" in refusal(server_admin.get("/incidents/"), 404)
    assert "route" in refusal(server_admin.post("/incidents/7/events", json={}), 404)
    assert "PUT" in refusal(server_admin.put("/incidents"), 405)
    assert "text/plain" in refusal(
        server_admin.post("/incidents", content="x", headers={"Content-Type": "text/plain"}), 415
    )


@pytest.mark.parametrize("path", ["/healthz", "/join", "/api/v1/docs", "/api/v1/openapi.json"])
def test_a_write_to_a_page_is_refused_in_that_shape_too(server, server_admin, path):
    assert "POST" in refusal(server_admin.post(server.url + path), 405)


@pytest.mark.parametrize(
    "content_type", ["a/b; a*=bogus''%41", "multipart/form-data; boundary=b; charset=idna"]
)
def test_an_odd_content_type_is_no_crash(live_incident, content_type):
    body = b'--b\r\nContent-Disposition: form-data; name="id"\r\n\r\n7\r\n--b--\r\n'
    path, headers = f"{live_incident.path}/victims/A1/images", {"Content-Type": content_type}

    refusal(live_incident.client.post(path, content=body, headers=headers), 400)


def test_a_uuid_may_be_in_capitals(server_admin, live_incident):
    shouted = Incident(server_admin, live_incident.id.upper())

    shouted.store(triaged("red"))

    assert shouted.summary()["id"] == live_incident.id


@pytest.mark.parametrize("path", ["/", "/join", "/respond/any/victims/A1", "/command/any"])
def test_each_screens_address_gives_the_app(server, server_admin, path):
    assert '<div id="app">' in server_admin.get(server.url + path).text


def test_personal_data_is_kept_out_of_caches(live_incident):
    response = live_incident.client.get(f"{live_incident.path}/victims")

    assert response.headers["Cache-Control"] == "no-store"


def test_only_the_demo_hands_out_a_password(server_admin):
    assert succeeded(server_admin.get("/site"))["demo"] is None


def test_answers_are_as_the_schema_describes_them(server_admin, live_incident):
    schema = succeeded(server_admin.get("/openapi.json"))
    receipt = live_incident.post(triaged("red"), event("measured", spo2=90), event("nonsense"))
    answers = {("post", "/events"): receipt} | {
        ("get", path): server_admin.get(live_incident.path + path.format(tag="A1"))
        for path in ("", "/events", "/victims", "/victims/{tag}", "/devices", "/join-code")
    }

    for (method, path), answer in answers.items():
        described = schema["paths"]["/api/v1/incidents/{incident_id}" + path][method]["responses"]
        shape = described["200"]["content"]["application/json"]["schema"]
        validate(succeeded(answer), shape | {"components": schema["components"]})


def test_the_manuals_example_triages_a_victim(server):
    [example] = re.findall(r"```sh\n(.*?)```", (ROOT / "docs/reference/api.md").read_text(), re.S)
    if not shutil.which("curl"):
        lacking("needs curl")
    script = f'larrey() {{ "{sys.executable}" -m larrey "$@"; }}\n{example}'

    done = subprocess.run(
        ["bash", "-e", "-c", script.replace("http://127.0.0.1:8000", server.url)],
        env={"PATH": os.environ["PATH"], "LARREY_DATA": str(server.data_folder)},
        capture_output=True,
        text=True,
        check=True,
    )

    assert '"status":"stored"' in done.stdout
    assert '"category":"red"' in done.stdout


def test_two_shapes_of_one_name_fail_the_schemas_check(monkeypatch):
    complaints = []
    monkeypatch.setattr("larrey.schema.complain", complaints.append)
    monkeypatch.setattr("larrey.schema._drawn", {})
    bed, namesake = create_model("Bed", free=int), create_model("Bed", colour=str)

    for shape in (bed, create_model("Ward", bed=bed)):
        json_schema(shape)
    assert complaints == []
    json_schema(create_model("Tent", bed=namesake))
    assert complaints == ["Two different shapes are named Bed. Rename one."]
