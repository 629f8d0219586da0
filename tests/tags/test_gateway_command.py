"""`larrey gateway` itself. Its D-Bus address leads nowhere, so it never finds an adapter."""

import os
import subprocess
import sys
from contextlib import contextmanager
from datetime import UTC, datetime

import pytest
from django.core.management import CommandError, call_command

from tag_firmware import frames
from tags.wearable.cipher import Cipher
from tests.clients import admin_of, event, succeeded
from tests.servers import PATIENCE_SECONDS, Server, eventually

HEAR_ONE_FRAME = """
import asyncio, sys
from tags.gateway import Gateway
from tests.tags.stand_ins import Adapter

async def main(url, queue, frame):
    adapter = Adapter()
    gateway = Gateway(url, "wrong", queue, scanner_options=adapter.options)
    await asyncio.gather(gateway.run(), adapter.hear(bytes.fromhex(frame)))

asyncio.run(main(*sys.argv[1:]))
"""


@contextmanager
def python(*args, log, env=None):
    with log.open("wb") as output:
        process = subprocess.Popen(
            [sys.executable, *map(str, args)], env=env, stdout=output, stderr=output
        )
    try:
        yield process
    finally:
        process.kill()
        process.wait()


@pytest.mark.skipif(sys.platform != "linux", reason="Elsewhere it would use the real adapter.")
def test_a_press_outlives_a_killed_gateway_and_keeps_its_time(tmp_path):
    home, log = tmp_path / "gateway", tmp_path / "log"
    queue = home / "gateway-queue.sqlite3"
    with Server(tmp_path / "server", tls=True) as server, admin_of(server) as admin:
        incident, tag = admin.open_incident(), succeeded(admin.post("/tags", json={}), 201)
        incident.store(event("registered", tag["id"]))
        press = frames.Press(use=0, revision=1, category="red", over=0, age_s=0)
        frame = frames.seal(Cipher(bytes.fromhex(tag["key"])), tag["number"], 1, press)

        began = datetime.now(UTC)
        with python("-c", HEAR_ONE_FRAME, server.url, queue, frame.hex(), log=log):
            eventually(lambda: "certificate is not trusted" in log.read_text())
            eventually(lambda: frame in queue.with_name(f"{queue.name}-wal").read_bytes())
        killed = datetime.now(UTC)

        (tmp_path / "token").write_text(f"Added.\n{admin.add_account('gateway')['token']}\n")
        env = os.environ | {
            "LARREY_DATA": str(home),
            "DJANGO_SETTINGS_MODULE": "larrey.settings",
            "DBUS_SYSTEM_BUS_ADDRESS": f"unix:path={tmp_path / 'no-bus'}",
        }
        options = ["--server", server.url, "--ca", server.authority_file]
        options += ["--token-file", tmp_path / "token"]
        with python("-m", "larrey", "gateway", *options, log=log, env=env) as gateway:
            [triaged] = eventually(
                lambda: [e for e in incident.journal() if e["kind"] == "triaged"]
            )
            assert began < datetime.fromisoformat(triaged["at"]) < killed
            eventually(lambda: [g["state"] for g in gateways_of(admin)] == ["no_adapter"])
            gateway.terminate()
            assert gateway.wait(PATIENCE_SECONDS) == 0

    assert log.read_text().count("Cannot hear tags") == 1
    assert "Traceback" not in log.read_text()
    assert not (home / "larrey.sqlite3").exists()


def gateways_of(admin):
    return succeeded(admin.get("/tags"))["gateways"]


@pytest.mark.parametrize(
    ("options", "said"),
    [
        (["--server", "larrey.invalid"], "an address like"),
        (["--server", "https://larrey.invalid/api/v1"], "an address like"),
        (["--server", "https://larrey.invalid:99999"], "an address like"),
        (["--server", "http://larrey.invalid"], "in the clear"),
        (["--token", "secret"], "unrecognized"),
        (["--token-file", "missing"], "Cannot read the token file"),
        (["--token-file", "words"], "does not end with a token"),
        (["--ca", "words"], "not a certificate"),
        (["--ca", "missing"], "Cannot read missing"),
        (["--adapter", "/dev/x"], "like hci0"),
        (["--company-id", "0x10000"], "from 0 to 0xFFFF"),
        (["--queue", "words"], "Cannot use words as the queue"),
    ],
)
def test_a_wrong_option_is_named(options, said, server, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("LARREY_GATEWAY_TOKEN", "token")
    (tmp_path / "words").write_text("Some words.\n" * 50)
    with pytest.raises(CommandError, match=said):
        call_command("gateway", "--server", server.url, *options)


def test_with_no_token_it_says_how_to_get_one(monkeypatch):
    monkeypatch.delenv("LARREY_GATEWAY_TOKEN", raising=False)
    with pytest.raises(CommandError, match="larrey user add"):
        call_command("gateway")
