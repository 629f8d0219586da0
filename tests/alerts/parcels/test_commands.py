"""The platform paper's two flows, with the real commands and a real server over TLS."""

import os
import re
import stat
import sys
from base64 import b64encode
from contextlib import contextmanager

import pytest
from django.core.management import CommandError, call_command

from isan_client import Client
from tests.alerts.parcels.keyed import SECRET
from tests.clients import admin_of, succeeded
from tests.fleets import SCENE, north
from tests.servers import PATIENCE_SECONDS, Server, eventually
from tests.systems import System, isan_of
from tests.tags.test_gateway_command import python

FIRST_ECG, SECOND_ECG = b"lead II, first strip: 0.12 0.97", b"lead II, second strip: 0.14 1.02"


@pytest.fixture(scope="module")
def platform(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("platform"), tls=True) as server, admin_of(server) as admin:
        yield server, admin
    assert "Traceback" not in server.output


def options(server):
    return ["--server", server.url, "--ca", str(server.authority_file)]


@contextmanager
def larrey_alert(server, system, folder, *args):
    """The process, and a way to wait for a line of its output."""
    folder.mkdir(exist_ok=True)
    log = folder / "output"
    env = os.environ | {"LARREY_DATA": str(folder), "LARREY_SYSTEM_TOKEN": system.made["token"]}
    del env["DJANGO_SETTINGS_MODULE"]

    def says(pattern):
        def found():
            ended = process.poll() is not None
            match = re.search(pattern, log.read_text())
            assert match or not ended, log.read_text()
            return match

        return eventually(found, pattern)

    with python("-m", "larrey", "alert", *args, *options(server), log=log, env=env) as process:
        yield process, says


def spellings(secret):
    """As it is, and inside base 64 at each alignment."""
    return [secret, *(b64encode(secret[start:])[:-4] for start in range(3))]


def test_a_report_is_pushed_and_an_ecg_asked_for_and_the_platform_sees_neither(
    platform, tmp_path, monkeypatch
):
    server, admin = platform
    home = System(admin, name="Home", identifier="e4:b9:7a:6a:fb:50")
    control = System(admin, "responding", "Control")
    clinic = System(admin, "curing", "Clinic", capacity={"red": 2}, **north(900)).listen()
    (report := tmp_path / "Mustermann.json").write_bytes(SECRET)
    (ecg := tmp_path / "strip.csv").write_bytes(FIRST_ECG)
    inbox, ward = tmp_path / "control" / "in", tmp_path / "ward"
    listen = ["listen", "--accept", "--ask", "floor_plan", "--into", inbox]
    send = ["send", "--at", SCENE["lat"], SCENE["lon"], "--type", "fall"]
    send += ["--push", f"accident_report={report}", "--on-request", f"ecg={ecg}"]
    monkeypatch.setenv("LARREY_SYSTEM_TOKEN", clinic.made["token"])

    with larrey_alert(server, control, tmp_path / "control", *listen) as (listener, heard):
        heard("Listening")
        with larrey_alert(server, home, tmp_path / "home", *send) as (sender, said):
            isan, fingerprint = said("is open: (.+)\n")[1], said("fingerprint (.+)\n")[1]
            eventually(clinic.offers)
            succeeded(clinic.answer(True))
            heard("Got accident_report .* from Home")
            heard("Got floor_plan .* it has none")
            assert [file.read_bytes() for file in inbox.iterdir()] == [SECRET]

            for strip in (FIRST_ECG, SECOND_ECG):
                ecg.write_bytes(strip)
                where = ["--into", str(ward), "--trust", fingerprint]
                call_command("alert", "ask", isan, "ecg", *where, *options(server))
            assert {file.read_bytes() for file in ward.iterdir()} == {FIRST_ECG, SECOND_ECG}

            # The clinic accepted later, and has not collected the report that it was pushed.
            said("Sent accident_report to Clinic")
            waiting = clinic.client.get("/system/parcels")
            [parcel] = waiting.json()["parcels"]
            sealed = clinic.client.get(f"/system/parcels/{parcel['id']}").content
            for process in (sender, listener):
                process.terminate()
                assert process.wait(PATIENCE_SECONDS) == 0

    stored = b"".join(f.read_bytes() for f in server.data_folder.rglob("*") if f.is_file())
    stored += server.stored()
    answered = [admin.get(path).content for path in ("/alerts", "/systems", "/alert-files")]
    visible = b"".join([stored, sealed, waiting.content, *answered, server.output.encode()])
    assert sealed in stored
    for secret in (SECRET, FIRST_ECG, SECOND_ECG, b"Mustermann.json"):
        assert not any(spelling in visible for spelling in spellings(secret))
    [keys] = (tmp_path / "home").rglob("*.key")
    assert sys.platform == "win32" or stat.S_IMODE(keys.stat().st_mode) == 0o600
    assert not (tmp_path / "home" / "larrey.sqlite3").exists()


def test_a_missing_file_costs_neither_the_alert_nor_the_servers_copy(platform, tmp_path):
    server, admin = platform
    car = System(admin, name="Drill", exercise=True)
    (token := tmp_path / "token").write_text(car.made["token"])
    (plan := tmp_path / "plan.pdf").write_bytes(b"%PDF second floor, door on the left")
    files = ["--push", f"ecg={tmp_path / 'missing'}", "--push", f"floor_plan={plan}"]
    more = ["--copy-to-server", "--wait", "0", "--token-file", str(token), *options(server)]

    with pytest.raises(CommandError, match="The alert is raised, but not all"):
        call_command("alert", "send", isan_of(car.identifier), *files, *more)

    [copy] = succeeded(admin.get("/alert-files"))["files"]
    assert admin.get(f"/alert-files/{copy['id']}").content == plan.read_bytes()
    assert b"second floor" not in server.stored()


@pytest.mark.parametrize(
    ("args", "said"),
    [
        (["send", "0|1|"], "isan: must have 14 parts"),
        (["send", "--at", "91", "0"], "location: lat must be"),
        (["send", isan_of("another")], "its identifier is not that of"),
        (["ask", isan_of("another"), "ecg"], "has not accepted"),
    ],
    ids=["faulty", "off the globe", "another's", "not a party"],
)
def test_a_refusal_is_final_and_says_why(platform, monkeypatch, args, said):
    server, admin = platform
    monkeypatch.setenv("LARREY_SYSTEM_TOKEN", System(admin).made["token"])

    with pytest.raises(CommandError, match=said):
        call_command("alert", *args, *options(server))


def test_the_client_trusts_the_named_authority(platform):
    server, admin = platform

    with Client(server.url, System(admin).made["token"], ca=server.authority_file) as client:
        assert client.keep_alive().name == "Car"
