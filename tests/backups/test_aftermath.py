"""A server that is restored from an older backup, and the world that has moved on."""

import re
import uuid
from datetime import UTC, datetime, timedelta

import pytest
from aiocoap import Code, Message, error
from aiocoap.message import Direction
from django.core.management import CommandError

from alerts.cars import codec, oscore, unsealing
from tags import actions as printing
from tags.shapes import PrintOrder
from tests.backups.conftest import command
from tests.cars import Car
from tests.clients import moment, refusal, succeeded, triaged
from tests.fleets import SCENE, Hospital, Mission, Vehicle, step, whereabouts
from tests.tags.test_wearables import Transmitter
from webapi.errors import Conflict


def printed(**order):
    return printing.take_ids(PrintOrder(count=100, **order), "test").tag_ids()


def test_no_printed_id_is_issued_twice_however_often_a_backup_is_restored(laptops, incident):
    ids = printed(prefix="GREKB")
    laptops.back_up()
    ids += printed() + printed(prefix="DEBSF")

    for _ in range(2):
        laptops.restore()
        for prefix in ("GREKB", "DEBSF"):
            with pytest.raises(Conflict, match=f"cannot know which {prefix} tags were printed"):
                printed(prefix=prefix)
        ids += printed() + printed()
    incident.store(triaged("red", "GREKB000150"))
    with pytest.raises(Conflict, match="GREKB000150 is already on a victim"):
        printed(prefix="GREKB", first=101)
    ids += printed(prefix="GREKB", first=5001) + printed()

    assert ids[-1] == "GREKB005200"
    assert len(ids) == len(set(ids))


def test_the_command_lists_what_it_brought_back_and_each_can_be_revoked(
    laptops, admin, caller, incident
):
    former = caller("mec", "former")
    code, vehicle, hospital, car = incident.join_code(), Vehicle(admin), Hospital(admin), Car(admin)
    station_code = hospital.code()
    hook = {"name": "Registry", "url": "https://127.0.0.1:1/hook", "identities": True}
    succeeded(admin.post("/webhooks", json=hook), 201)
    epoch = incident.summary()["epoch"]
    laptops.back_up()

    report = laptops.restore()

    assert incident.summary()["epoch"] != epoch
    assert re.search(f"(?s)WARNING.*anonymised.*{incident.id}  Bus crash, open", report)
    for secret in (code, station_code, former.token, vehicle.made["tracker_id"]):
        assert secret not in report
    listed = re.findall(r"^  (([a-z-]+):\S+) +(.*)", report, re.M)
    kinds = "account account token token join-code join-code tracker system webhook"
    assert [kind for _, kind, _ in listed] == kinds.split()
    for handles, message in (([listed[-1][0], "token:0"], "not a valid"), ([listed[0][0]], "last")):
        with pytest.raises(CommandError, match=message):
            command("revoke", *handles)
    command("revoke", *(handle for handle, _, said in listed if "admin" not in said))
    assert len(command("revoke").splitlines()) == 3  # And a tracker id that nobody knows.
    refusal(former.get("/incidents"), 401)
    refusal(caller().post("/join", json={"code": code, "call_sign": "Late"}), 403)
    refusal(
        admin.get("http://testserver/track", params={"id": vehicle.made["tracker_id"]} | SCENE), 404
    )
    assert car.id not in admin.get("/systems").text


def test_a_press_over_a_lost_light_overrules_no_later_triage(laptops, admin, caller, incident):
    tag = Transmitter(admin, caller("gateway"))
    tag.report(tag.state())
    succeeded(admin.post(f"/tags/{tag.id}/incident", json={"incident_id": incident.id}))
    tag.report(tag.state(bound=True))
    laptops.back_up()
    incident.store(triaged("yellow", tag.id))
    lost = tag.command()

    laptops.restore()
    incident.store(triaged("red", tag.id))
    assert tag.command().category == "red"
    tag.report(tag.press(1, "green", over=lost.serial))

    victim = incident.victim(tag.id)
    assert (victim["category"], victim["conflict"]) == ("red", True)


def test_a_reset_that_was_waiting_in_the_backup_is_called_off(laptops, admin, caller):
    tag = Transmitter(admin, caller("gateway"))
    tag.report(tag.state())
    succeeded(admin.post(f"/tags/{tag.id}/reset"))
    assert tag.command()
    laptops.back_up()

    laptops.restore()

    assert tag.command() is None


def test_a_cars_request_passes_no_second_time_and_no_nonce_serves_twice(
    laptops, admin, monkeypatch
):
    monkeypatch.setattr(oscore, "_YEAR_2020", 2**40)  # The laptops' clocks are dead.
    car = Car(admin)
    car.crashed_at -= timedelta(minutes=1)
    credentials = car.credentials()
    own = oscore.Context(credentials, iter(range(1, 99)).__next__, is_server=False)
    nonces = []

    def sealed(msd=None, **options):
        message = Message(code=Code.POST, payload=codec.encode(msd or car.msd()), **options)
        message.direction = Direction.OUTGOING
        return own.protect(message)

    def received(message):
        message.mtype, message.mid = 0, 1
        return Message.decode(message.encode())

    def answer_to(request):
        try:
            opened = unsealing.unseal(received(request[0]), credentials.sender_id)
            answer = opened.seal(Message(code=Code.CREATED))
        except unsealing.Challenge as challenge:
            answer = challenge.to_message()
        nonces.append(answer.opt.oscore)
        return own.unprotect(received(answer), request[1])[0]

    laptops.back_up()
    recorded = sealed()
    assert answer_to(recorded).code == Code.CREATED

    laptops.restore()
    challenge = answer_to(recorded)
    assert challenge.code == answer_to(recorded).code == Code.UNAUTHORIZED
    assert answer_to(sealed(echo=challenge.opt.echo)).code == Code.CREATED
    with pytest.raises(error.Unauthorized, match="Replay"):
        answer_to(recorded)

    laptops.restore()
    new_crash = car.msd(time=datetime.now(UTC) + timedelta(seconds=2))
    assert answer_to(sealed(new_crash)).code == Code.CREATED
    with pytest.raises(error.Unauthorized, match="Replay"):
        answer_to(recorded)
    assert len(nonces) == len(set(nonces))


def test_only_a_restored_server_takes_the_steps_of_a_mission_that_it_lacks(
    laptops, admin, incident
):
    incident.store(triaged("red"))
    hospital, vehicle = Hospital(admin), Vehicle(admin)
    named = {"incident_id": incident.id}
    [result] = vehicle.send(step(str(uuid.uuid4()), "loaded", "A1") | named)
    assert result["status"] == "rejected"
    laptops.back_up()
    mission = Mission(incident, "A1", to=hospital, by=vehicle)
    steps = [mission.step(kind, "A1", to=hospital) | named for kind in ("loaded", "departed")]
    vehicle.do(*steps)

    laptops.restore()
    vehicle.do(*steps)

    assert whereabouts(incident) == ("transport", vehicle.id, hospital.id)
    vehicle.do(mission.step("handed_over", "A1", to=hospital) | named)
    assert whereabouts(incident) == ("hospital", None, hospital.id)


def test_an_admission_sent_again_overrules_nothing_later_and_can_be_undone(
    laptops, admin, incident
):
    incident.store(triaged("red"))
    first, second = Hospital(admin), Hospital(admin, "Mercy")
    laptops.back_up()
    admission = {"id": str(uuid.uuid4()), "at": moment()}
    succeeded(first.admit("A1", **admission), 201)
    succeeded(second.admit("A1"), 201)
    held_by_tablets = [entry for entry in incident.journal() if entry["kind"] == "moved"]

    laptops.restore()
    incident.store(*held_by_tablets)
    succeeded(first.admit("A1", **admission), 201)

    assert whereabouts(incident) == ("hospital", None, second.id)
    succeeded(admin.delete(f"{first.path}/admissions/{admission['id']}"))
    retracted = [e["data"]["event"] for e in incident.journal() if e["kind"] == "retracted"]
    assert retracted == [held_by_tablets[0]["id"]]
