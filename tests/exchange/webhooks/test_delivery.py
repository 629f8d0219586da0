import uuid
from datetime import datetime, timedelta

import pytest
from django.utils import timezone

from exchange.models import Subscription
from exchange.webhooks import actions, courier, messages, turns
from incidents import anonymising
from incidents.models import Incident
from tests.clients import event, refusal, succeeded, triaged
from tests.exchange.webhooks.hooks import Hook, told
from webapi import posting


def mark(incident, **change):
    succeeded(incident.client.patch(incident.path, json=change))


def test_a_journal_arrives_signed_in_order_without_gaps_and_is_logged(admin, incident, receiver):
    tags = [f"T{number:03}" for number in range(150)]
    incident.store(first := triaged("green", "T000"), *(triaged("green", tag) for tag in tags[1:]))
    hook = Hook(admin, receiver)
    incident.store(triaged("red", "T000", over=[first]))
    assert hook.state["behind"] == incident.summary()["seq"]

    one, two = hook.turn()

    assert one.is_signed
    assert one.id != two.id
    spans = [(request.body["data"]["after"], request.body["data"]["seq"]) for request in (one, two)]
    assert spans == [(0, 100), (100, incident.summary()["seq"])]
    assert told([one])[0] == ("T000", "green")
    assert dict(told([one, two])) == dict.fromkeys(tags, "green") | {"T000": "red"}
    assert (hook.state["behind"], hook.turn()) == (0, [])
    [line] = succeeded(admin.get(f"{incident.path}/access-log"))["lines"]
    assert (line["action"], line["person"], line["device"]) == ("webhook", "St Anne", hook.id)


@pytest.mark.parametrize("format", ["json", "tep", "fhir"])
def test_a_retry_is_the_same_message_whatever_came_since(admin, incident, receiver, format):
    hook = Hook(admin, receiver, format=format)
    incident.store(triaged("red"))
    receiver.answers = [500]
    [refused] = hook.turn()
    incident.store(event("described", name="Anna"))

    again, news = hook.retry()

    assert (again.id, again.content) == (refused.id, refused.content)
    assert news.id != again.id
    assert b"Anna" in news.content
    assert hook.state["failures"] == 0


def test_each_failure_doubles_the_wait_up_to_a_minute(admin, incident, receiver):
    hook = Hook(admin, receiver)
    receiver.answers, waits = [503] * 8, []
    for _ in range(8):
        hook.retry()
        due, failed = (
            datetime.fromisoformat(hook.state[k]) for k in ("next_try_at", "last_error_at")
        )
        waits.append((due - failed).total_seconds())

    assert waits == [1, 2, 4, 8, 16, 32, 60, 60]
    assert (hook.turn(), hook.state["last_error"]) == ([], "It answered 503.")


def test_tep_goes_on_with_the_victim_that_was_refused(admin, incident, receiver):
    hook = Hook(admin, receiver, format="tep")
    incident.store(*(triaged("red", tag) for tag in "ABC"))
    receiver.answers = [204, 500]

    sent = hook.turn() + hook.retry()

    exported = [admin.get(f"{incident.path}/victims/{tag}/tep.xml").content for tag in "ABBC"]
    assert [request.content for request in sent] == exported
    assert len({request.id for request in sent}) == 3


@pytest.mark.parametrize("format", ["json", "tep", "fhir"])
def test_identities_can_be_left_out(admin, incident, receiver, format):
    hook = Hook(admin, receiver, format=format, identities=False)
    incident.store(event("described", surname="Müller"), event("noted", text="Wife of Müller"))

    [request] = hook.turn()

    assert b"A1" in request.content
    assert "Müller" not in request.content.decode()


def test_a_webhook_gets_only_the_incidents_that_it_follows(admin, incident, receiver):
    drill, over, other = (
        admin.open_incident(exercise=True),
        admin.open_incident(),
        admin.open_incident(),
    )
    mark(over, closed=True)
    real, for_drills = Hook(admin, receiver), Hook(admin, receiver, exercise=True)
    single = Hook(admin, receiver, incident_id=incident.id)
    for tag, where in {"REAL": incident, "DRILL": drill, "OVER": over, "OTHER": other}.items():
        where.store(triaged("red", tag))

    heard = [set(dict(told(hook.turn()))) for hook in (real, for_drills, single)]
    assert heard == [{"REAL", "OTHER"}, {"DRILL"}, {"REAL"}]

    mark(incident, exercise=True)
    incident.store(triaged("red", "ACTOR"))
    assert real.turn() == single.turn() == []
    mixed = {"name": "Mixed", "url": receiver.url, "incident_id": drill.id}
    assert "is an exercise" in refusal(admin.post("/webhooks", json=mixed), 400)


def test_a_refused_incident_does_not_hold_up_the_next(admin, incident, receiver):
    hook = Hook(admin, receiver)
    admin.open_incident().store(triaged("red", "NEXT"))
    receiver.answers = [400, 204, 400]

    assert told(hook.turn() + hook.retry()) == [("NEXT", "red")]


@pytest.mark.parametrize(("format", "rest"), [("json", b"LATER"), ("tep", b"SECOND")])
def test_an_administrator_skips_a_refused_message_but_none_in_an_outage(
    admin, incident, receiver, format, rest
):
    hook = Hook(admin, receiver, format=format)
    incident.store(triaged("red", "FIRST"), triaged("red", "SECOND"))
    receiver.answers = [503, 422]
    hook.turn()
    assert admin.post(f"{hook.path}/skip").status_code == 409
    hook.retry()
    incident.store(triaged("red", "LATER"))

    assert (hook.state["refused"], admin.post(f"{hook.path}/skip").status_code) == (1, 200)

    sent = b"".join(request.content for request in hook.turn())
    assert (rest in sent, b"FIRST" in sent) == (True, False)
    assert (hook.state["behind"], hook.state["refused"]) == (0, 0)


def test_a_new_epoch_sends_the_journal_again_under_new_ids(admin, incident, receiver):
    hook = Hook(admin, receiver)
    incident.store(triaged("red"))
    [before] = hook.turn()

    Incident.objects.update(epoch=uuid.uuid4())

    [after] = hook.turn()
    assert (told([after]), after.body["data"]["after"]) == ([("A1", "red")], 0)
    assert after.id != before.id


def test_after_anonymising_nothing_is_repeated_and_no_name_goes_out(admin, incident, receiver):
    hook = Hook(admin, receiver)
    incident.store(triaged("green", "SENT"))
    hook.turn()
    incident.store(triaged("red"), event("described", name="Anna"))
    receiver.answers = [500]
    [refused] = hook.turn()
    mark(incident, closed=True)
    anonymising.anonymise(incident.id)

    [request] = hook.retry()

    assert (told([request]), hook.turn()) == ([("A1", "red")], [])
    assert request.id != refused.id
    assert request.body["data"]["incident"]["anonymised_at"]
    assert b"Anna" not in request.content


@pytest.mark.parametrize("change", ["pause", "remove", "exercise", "claim"])
def test_a_change_stops_a_turn_before_its_next_message(
    admin, incident, receiver, monkeypatch, change
):
    hook, post = Hook(admin, receiver, format="tep"), posting.post
    incident.store(triaged("red", "A"), triaged("red", "B"))
    meanwhile = {
        "pause": hook.pause,
        "remove": lambda: admin.delete(hook.path),
        "exercise": lambda: mark(incident, exercise=True),
        "claim": lambda: Subscription.objects.update(claim=uuid.uuid4()),
    }[change]
    monkeypatch.setattr(posting, "post", lambda *request: (post(*request), meanwhile()))

    assert len(hook.turn()) == 1


def test_another_servers_claim_holds_until_it_lapses_or_the_clock_is_put_back(
    admin, incident, receiver
):
    hook = Hook(admin, receiver)
    lease = turns.LEASE.length
    for left, sent in ((lease, 0), (-lease, 1), (timedelta(hours=3), 1)):
        incident.store(triaged("red"))
        Subscription.objects.update(claim=uuid.uuid4(), claimed_until=timezone.now() + left)
        assert len(hook.turn()) == sent


def test_a_paused_webhook_catches_up_under_its_new_secret(admin, incident, receiver):
    hook = Hook(admin, receiver)
    hook.pause()
    incident.store(triaged("red"))
    assert hook.turn() == []
    old_key = receiver.key
    receiver.trust(succeeded(admin.post(f"{hook.path}/secret"), 201)["secret"])
    hook.pause(False)

    [request] = hook.turn()

    assert request.is_signed
    assert receiver.key != old_key
    assert "secret" not in hook.state


def test_a_fault_of_our_own_shows_and_loses_nothing(admin, incident, receiver, monkeypatch):
    hook = Hook(admin, receiver)
    incident.store(triaged("red"))
    with monkeypatch.context() as broken:
        broken.delattr(messages, "to_json")
        hook.turn()

    assert "could not make the message" in hook.state["last_error"]
    assert told(hook.retry()) == [("A1", "red")]


def test_a_faulty_webhook_names_its_field(admin, receiver, monkeypatch):
    def add(**faulty):
        return admin.post("/webhooks", json={"name": "St Anne", "url": receiver.url} | faulty)

    for field, value in (
        ("url", "no address"),
        ("url", receiver.url + "a" * 2000),
        ("format", "csv"),
    ):
        assert field in refusal(add(**{field: value}), 400)
    assert "no incident" in refusal(add(incident_id=str(uuid.uuid4())), 404)
    monkeypatch.setattr(actions, "MOST_WEBHOOKS", 0)
    assert "Remove one first" in refusal(add(), 409)


def test_with_no_webhooks_the_timer_makes_one_query(incident, django_assert_num_queries):
    with django_assert_num_queries(1):
        courier.start_turns()
