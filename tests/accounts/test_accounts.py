import io

import pytest
from django.contrib.auth import authenticate
from django.core.management import CommandError, call_command

from tests.clients import Client, refusal, succeeded


def bearer(account):
    return {"Authorization": f"Bearer {account['token']}"}


def test_a_token_works_until_it_is_revoked(caller, admin):
    partner = admin.add_account("partner")
    assert succeeded(caller().get("/session", headers=bearer(partner)))["role"] == "partner"

    succeeded(admin.delete(f"/tokens/{partner['token_id']}"))

    refusal(caller().get("/session", headers=bearer(partner)), 401)


def test_a_change_of_role_or_access_holds_at_once(caller, admin):
    account = admin.add_account("mec")

    succeeded(admin.patch(f"/accounts/{account['id']}", json={"role": "gateway"}))
    refusal(caller().get("/incidents", headers=bearer(account)), 403)
    succeeded(admin.patch(f"/accounts/{account['id']}", json={"is_active": False}))
    refusal(caller().get("/incidents", headers=bearer(account)), 401)


@pytest.mark.parametrize("change", [{"role": "mec"}, {"is_active": False}], ids=str)
def test_the_last_administrator_stays(admin, change):
    [account] = succeeded(admin.get("/accounts"))["accounts"]

    assert "last" in refusal(admin.patch(f"/accounts/{account['id']}", json=change), 409)
    assert succeeded(admin.get("/accounts"))["accounts"] == [account]


@pytest.mark.parametrize(
    ("faulty", "status"),
    [({"username": "Admin"}, 409), ({"role": "king"}, 400), ({"password": "password123"}, 400)],
    ids=str,
)
def test_a_faulty_account_names_its_field(admin, faulty, status):
    refused = admin.post("/accounts", json={"username": "new", "role": "mer"} | faulty)

    assert refusal(refused, status).startswith(*faulty)


def test_the_command_prints_a_token_that_the_running_server_takes_and_stores_only_hashed(server):
    token = server.run("user", "add", "Radio", "--role", "gateway", "--token").stdout.split()[-1]

    session = succeeded(Client(server.url, token).get("/session"))

    assert (session["name"], session["role"]) == ("Radio", "gateway")
    stored = server.stored()
    assert b"Radio" in stored
    assert token.encode() not in stored


def test_the_command_takes_a_password_and_refuses_a_name_twice(db, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.StringIO("a tent by the rails\n" * 2))

    call_command("user", "add", "chief", "--role", "mec")

    assert authenticate(username="chief", password="a tent by the rails").role == "mec"
    with pytest.raises(CommandError, match="chief is taken"):
        call_command("user", "add", "chief", "--role", "mer")
