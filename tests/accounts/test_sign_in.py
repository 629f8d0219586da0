from types import SimpleNamespace

import pytest
from django.db.models import F
from django.utils import timezone

from accounts import first_admin, throttle
from accounts.models import Attempt, Token
from tests.clients import refusal, succeeded

PASSWORD = "a tent by the rails"


def sign_in(client, username="chief", password=PASSWORD):
    return client.post("/session", json={"username": username, "password": password})


@pytest.fixture
def browser(caller):
    caller("mec", "chief", password=PASSWORD)
    return caller()


def test_a_browser_signs_in_with_a_guarded_cookie_and_out_for_good(caller, browser):
    answer = sign_in(browser, " Chief")

    assert succeeded(answer, 201)["role"] == "mec"
    assert {"HttpOnly", "SameSite=Strict"} <= set(answer.headers["Set-Cookie"].split("; "))
    copied = {"Cookie": f"larrey={browser.cookies['larrey']}"}
    assert succeeded(caller().get("/session", headers=copied))["name"] == "chief"
    succeeded(browser.delete("/session"))
    refusal(caller().get("/session", headers=copied), 401)


def test_a_sign_in_expires(browser):
    sign_in(browser)
    Token.objects.filter(in_browser=True).update(expires_at=timezone.now())

    refusal(browser.get("/session"), 401)


def test_a_wrong_name_and_a_wrong_password_look_alike(browser):
    assert refusal(sign_in(browser, "nobody"), 401) == refusal(sign_in(browser, password="x"), 401)


def test_guessing_is_throttled_for_a_while_and_locks_out_no_other_device(caller, browser):
    for _ in range(5):
        refusal(sign_in(browser, password="guess"), 401)

    throttled = sign_in(browser, "CHIEF")

    assert "seconds" in refusal(throttled, 429)
    assert 0 < int(throttled.headers["Retry-After"]) <= 300
    succeeded(sign_in(caller(address="127.0.0.2")), 201)
    Attempt.objects.update(at=F("at") - throttle.WINDOW)
    succeeded(sign_in(browser), 201)


def test_one_address_cannot_try_name_after_name(browser):
    for number in range(throttle.PER_ADDRESS):
        refusal(sign_in(browser, f"name{number}"), 401)

    refusal(sign_in(browser), 429)


@pytest.mark.parametrize(
    "origin", ["https://evil.test", "http://testserver:81", "null", "http://["]
)
def test_another_sites_page_cannot_write_with_the_cookie(browser, origin):
    sign_in(browser)
    incident = {"name": "x", "lat": 0, "lon": 0}

    forged = browser.post("/incidents", json=incident, headers={"Origin": origin})

    assert "Origin" in refusal(forged, 403)
    succeeded(browser.post("/incidents", json=incident, headers={"Origin": browser.origin}), 201)


def test_changing_ones_password_needs_the_old_one_and_ends_other_sign_ins(caller, browser):
    elsewhere = caller()
    sign_in(browser), sign_in(elsewhere)
    change = {"current": PASSWORD, "password": "another long phrase"}

    refusal(browser.put("/session/password", json=change | {"current": "guess"}), 401)
    succeeded(browser.put("/session/password", json=change))

    succeeded(browser.get("/session"))
    refusal(elsewhere.get("/session"), 401)
    succeeded(sign_in(elsewhere, password=change["password"]), 201)


def test_the_first_administrators_link_works_once(caller):
    browser, code = caller(), first_admin.code()
    body = {"code": code, "username": "root", "password": PASSWORD}

    assert succeeded(browser.get("/setup")) == {"is_needed": True}
    assert "code" in refusal(browser.post("/setup", json=body | {"code": "guess"}), 403)
    assert "password" in refusal(browser.post("/setup", json=body | {"password": "short"}), 400)
    assert succeeded(browser.post("/setup", json=body), 201)["role"] == "admin"

    succeeded(browser.get("/accounts"))
    refusal(caller().post("/setup", json=body | {"username": "second"}), 403)
    assert succeeded(caller().get("/setup")) == {"is_needed": False}


@pytest.mark.parametrize(
    ("verdict", "status"),
    [
        (lambda: Attempt.objects.update(is_open=False), 429),
        (lambda: Attempt.objects.all().delete(), 201),
    ],
    ids=["wrong", "right"],
)
def test_a_sign_in_waits_for_open_ones_and_is_refused_only_if_they_prove_wrong(
    browser, monkeypatch, verdict, status
):
    for _ in range(throttle.PER_TARGET):
        refusal(sign_in(browser, password="guess"), 401)
    Attempt.objects.update(is_open=True)
    waits = []
    judge = SimpleNamespace(sleep=lambda _: waits.append(verdict()))
    monkeypatch.setattr(throttle, "time", judge)

    assert sign_in(browser).status_code == status
    assert len(waits) == 1
