import uuid
from base64 import b64encode
from dataclasses import replace
from datetime import timedelta

import pytest
from django.utils import timezone

from alerts import models
from alerts.parcels import relay
from incidents import anonymising
from isan_client import BadEnvelope, BadKey, File, Listener, Pins, Provider, Refused, envelope
from isan_client.files import MOST_BYTES
from tests.alerts.parcels.keyed import REPORT, Keyed
from tests.alerts.test_workflow import let_time_run_out
from tests.clients import refusal, succeeded
from tests.fleets import north
from tests.systems import System, isan_of


def refused(status, call, *args, **more):
    with pytest.raises(Refused) as caught:
        call(*args, **more)
    assert caught.value.status == status, caught.value
    return str(caught.value)


def ask(system, alert, kind="ecg", id=None):
    return system.api.ask(id or uuid.uuid4(), alert.made["isan"], kind)


def provider(car, alert, **files):
    return Provider(
        car.exchange, car.api.raise_alert(models.Alert.objects.get(id=alert.id).isan), **files
    )


def test_a_parcel_sent_again_arrives_once_even_after_it_was_collected(car, control, alert):
    label, sealed = car.sealed(alert, control.party)
    for _ in range(2):
        car.api.send(label, sealed)
    assert control.received() == [REPORT]

    for _ in range(2):
        control.api.discard(label.id)
    car.api.send(label, sealed)

    assert control.received() == []
    assert not models.Envelope.objects.exists()
    assert refused(409, car.send, alert, control.party, id=label.id, kind="ecg").startswith("id: ")


def test_the_largest_file_passes_and_a_larger_is_refused(car, control, alert):
    largest = File("n" * 255, bytes(MOST_BYTES))
    label, sealed = car.sealed(alert, control.party, largest)

    assert "8 MiB" in refused(413, car.api.send, label, sealed + b"!")
    car.api.send(label, sealed)
    assert control.received() == [largest]


@pytest.mark.parametrize("how", ["offered", "declined", "expired", "withdrawn", "stranger"])
def test_a_system_that_has_not_accepted_gets_nothing_and_may_not_ask(admin, car, control, how):
    alert = car.alert()
    other = Keyed(admin, "curing", "Elsewhere") if how == "stranger" else control
    if how == "declined":
        control.answer(False)
    elif how == "expired":
        let_time_run_out()
    elif how == "withdrawn":
        car.api.cancel(alert.id)

    assert car.api.parties(alert.id).parties == []
    assert refused(403, car.send, alert, other.party).startswith("recipient_id: ")
    unknown = isan_of("nobody")
    assert refused(403, ask, other, alert) == refused(403, other.api.ask, alert.id, unknown, "ecg")


@pytest.mark.parametrize("how", ["gives it back", "is cancelled"])
def test_a_party_that_leaves_loses_what_waited(car, control, alert, how):
    parcel = car.send(alert, control.party)
    ask(control, alert)

    control.answer(False) if how == "gives it back" else car.api.cancel(alert.id)

    assert control.api.parcels() == car.api.requests() == []
    refused(404, control.api.envelope, parcel.id)


def test_a_blocked_system_is_no_party(admin, car, control, alert):
    succeeded(admin.patch(control.path, json={"blocked": True}))

    refused(403, car.send, alert, control.party)


def test_only_its_own_system_sends_and_only_the_recipient_fetches(admin, car, control, alert):
    other = Keyed(admin, name="Another car")
    parcel = car.send(alert, control.party)

    assert refused(403, other.send, alert, control.party).startswith("isan: ")
    refused(404, other.api.parties, alert.id)
    for outsider in (other, car):
        refused(404, outsider.api.envelope, parcel.id)
        outsider.api.discard(parcel.id)
    refusal(admin.get(f"/alert-files/{parcel.id}"), 404)
    assert control.received() == [REPORT]


def test_a_further_report_of_the_event_has_the_parties_of_the_first(car, control, alert):
    again = car.alert(seconds=5)

    car.send(again, control.party)

    assert again.offers() == []
    assert control.received() == [REPORT]


def test_the_server_refuses_what_is_altered_or_mislabelled(car, control, alert):
    label, sealed = car.sealed(alert, control.party)
    flipped = sealed[:40] + bytes([sealed[40] ^ 1]) + sealed[41:]

    for wrong in (
        (label, flipped),
        (label, sealed[:50]),
        (replace(label, kind="ecg"), sealed),
        (replace(label, recipient_id=envelope.SERVER_ID), sealed),
    ):
        assert refused(400, car.api.send, *wrong).startswith("envelope: ")
    assert refused(400, car.send, alert, control.party, None).startswith("request_id: ")
    invented = {"request_id": uuid.uuid4()}
    assert refused(400, car.send, alert, control.party, **invented).startswith("request_id: ")


@pytest.mark.parametrize("field", ["alert", "kind", "recipient", "content"])
def test_the_recipient_notices_what_the_platform_changes(
    admin, car, control, alert, field, tmp_path
):
    car.send(alert, control.party)
    recipient = control
    if field == "content":
        held = models.Envelope.objects.get()
        models.Envelope.objects.update(content=held.content[:-70] + held.content[-69:])
    elif field == "kind":
        models.Parcel.objects.update(kind="ecg")
    elif field == "alert":
        models.Parcel.objects.update(alert=car.alert(north(9000)).id)
        control.answer(True)
    else:
        recipient = Keyed(admin, "curing", "Clinic")
        models.Offer.objects.update(system=recipient.id)
        models.Parcel.objects.update(recipient=recipient.id)
    [parcel] = recipient.api.parcels()

    with pytest.raises(BadEnvelope, match="altered, or was sealed for another"):
        Listener(recipient.exchange, tmp_path).collect(parcel)

    assert list(tmp_path.iterdir()) == recipient.api.parcels() == []


def test_keys_that_change_are_not_believed_on_either_side(car, control, alert):
    isan = alert.made["isan"]
    car.exchange.send(isan, control.party, "ecg", REPORT)
    assert control.received() == [REPORT]
    known_to_car = car.exchange.pins

    car.rekey()
    car.send(alert, control.party)
    with pytest.raises(BadKey, match="The keys of Car have changed"):
        control.received()

    control.rekey()
    car.exchange.pins = known_to_car
    assert control.received() == []
    with pytest.raises(BadKey, match="The keys of Control have changed"):
        car.exchange.send(isan, control.party, "ecg", REPORT)


def test_one_that_takes_over_gets_the_push_too_and_a_restart_sends_nothing_twice(
    admin, car, control, alert, tmp_path
):
    (report := tmp_path / REPORT.name).write_bytes(REPORT.content)
    files = {"pushed": [("floor_plan", tmp_path / "missing"), ("accident_report", report)]}
    running = provider(car, alert, **files)
    running.round()
    assert control.received() == [REPORT]

    second = Keyed(admin, "responding", "Second").listen()
    control.answer(False)
    second.answer(True)
    running.round()
    assert second.received() == [REPORT]
    provider(car, alert, **files).round()

    assert second.received() == [REPORT]
    assert all("Cannot read" in fault for fault in running.faults.values())


def test_an_untrusted_party_gets_no_answer(car, control, alert, tmp_path):
    (ecg := tmp_path / "ecg.csv").write_bytes(b"1,2")
    car.exchange.pins = Pins(only=["0" * 64])
    ask(control, alert)

    (running := provider(car, alert, on_request=[("ecg", ecg)])).round()

    assert control.received() == []
    assert "not among the trusted" in str(running.faults)


def test_requests_and_parcels_are_limited_but_retries_are_not(car, control, alert, monkeypatch):
    monkeypatch.setattr(relay, "MOST_REQUESTS", 1)
    monkeypatch.setattr(relay, "MOST_PARCELS", 2)
    monkeypatch.setattr(relay, "MOST_HELD_BYTES", 300)
    asked, first = ask(control, alert), car.send(alert, control.party)

    assert ask(control, alert, id=asked.id) == asked
    refused(409, ask, control, alert, "floor_plan", asked.id)
    refused(409, ask, control, alert)
    refused(413, car.send, alert, control.party)
    control.api.discard(first.id)
    car.send(alert, control.party)
    refused(409, car.send, alert, control.party)
    car.send(alert, control.party, id=first.id)


def test_it_is_all_gone_after_three_days(car, control, alert):
    ask(control, alert), car.send(alert, control.party), car.copy(alert)

    for hours, left in ((71, 2), (73, 0)):
        then = timezone.now() - timedelta(hours=hours)
        models.Parcel.objects.update(sent_at=then)
        models.DataRequest.objects.update(asked_at=then)
        relay.expire()
        assert models.Envelope.objects.count() == left
    assert not models.DataRequest.objects.exists()


def test_anonymising_takes_it_all_and_a_resend_does_not_bring_it_back(admin, car, control, alert):
    ask(control, alert), car.send(alert, control.party), car.copy(alert)
    incident = alert.made["incident_id"]
    succeeded(admin.patch(f"/incidents/{incident}", json={"closed": True}))

    anonymising.anonymise(uuid.UUID(incident))

    assert "anonymised" in refused(409, car.copy, alert)
    assert "anonymised" in refused(409, ask, control, alert)
    for model in (models.Parcel, models.Envelope, models.DataRequest):
        assert not model.objects.exists()


@pytest.mark.parametrize("key", ["", "not base 64!", "ü", "AAAA", b64encode(bytes(32)).decode()])
def test_a_useless_key_is_refused_by_name(car, key):
    keys = car.keys.public.as_base64() | {"encryption_key": key}

    assert refusal(car.client.put("/system/keys", json=keys), 400).startswith("encryption_key: ")


def test_a_party_with_no_keys_is_listed_and_told_so(admin, car):
    keyless = System(admin, "responding", "Control").listen()
    alert = car.alert()
    keyless.answer(True)
    request = {"id": str(uuid.uuid4()), "isan": alert.made["isan"], "kind": "ecg"}

    assert [party.keys for party in car.api.parties(alert.id).parties] == [None]
    assert "no keys" in refusal(keyless.client.post("/system/requests", json=request), 409)
