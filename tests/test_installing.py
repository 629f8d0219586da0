"""Installed as a user would: into a new environment, away from the checkout, with only Python."""

import os
import re
import shutil
import subprocess
import sys
import venv

import httpx
import pytest

from tests.needs import ROOT, lacking
from tests.servers import Server, eventually


def run(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture
def bare_machine(tmp_path, monkeypatch):
    """A PATH on which Node does not work, and a working folder far from the source."""
    (tmp_path / "bin").mkdir()
    for name in ("node", "npm"):
        (tmp_path / "bin" / name).symlink_to(shutil.which("false"))
    monkeypatch.setenv("PATH", f"{tmp_path / 'bin'}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.delenv("PYTHONPATH", raising=False)
    monkeypatch.delenv("PYTHONDONTWRITEBYTECODE", raising=False)
    monkeypatch.delenv("DJANGO_SETTINGS_MODULE")
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def repository(tmp_path):
    """The source as it stands, committed or not, and nothing that was built from it."""
    if not (ROOT / ".git").exists():
        lacking("needs a git checkout")
    names = run("git", "ls-files", "--cached", "--others", "--exclude-standard", cwd=ROOT)
    copy = tmp_path / "repository"
    for name in filter(lambda name: (ROOT / name).is_file(), names.splitlines()):
        (copy / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / name, copy / name)
    identity = ["-c", "user.name=test", "-c", "user.email=test@example.org"]
    for arguments in (["init"], ["add", "."], [*identity, "commit", "--no-gpg-sign", "-m", "all"]):
        run("git", *arguments, cwd=copy)
    return copy


def check_that_it_serves(python, data):
    for server in (
        Server(data, tls=True, python=python),
        Server(data, command="demo", python=python),
    ):
        with server:
            trust = server.ssl_context if server.tls else True
            client = httpx.Client(base_url=server.url, verify=trust, trust_env=False, timeout=60)
            page = client.get("/").raise_for_status().text
            stored = re.findall(r'url:"([^"]+)"', client.get("/sw.js").text)
            docs = re.findall(r'"(/static/[^"]+)"', client.get("/api/v1/docs").text)

            assert re.search(r'src="/(assets/.+\.js)"', page)[1] in stored
            assert any(name.endswith(".wasm") for name in stored)
            assert docs
            for path in (*stored, *docs, "/trust"):
                assert client.get(path).status_code == 200, path
            if not server.tls:
                eventually(lambda client=client: client.get("/api/v1/site").json()["demo"])


@pytest.mark.timeout(900)
@pytest.mark.usefixtures("bare_machine")
def test_it_serves_its_screens_from_a_wheel_and_from_a_git_url(tmp_path, repository):
    venv.create(tmp_path / "env", with_pip=True)
    python = tmp_path / "env/bin/python"
    pip = [python, "-m", "pip"]
    probe = [*pip, "download", "--no-deps", "--retries=1", "--timeout=20", "hatchling"]
    if subprocess.run(probe, capture_output=True).returncode:
        lacking("needs the package registries")
    pins = tmp_path / "pins.txt"
    pins.write_text((ROOT / "requirements.txt").read_text().replace("--editable .", ""))

    # From the source archive. The git URL below is built in an environment of its own.
    run(sys.executable, "-m", "build", "--no-isolation", "--outdir", tmp_path / "dist", repository)
    run(*pip, "install", "--no-compile", "--constraint", pins, *(tmp_path / "dist").glob("*.whl"))
    check_that_it_serves(python, tmp_path / "first")

    run(*pip, "uninstall", "--yes", "larrey")
    run(*pip, "install", f"git+{repository.as_uri()}")
    check_that_it_serves(python, tmp_path / "second")
    assert "user" in run(tmp_path / "env/bin/larrey", "help")
