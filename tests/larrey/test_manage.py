"""`manage.py`, as a Django developer expects it."""

import os
import subprocess
import sys

import httpx
import pytest

from tests.clients import Client
from tests.needs import ROOT
from tests.servers import eventually, free_port

MANAGE = [sys.executable, str(ROOT / "manage.py")]


@pytest.fixture(autouse=True)
def fresh_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("LARREY_DATA", str(tmp_path / "data"))
    monkeypatch.delenv("DJANGO_SETTINGS_MODULE")


def manage(*arguments, **variables):
    return subprocess.run(
        [*MANAGE, *arguments], capture_output=True, text=True, env=os.environ | variables, cwd=ROOT
    )


def test_the_migrations_match_the_models():
    assert manage("makemigrations", "--check", "--dry-run").returncode == 0


def test_createsuperuser_and_runserver_give_a_site_to_sign_in_to():
    account = {"username": "root", "password": "a tent by the rails"}
    variables = {f"DJANGO_SUPERUSER_{name.upper()}": value for name, value in account.items()}
    assert manage("createsuperuser", "--noinput", **variables).returncode == 0
    address = f"127.0.0.1:{free_port()}"
    visitor = Client(f"http://{address}")

    def sign_in():
        try:
            return visitor.post("/session", json=account)
        except httpx.TransportError:
            return None

    with subprocess.Popen([*MANAGE, "runserver", "--noreload", address]) as process:
        try:
            assert eventually(sign_in).json()["role"] == "admin"
            assert '<div id="app">' in visitor.get(f"http://{address}/").text
        finally:
            process.kill()


def test_test_runs_pytest():
    assert " passed" in manage("test", "tests/triage/test_tag_ids.py").stdout


def test_a_data_folder_that_cannot_be_made_is_named(tmp_path):
    (tmp_path / "file").touch()

    failed = manage("check", LARREY_DATA=str(tmp_path / "file" / "data"))

    assert (failed.returncode, "Traceback" in failed.stderr) == (1, False)
    assert "LARREY_DATA" in failed.stderr
