"""Callers of the API. The same calls go to a real server or, more quickly, to Django in process."""

import hashlib
import json
import ssl
import uuid
from datetime import UTC, datetime, timedelta

import httpx
from websockets.sync.client import connect

# By default each client would read the public authorities, which takes longer than its requests.
TRUSTS_NOBODY = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)


def moment(seconds=0):
    """So many seconds from now."""
    return (datetime.now(UTC) + timedelta(seconds=seconds)).isoformat()


def event(kind, victim="A1", at=None, id=None, **data):
    return {
        "id": id or str(uuid.uuid4()),
        "kind": kind,
        "victim": victim,
        "at": at or moment(),
        "data": data,
    }


def triaged(category, victim="A1", *, over=(), **more):
    return event("triaged", victim, category=category, replaces=[e["id"] for e in over], **more)


def succeeded(response, status=200):
    assert response.status_code == status, response.text
    return response.json()


def refusal(response, status):
    """The message of an error in the API's one shape."""
    error = succeeded(response, status)["error"]
    assert set(error) == {"code", "message"}
    return error["message"]


class Client(httpx.Client):
    def __init__(self, origin, token=None, **options):
        self.origin, self.token = origin, token
        headers = {"Authorization": f"Bearer {token}"} if token else {}
        options.setdefault("verify", TRUSTS_NOBODY)
        super().__init__(
            base_url=f"{origin}/api/v1", headers=headers, trust_env=False, timeout=60, **options
        )

    def open_incident(self, name="Bus crash", **more):
        body = {"name": name, "lat": 52.27, "lon": 10.52, **more}
        return Incident(self, succeeded(self.post("/incidents", json=body), 201)["id"])

    def add_account(self, role, name=None, password=None):
        """The account, with a `token`."""
        new = {"username": f"{role}-{uuid.uuid4().hex[:8]}", "role": role}
        body = new | {"name": name, "password": password}
        account = succeeded(self.post("/accounts", json=body), 201)
        issued = self.post(f"/accounts/{account['id']}/tokens", json={"label": "test"})
        return account | {"token": succeeded(issued, 201)["token"], "token_id": issued.json()["id"]}


class Incident:
    def __init__(self, client, id):
        self.client, self.id, self.path = client, id, f"/incidents/{id}"

    def through(self, client):
        return Incident(client, self.id)

    def post(self, *events, sent_at=None):
        # Not `json=`, which refuses the NaN and the broken text that some tests send.
        body = json.dumps({"sent_at": sent_at or moment(), "events": events})
        headers = {"Content-Type": "application/json"}
        return self.client.post(f"{self.path}/events", content=body, headers=headers)

    def results(self, *events, **batch):
        return succeeded(self.post(*events, **batch))["results"]

    def store(self, *events, **batch):
        results = self.results(*events, **batch)
        assert [result["status"] for result in results] == ["stored"] * len(events), results

    def summary(self):
        return succeeded(self.client.get(self.path))

    def journal(self):
        events, page = [], {"more": True, "seq": 0}
        while page["more"]:
            page = succeeded(self.client.get(f"{self.path}/events", params={"after": page["seq"]}))
            events += page["events"]
        return events

    def victims(self):
        return succeeded(self.client.get(f"{self.path}/victims"))["victims"]

    def victim(self, tag="A1"):
        return succeeded(self.client.get(f"{self.path}/victims/{tag}"))

    def patch_victim(self, tag="A1", **change):
        return self.client.patch(f"{self.path}/victims/{tag}", json=change)

    def upload(self, picture, tag="A1", **fields):
        path = f"{self.path}/victims/{tag}/images"
        return self.client.post(path, files={"file": picture}, data=fields)

    def join_code(self):
        return succeeded(self.client.post(f"{self.path}/join-code"), 201)["code"]

    def devices(self):
        return succeeded(self.client.get(f"{self.path}/devices"))["devices"]

    def socket(self, after=None, **options):
        address = f"{self.client.origin.replace('http', 'ws')}/ws/v1{self.path}"
        if self.client.token:
            options.setdefault(
                "additional_headers", {"Authorization": f"Bearer {self.client.token}"}
            )
        return connect(
            address + ("" if after is None else f"?after={after}"), proxy=None, **options
        )


def admin_of(server):
    """A client of a running server. `larrey user add` would cost each test two seconds."""
    id, token = uuid.uuid4().hex, f"lry_{uuid.uuid4().hex}"
    now = datetime.now(UTC).strftime("%Y-%m-%d %H:%M:%S")
    with server.database() as database:
        database.execute(
            "INSERT INTO accounts_user (id, username, name, role, password, is_guest, is_active,"
            " created_at) VALUES (:id, :name, :name, 'admin', '!', FALSE, TRUE, :now)",
            {"id": id, "name": f"admin-{id[:8]}", "now": now},
        )
        database.execute(
            "INSERT INTO accounts_token (id, user_id, digest, label, in_browser, created_at)"
            " VALUES (:id, :id, :digest, 'test', FALSE, :now)",
            {"id": id, "digest": hashlib.sha256(token.encode()).hexdigest(), "now": now},
        )
    return Client(server.url, token, **({"verify": server.ssl_context} if server.tls else {}))
