"""Every route and socket of a real server, against every role and against no credentials."""

import re
import uuid

import pytest
from django.urls import URLResolver, get_resolver
from websockets.exceptions import InvalidStatus
from websockets.sync.client import connect

import realtime.urls
from accounts.roles import Role
from tests.clients import Client, succeeded, triaged
from tests.triage.test_photos import photo

# Spelt out here, and not taken from the product, so that a change there has to be made twice.
ADMIN = {"admin"}
COMMAND = ADMIN | {"mec"}
OFFICERS = COMMAND | {"meo"}
OVERSEERS = OFFICERS | {"partner"}
WRITERS = OFFICERS | {"mer", "guest"}
READERS = WRITERS | {"partner"}
# A guest of another incident.
STRANGER = {"stranger"}
SYSTEM = {"system"}
MONITOR = {"monitor"}
SIGNED_IN = READERS | STRANGER | SYSTEM | {"hospital", "crew", "gateway"}
WITHOUT_CREDENTIALS = {"nobody", "wrong token", "revoked"}
# One that has joined the incident, and one that has not.
UPLINK, OTHER_UPLINK = {"uplink"}, {"other uplink"}
ANYONE = SIGNED_IN | MONITOR | UPLINK | OTHER_UPLINK | WITHOUT_CREDENTIALS

TABLE = {
    "GET /api/v1/alerts": OVERSEERS,
    "POST /api/v1/alerts": SYSTEM,
    "GET /api/v1/alerts/{alert_id}": OVERSEERS | SYSTEM,
    "PATCH /api/v1/alerts/{alert_id}": OFFICERS,
    "DELETE /api/v1/alerts/{alert_id}": SYSTEM,
    "SOCKET /ws/v1/alerts": OVERSEERS,
    "GET /api/v1/webhooks": ADMIN,
    "POST /api/v1/webhooks": ADMIN,
    "PATCH /api/v1/webhooks/{webhook_id}": ADMIN,
    "DELETE /api/v1/webhooks/{webhook_id}": ADMIN,
    "POST /api/v1/webhooks/{webhook_id}/retry": ADMIN,
    "POST /api/v1/webhooks/{webhook_id}/skip": ADMIN,
    "POST /api/v1/webhooks/{webhook_id}/secret": ADMIN,
    "POST /api/v1/uplinks": COMMAND,
    "POST /api/v1/uplinks/choices": COMMAND,
    "GET /api/v1/incidents/{incident_id}/uplink": OVERSEERS,
    "DELETE /api/v1/incidents/{incident_id}/uplink": COMMAND,
    "POST /api/v1/incidents/{incident_id}/uplink/resend": COMMAND,
    "DELETE /api/v1/incidents/{incident_id}/uplink/scenes/{scene_id}": COMMAND,
    "GET /api/v1/relay": UPLINK | OTHER_UPLINK,
    "PUT /api/v1/relay/{shared_id}": UPLINK | OTHER_UPLINK,
    "DELETE /api/v1/relay/{shared_id}": UPLINK | OTHER_UPLINK,
    "GET /api/v1/relay/{incident_id}/images": UPLINK,
    "POST /api/v1/relay/{incident_id}/images": UPLINK,
    "GET /api/v1/systems": OFFICERS,
    "POST /api/v1/systems": COMMAND,
    "GET /api/v1/systems/{system_id}": OFFICERS,
    "PATCH /api/v1/systems/{system_id}": COMMAND,
    "DELETE /api/v1/systems/{system_id}": COMMAND,
    "POST /api/v1/systems/{system_id}/secrets": COMMAND,
    "POST /api/v1/systems/{system_id}/oscore": COMMAND,
    "DELETE /api/v1/systems/{system_id}/oscore": COMMAND,
    "POST /api/v1/alerts/{alert_id}/call-back": ANYONE,
    "POST /api/v1/system/keep-alive": SYSTEM,
    "GET /api/v1/system/offers": SYSTEM,
    "PUT /api/v1/system/offers/{offer_id}": SYSTEM,
    "PUT /api/v1/system/keys": SYSTEM,
    "GET /api/v1/system/requests": SYSTEM,
    "POST /api/v1/system/requests": SYSTEM,
    "GET /api/v1/system/parcels": SYSTEM,
    "POST /api/v1/system/parcels": SYSTEM,
    "GET /api/v1/system/parcels/{parcel_id}": SYSTEM,
    "DELETE /api/v1/system/parcels/{parcel_id}": SYSTEM,
    "GET /api/v1/alerts/{alert_id}/parties": SYSTEM,
    "GET /api/v1/alert-files": OFFICERS | {"crew", "hospital"},
    "GET /api/v1/alert-files/{file_id}": OFFICERS | {"crew", "hospital"},
    "POST /api/v1/isan/parse": SIGNED_IN,
    "POST /api/v1/isan/generate": SIGNED_IN,
    "POST /api/v1/isan/convert": SIGNED_IN,
    "POST /api/v1/isan/compare": SIGNED_IN,
    "POST /api/v1/isan/map": SIGNED_IN,
    "GET /api/v1/session": SIGNED_IN,
    "POST /api/v1/session": ANYONE,
    "DELETE /api/v1/session": SIGNED_IN,
    "PUT /api/v1/session/password": SIGNED_IN,
    "GET /api/v1/setup": ANYONE,
    "POST /api/v1/setup": ANYONE,
    "POST /api/v1/join": ANYONE,
    "GET /api/v1/accounts": ADMIN,
    "POST /api/v1/accounts": ADMIN,
    "PATCH /api/v1/accounts/{account_id}": ADMIN,
    "POST /api/v1/accounts/{account_id}/tokens": ADMIN,
    "DELETE /api/v1/tokens/{token_id}": ADMIN,
    "GET /api/v1/incidents": READERS | STRANGER,
    "POST /api/v1/incidents": COMMAND,
    "GET /api/v1/incidents/{incident_id}": READERS,
    "PATCH /api/v1/incidents/{incident_id}": OFFICERS,
    "POST /api/v1/incidents/{incident_id}/anonymise": COMMAND,
    "POST /api/v1/incidents/{incident_id}/isans": OFFICERS,
    "GET /api/v1/incidents/{incident_id}/events": READERS | UPLINK,
    "POST /api/v1/incidents/{incident_id}/events": WRITERS | UPLINK,
    "GET /api/v1/incidents/{incident_id}/join-code": OFFICERS,
    "POST /api/v1/incidents/{incident_id}/join-code": OFFICERS,
    "DELETE /api/v1/incidents/{incident_id}/join-code": OFFICERS,
    "GET /api/v1/incidents/{incident_id}/devices": OFFICERS,
    "DELETE /api/v1/incidents/{incident_id}/devices/{device_id}": OFFICERS,
    "GET /api/v1/incidents/{incident_id}/victims": READERS,
    "GET /api/v1/incidents/{incident_id}/victims/{tag}": READERS,
    "PATCH /api/v1/incidents/{incident_id}/victims/{tag}": WRITERS,
    "POST /api/v1/incidents/{incident_id}/victims/{tag}/images": WRITERS,
    "GET /api/v1/incidents/{incident_id}/victims/{tag}/atmist.pdf": READERS,
    "GET /api/v1/incidents/{incident_id}/report.pdf": OFFICERS | {"partner"},
    "GET /api/v1/incidents/{incident_id}/export.csv": READERS,
    "GET /api/v1/incidents/{incident_id}/export.xlsx": READERS,
    "GET /api/v1/incidents/{incident_id}/export.geojson": READERS,
    "GET /api/v1/incidents/{incident_id}/export.fhir.json": READERS,
    "GET /api/v1/incidents/{incident_id}/export.tep.xml": READERS,
    "POST /api/v1/incidents/{incident_id}/import": OFFICERS,
    "POST /api/v1/hospitals/import": COMMAND,
    "POST /api/v1/vehicles/import": COMMAND,
    "GET /api/v1/incidents/{incident_id}/access-log": COMMAND,
    "POST /api/v1/incidents/{incident_id}/access-log": READERS,
    "GET /api/v1/images/{image_id}": READERS | UPLINK,
    "GET /api/v1/images/{image_id}/thumbnail": READERS | UPLINK,
    "GET /api/v1/cwa/incidents/{incident_id}/victims": READERS,
    "GET /api/v1/cwa/incidents/{incident_id}/victims/{tag}": READERS,
    "PUT /api/v1/cwa/victims": WRITERS | STRANGER,
    "GET /api/v1/cwa/images/{image_id}": READERS | UPLINK,
    "GET /api/v1/cwa/images/{image_id}/thumbnail": READERS | UPLINK,
    "SOCKET /ws/v1/cwa/incidents/{incident_id}": READERS,
    "GET /api/v1/incidents/{incident_id}/victims/{tag}/tep.xml": READERS,
    "GET /api/v1/incidents/{incident_id}/victims/{tag}/fhir.json": READERS,
    "GET /api/v1/protocols": READERS | STRANGER,
    "POST /api/v1/protocols": COMMAND,
    "POST /api/v1/protocols/check": COMMAND,
    "GET /api/v1/protocols/{name}/file": READERS | STRANGER,
    "DELETE /api/v1/protocols/{name}/file": COMMAND,
    "POST /api/v1/protocols/{name}/assess": READERS | STRANGER,
    "GET /api/v1/tags/print-runs": OFFICERS,
    "POST /api/v1/tags/print-runs": OFFICERS,
    "GET /api/v1/tags": OFFICERS,
    "POST /api/v1/tags": COMMAND,
    "POST /api/v1/tags/reports": WRITERS | STRANGER | {"gateway"},
    "POST /api/v1/tags/commands": WRITERS | STRANGER | {"gateway"},
    "POST /api/v1/tags/identify": WRITERS | STRANGER,
    "DELETE /api/v1/tags/{tag}": COMMAND,
    "POST /api/v1/tags/{tag}/errands": OFFICERS,
    "POST /api/v1/tags/{tag}/incident": OFFICERS,
    "POST /api/v1/tags/{tag}/reset": OFFICERS,
    "GET /api/v1/incidents/{incident_id}/tags": READERS,
    "POST /api/v1/incidents/{incident_id}/tags/{tag}/errands": WRITERS,
    "GET /api/v1/map": SIGNED_IN,
    "GET /api/v1/map/tiles/{version}/{z}/{x}/{y}": SIGNED_IN,
    "GET /api/v1/map/addresses": SIGNED_IN,
    "GET /api/v1/map/hospitals": OFFICERS,
    "GET /api/v1/map/closures": READERS | STRANGER | {"crew", "hospital"},
    "POST /api/v1/map/closures": OFFICERS,
    "POST /api/v1/map/closures/import": OFFICERS,
    "GET /api/v1/map/import": ADMIN,
    "POST /api/v1/map/import": ADMIN,
    "DELETE /api/v1/map/closures/{closure_id}": OFFICERS,
    # The hospitals and crews here work elsewhere. tests/transport/ has those on their own.
    "GET /api/v1/hospitals": OVERSEERS,
    "POST /api/v1/hospitals": COMMAND,
    "GET /api/v1/hospitals/{hospital_id}": OVERSEERS,
    "PATCH /api/v1/hospitals/{hospital_id}": OFFICERS,
    "DELETE /api/v1/hospitals/{hospital_id}": COMMAND,
    "GET /api/v1/hospitals/{hospital_id}/board": OFFICERS,
    "POST /api/v1/hospitals/{hospital_id}/acknowledgements": OFFICERS,
    "POST /api/v1/hospitals/{hospital_id}/admissions": OFFICERS,
    "DELETE /api/v1/hospitals/{hospital_id}/admissions/{admission_id}": OFFICERS,
    "POST /api/v1/hospitals/{hospital_id}/code": OFFICERS,
    "DELETE /api/v1/hospitals/{hospital_id}/code": OFFICERS,
    "GET /api/v1/vehicles": OVERSEERS,
    "POST /api/v1/vehicles": COMMAND,
    "GET /api/v1/vehicles/{vehicle_id}": OVERSEERS,
    "PATCH /api/v1/vehicles/{vehicle_id}": OFFICERS,
    "DELETE /api/v1/vehicles/{vehicle_id}": COMMAND,
    "GET /api/v1/vehicles/{vehicle_id}/board": OFFICERS,
    "POST /api/v1/vehicles/{vehicle_id}/steps": OFFICERS,
    "PUT /api/v1/vehicles/{vehicle_id}/position": OFFICERS,
    "POST /api/v1/vehicles/{vehicle_id}/tracker": COMMAND,
    "POST /api/v1/vehicles/{vehicle_id}/code": OFFICERS,
    "DELETE /api/v1/vehicles/{vehicle_id}/code": OFFICERS,
    "SOCKET /ws/v1/hospitals/{hospital_id}/board": OFFICERS,
    "SOCKET /ws/v1/vehicles/{vehicle_id}/board": OFFICERS,
    "GET /api/v1/station": SIGNED_IN,
    "POST /api/v1/station": ANYONE,
    "POST /api/v1/station/clock": OFFICERS | {"hospital", "crew"},
    "GET /api/v1/accounts/{account_id}/station": ADMIN,
    "PUT /api/v1/accounts/{account_id}/station": ADMIN,
    "GET /api/v1/rescuetrack": OFFICERS,
    "POST /api/v1/missions": OFFICERS,
    "GET /api/v1/missions/{mission_id}": OVERSEERS,
    "PATCH /api/v1/missions/{mission_id}": OFFICERS,
    "GET /api/v1/incidents/{incident_id}/missions": OVERSEERS,
    "GET /api/v1/incidents/{incident_id}/transport": OVERSEERS,
    "GET /api/v1/incidents/{incident_id}/distribution": OFFICERS,
    "POST /api/v1/incidents/{incident_id}/distribution": OFFICERS,
    "SOCKET /ws/v1/incidents/{incident_id}/transport": OVERSEERS,
    "GET /track": ANYONE,
    "GET /api/v1/demo/tags": ANYONE,
    "POST /api/v1/demo/tags/{tag}": ANYONE,
    "POST /api/v1/demo/scenarios": ANYONE,
    "POST /api/v1/demo/cars": ANYONE,
    "POST /api/v1/demo/cues": ANYONE,
    "POST /api/v1/demo/station": ANYONE,
    "POST /api/v1/backups": ADMIN,
    "GET /api/v1/restoration": SIGNED_IN,
    "GET /api/v1/site": ANYONE,
    "GET /api/v1/site/addresses": OFFICERS,
    "GET /api/v1/openapi.json": ANYONE,
    "GET /api/v1/docs": ANYONE,
    "GET /healthz": ANYONE,
    "GET /metrics": ADMIN | MONITOR,
    "GET /api/v1/site/doctor": COMMAND,
    "GET /trust": ANYONE,
    "GET /trust/larrey-ca.crt": ANYONE,
    "GET /": ANYONE,
    "SOCKET /ws/v1/incidents/{incident_id}": READERS,
    "SOCKET /ws/v1/incidents/{incident_id}/tags": READERS,
    "SOCKET /ws/v1/storage": OFFICERS,
    "SOCKET /ws/v1/tags": OFFICERS,
}


def routes(patterns, prefix="/"):
    for pattern in patterns:
        # The one regular expression is that of the app's page.
        part = "" if str(pattern.pattern).startswith("^") else str(pattern.pattern)
        path = prefix + re.sub(r"<(?:\w+:)?(\w+)>", r"{\1}", part)
        if isinstance(pattern, URLResolver):
            yield from routes(pattern.url_patterns, path)
        else:
            yield path, pattern.callback


def methods(view):
    if not hasattr(view, "cls"):
        return ["GET"]
    return [method for method in view.cls().allowed_methods if method != "OPTIONS"]


def test_the_table_holds_every_route_and_socket():
    found = [
        *(
            f"{m} {path}"
            for path, view in routes(get_resolver().url_patterns)
            for m in methods(view)
        ),
        *(f"SOCKET {path}" for path, _ in routes(realtime.urls.urlpatterns)),
    ]

    assert sorted(found) == sorted(TABLE)


def callers(server, admin, incident):
    """The headers of each."""

    def guest_of(some_incident):
        body = {"code": some_incident.join_code(), "call_sign": "Guest"}
        joined = Client(server.url).post("/join", json=body)
        return {"Cookie": f"larrey={joined.cookies['larrey']}"}

    tokens = {role: admin.add_account(role)["token"] for role in set(Role.values) - SYSTEM}
    system = {"kind": "alerting", "name": "Car", "identifier": str(uuid.uuid4())}
    tokens["system"] = succeeded(admin.post("/systems", json=system), 201)["token"]
    tokens["other uplink"] = admin.add_account("uplink")["token"]
    succeeded(Client(server.url, tokens["uplink"]).put(f"/relay/{incident.id}", json={}))
    revoked = admin.add_account("admin")
    succeeded(admin.delete(f"/tokens/{revoked['token_id']}"))
    tokens |= {"revoked": revoked["token"], "wrong token": "lry_guess"}
    return {name: {"Authorization": f"Bearer {token}"} for name, token in tokens.items()} | {
        "guest": guest_of(incident),
        "stranger": guest_of(admin.open_incident()),
        "nobody": {},
    }


def stage(server, admin):
    """What the routes' addresses name, and the callers."""
    incident = admin.open_incident()
    incident.store(triaged("red"))
    known = {
        "incident_id": incident.id,
        "tag": "A1",
        **dict.fromkeys("zxy", "0"),
        "image_id": succeeded(incident.upload(photo()), 201)["id"],
    }
    return known, callers(server, admin, incident)


@pytest.fixture(scope="module")
def shared_stage(server, server_admin):
    return stage(server, server_admin)


@pytest.mark.parametrize("route", TABLE)
def test_a_route_admits_its_roles_and_nobody_else(server, server_admin, shared_stage, route):
    signs_out = route == "DELETE /api/v1/session"
    known, everyone = stage(server, server_admin) if signs_out else shared_stage
    method, template = route.split()
    path = re.sub(r"{(\w+)}", lambda name: known.get(name[1], str(uuid.uuid4())), template)
    client = Client(server.url)

    def outcome(headers):
        if method == "SOCKET":
            try:
                address = server.url.replace("http", "ws") + path
                with connect(address, additional_headers=headers, proxy=None):
                    return "admitted"
            except InvalidStatus as refused:
                status = refused.response.status_code
        else:
            status = client.request(method, server.url + path, headers=headers).status_code
        return status if status in (401, 403) or status >= 500 else "admitted"

    outcomes = {name: outcome(headers) for name, headers in everyone.items()}

    refusals = dict.fromkeys(ANYONE, 403) | dict.fromkeys(WITHOUT_CREDENTIALS, 401)
    assert outcomes == refusals | dict.fromkeys(TABLE[route], "admitted")
