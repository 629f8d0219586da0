"""Installed as a user would: into a new environment, away from the checkout, with only Python."""

import os
import re
import shutil
import subprocess
import sys
import tarfile
import tomllib
import venv
from importlib.metadata import distribution, requires

import httpx
import pytest
from packaging.requirements import Requirement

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


def needed_by(requirements):
    """The names of the distributions that these bring along, theirs among them."""
    wanted, seen = [(Requirement(text), "") for text in requirements], set()
    while wanted:
        requirement, asked_by = wanted.pop()
        if requirement.marker and not requirement.marker.evaluate({"extra": asked_by}):
            continue
        for extra in ("", *requirement.extras):
            if (requirement.name, extra) not in seen:
                seen.add((requirement.name, extra))
                wanted += [(Requirement(text), extra) for text in requires(requirement.name) or ()]
    return {name for name, _ in seen}


def environment_with_only_the_dependencies(folder):
    """Links to them, since `make install` has shown already that they install."""
    venv.create(folder, symlinks=True)
    [packages] = folder.glob("lib/*/site-packages")
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    for installed in map(distribution, needed_by(project["dependencies"])):
        for top in {file.parts[0] for file in installed.files} - {"..", "__pycache__"}:
            if not (packages / top).exists():
                (packages / top).symlink_to(installed.locate_file(top))
    return folder / "bin/python"


@pytest.mark.timeout(900)
@pytest.mark.usefixtures("bare_machine")
def test_a_git_url_gives_a_wheel_that_serves_its_screens(tmp_path, repository):
    pip = [sys.executable, "-m", "pip"]
    probe = [*pip, "download", "--no-deps", "--retries=1", "--timeout=20", "hatchling"]
    if subprocess.run(probe, capture_output=True).returncode:
        lacking("needs the package registries")
    python = environment_with_only_the_dependencies(tmp_path / "env")

    # The two steps of `pip install git+...`, of which the first builds in a bare environment.
    run(*pip, "wheel", "--no-deps", "--wheel-dir", "dist", f"git+{repository.as_uri()}")
    run(*pip, "--python", python, "install", "--no-index", *tmp_path.glob("dist/*.whl"))

    check_that_it_serves(python, tmp_path / "data")
    assert "user" in run(tmp_path / "env/bin/larrey", "help")


def test_the_source_archive_holds_all_that_a_git_url_does(tmp_path, repository):
    run(sys.executable, "-m", "build", "--sdist", "--no-isolation", "-o", tmp_path, repository)

    with tarfile.open(*tmp_path.glob("*.tar.gz")) as archive:
        held = {name.partition("/")[2] for name in archive.getnames()}
    assert set(run("git", "ls-files", "-z", cwd=repository).split("\0")[:-1]) - held == set()
