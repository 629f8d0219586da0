import threading
from datetime import datetime, timedelta

import pytest
from django.core.exceptions import ImproperlyConfigured
from django.utils import timezone

from alerts import models
from alerts.cars import calls
from alerts.cars.reporting import report_plain
from larrey import environment
from tests.cars import Car
from tests.clients import refusal, succeeded
from tests.servers import eventually
from tests.webhooks import SECRET, Receiver
from webapi.webhooks import Webhook


@pytest.fixture
def dialler(settings, monkeypatch):
    # Its thread cannot see the test's transaction.
    monkeypatch.setattr(calls.writer, "submit", lambda job: None)
    with Receiver() as receiver:
        settings.DIALLER = Webhook.of(receiver.url, SECRET)
        yield receiver
        eventually(lambda: all(thread.name != "dialler" for thread in threading.enumerate()))


class Crash:
    def __init__(self, admin, dialler, anyone):
        self.car, self.anyone = Car(admin), anyone
        report_plain(self.car.msd())
        [self.alert] = self.car.alerts()
        calls.dial()
        [request] = eventually(lambda: dialler.about(self.alert.id), "the dialler's request")
        self.token = request.body["data"]["report_token"]

    def report(self, outcome, token=None):
        headers = {"Authorization": f"Bearer {token or self.token}"}
        path = f"{self.alert.path}/call-back"
        return self.anyone.post(path, json={"outcome": outcome}, headers=headers)

    def state_after(self, outcome):
        succeeded(self.report(outcome))
        return self.alert.info()["state"]


@pytest.fixture
def crash(admin, dialler, caller):
    return Crash(admin, dialler, caller())


@pytest.mark.parametrize(
    ("outcome", "state"),
    [("confirmed", "open"), ("no_answer", "open"), ("false_alarm", "cancelled")],
)
def test_the_diallers_report_settles_the_alert_and_may_be_repeated(crash, outcome, state):
    assert [crash.state_after(outcome) for _ in range(2)] == [state, state]
    info = crash.alert.info()
    assert (info["dialler"], info["acknowledged_by"]) == (outcome, None)


def test_its_token_is_for_one_alert_one_answer_and_a_while(admin, dialler, crash):
    other = Crash(admin, dialler, crash.anyone)
    for token in (other.token, admin.token):
        assert "report_token" in refusal(crash.report("false_alarm", token), 401)
    bearer = {"Authorization": f"Bearer {crash.token}"}
    assert crash.anyone.get(crash.alert.path, headers=bearer).status_code == 401

    crash.state_after("confirmed")
    assert "confirmed" in refusal(crash.report("false_alarm"), 409)

    models.Call.objects.update(asked_at=timezone.now() - timedelta(hours=1))
    assert "expired" in refusal(other.report("false_alarm"), 401)


def test_the_dialler_does_not_overrule_an_officer(crash):
    crash.alert.change(hold=True)
    assert crash.state_after("no_answer") == "unconfirmed"

    crash.alert.change(state="open")
    assert crash.state_after("false_alarm") == "open"
    assert crash.alert.info()["acknowledged_by"] is None


@pytest.mark.parametrize(("outcome", "state"), [("no_answer", "cancelled"), ("confirmed", "open")])
def test_a_person_who_asks_for_help_outweighs_their_cars_cancellation(crash, outcome, state):
    report_plain(crash.car.msd(cancel=True))

    assert crash.state_after(outcome) == state


def test_nobody_is_rung_for_an_exercise_a_test_or_a_cancellation(admin, dialler):
    report_plain(Car(admin, exercise=True).msd())
    for fields in ({"test": True}, {"cancel": True}, {"callback_number": ""}):
        report_plain(Car(admin).msd(**fields))

    assert not models.Call.objects.exists()


def test_an_operator_holds_the_timer_but_not_for_ever(admin, settings):
    car = Car(admin)
    report_plain(car.msd())
    [alert] = car.alerts()

    def deadline(info):
        return datetime.fromisoformat(info["confirm_at"])

    held = alert.change(hold=True)
    assert deadline(held) > deadline(alert.made)
    assert held["held_by"] == "admin"

    long_ago = timezone.now() - timedelta(seconds=settings.CALLBACK_S + 179)
    models.Alert.objects.update(received_at=long_ago, confirm_at=long_ago)
    latest = long_ago + timedelta(seconds=settings.CALLBACK_S + 180)
    assert deadline(alert.change(hold=True)) == latest

    alert.change(state="open")
    assert "no call-back" in refusal(admin.patch(alert.path, json={"hold": True}), 409)


@pytest.mark.parametrize(
    ("url", "secret", "cause"),
    [
        ("", SECRET, "the address"),
        ("ftp://127.0.0.1/", SECRET, "the address"),
        ("http://127.0.0.1:port/", SECRET, "the address"),
        ("http://[fe80::1]/", SECRET, "link-local"),
        ("http://127.0.0.1/", "", "the secret"),
        ("http://127.0.0.1/", "whsec_c2hvcnQ=", "the secret"),
    ],
)
def test_a_dialler_that_is_set_up_wrongly_is_named_at_the_start(monkeypatch, url, secret, cause):
    monkeypatch.setenv("LARREY_DIALLER_URL", url)
    monkeypatch.setenv("LARREY_DIALLER_SECRET", secret)

    with pytest.raises(ImproperlyConfigured, match=f"LARREY_DIALLER_URL.*{cause}"):
        environment.webhook("LARREY_DIALLER")


def test_the_signature_is_that_of_the_standards_own_example():
    hook = Webhook.of("http://127.0.0.1/", "whsec_MfKQ9r8GKYqrTwjUPD8ILPZIo2LaLaSw")

    headers = hook.headers("msg_p5jXN8AQM9LWM0D4loKWxJek", b'{"test": 2432232314}', 1614265330)

    assert headers["webhook-signature"] == "v1,g0hM9SsE+OTPJTGt/tmIKtSyZlE3uFJELVlNIOLJ1OE="
