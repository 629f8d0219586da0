from django.utils import timezone

from incidents import joining
from incidents.models import Invitation
from tests.clients import refusal, succeeded, triaged


def join(client, code, call_sign="Alpha 1"):
    return client.post("/join", json={"code": code, "call_sign": call_sign})


def test_a_guest_works_in_the_incident_joined_and_sees_no_other(caller, admin, incident):
    other, guest = admin.open_incident("Other"), caller()

    joined = succeeded(join(guest, incident.join_code()), 201)
    incident.through(guest).store(triaged("red"))

    assert (joined["incident"]["id"], joined["session"]["role"]) == (incident.id, "mer")
    assert incident.journal()[0]["author"] == "Alpha 1"
    assert [i["id"] for i in succeeded(guest.get("/incidents"))["incidents"]] == [incident.id]
    refusal(other.through(guest).post(triaged("red")), 403)


def test_a_guest_who_joins_a_second_incident_can_still_deliver_to_the_first(
    caller, admin, incident
):
    guest, second = caller(), admin.open_incident()

    for one in (incident, second):
        succeeded(join(guest, one.join_code()), 201)

    for one in (incident, second):
        one.through(guest).store(triaged("red"))


def test_an_officer_who_scans_the_code_stays_an_officer(caller, incident):
    joined = succeeded(join(caller("meo"), incident.join_code(), "Doc"), 201)

    assert joined["session"]["role"] == "meo"
    assert [device["call_sign"] for device in incident.devices()] == ["Doc"]


def test_a_typed_code_is_read_kindly(caller, incident):
    code = incident.join_code()
    typed = f"{code[:5]} - {code[5:]}".lower().replace("0", "o").replace("1", "l")

    succeeded(join(caller(), typed), 201)


def test_the_commander_sees_who_joined_and_when_each_synced(caller, incident):
    guest = caller()
    join(guest, incident.join_code())
    assert [(d["call_sign"], d["synced_at"]) for d in incident.devices()] == [("Alpha 1", None)]

    receipt = succeeded(incident.through(guest).post())

    assert incident.devices()[0]["synced_at"] == receipt["now"]


def test_a_renewed_revoked_or_expired_code_admits_nobody_new(caller, admin, incident):
    early, renewed = caller(), incident.join_code()
    join(early, renewed)
    revoked = incident.join_code()
    assert "code" in refusal(join(caller(), renewed), 403)
    succeeded(admin.delete(f"{incident.path}/join-code"))
    assert "code" in refusal(join(caller(), revoked), 403)
    expired = incident.join_code()
    Invitation.objects.update(expires_at=timezone.now())
    assert "code" in refusal(join(caller(), expired), 403)

    assert succeeded(admin.get(f"{incident.path}/join-code"))["code"] is None
    incident.through(early).store(triaged("red"))


def test_a_revoked_device_is_shut_out(caller, incident):
    guest = caller()
    device = succeeded(join(guest, incident.join_code()), 201)["session"]["device"]

    succeeded(caller("meo").delete(f"{incident.path}/devices/{device}"))

    refusal(incident.through(guest).post(triaged("red")), 401)
    assert not incident.devices()[0]["has_access"]


def test_an_officer_cannot_revoke_a_programs_token(caller, incident):
    incident.post()
    [device] = incident.devices()

    assert "API" in refusal(caller("mec").delete(f"{incident.path}/devices/{device['id']}"), 403)


def test_an_officer_cannot_revoke_a_superior(caller, admin, incident):
    account, browser = admin.add_account("mec", password="a tent by the rails"), caller()
    browser.post(
        "/session", json={"username": account["username"], "password": "a tent by the rails"}
    )
    incident.through(browser).post()
    [device] = incident.devices()

    refusal(caller("meo").delete(f"{incident.path}/devices/{device['id']}"), 403)


def test_closing_the_incident_ends_its_code(caller, admin, incident):
    code = incident.join_code()

    admin.patch(incident.path, json={"closed": True})

    refusal(join(caller(), code), 403)


def test_a_guest_cannot_take_an_officers_name(caller, incident):
    assert "call_sign" in refusal(join(caller(), incident.join_code(), "Admin"), 409)


def test_guessing_codes_is_throttled(caller, incident):
    code, guesser = incident.join_code(), caller()
    for _ in range(joining.TRIES):
        refusal(join(guesser, "AAAAAAAAAA"), 403)

    refusal(join(guesser, code), 429)
    succeeded(join(caller(address="127.0.0.2"), code), 201)
