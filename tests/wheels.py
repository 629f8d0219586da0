"""Larrey as a user installs it: in a new environment, far from the checkout, with only Python."""

import os
import shutil
import subprocess
import sys
import tomllib
import venv
from importlib.metadata import distribution, requires

from filelock import FileLock
from packaging.requirements import Requirement

from tests.needs import ROOT, lacking

OF_THE_CHECKOUT = ("PYTHONPATH", "PYTHONDONTWRITEBYTECODE", "DJANGO_SETTINGS_MODULE")


def run(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def commit_the_source(repository):
    """As it stands, committed or not, and nothing that was built from it."""
    if not (ROOT / ".git").exists():
        lacking("needs a git checkout")
    names = run("git", "ls-files", "--cached", "--others", "--exclude-standard", cwd=ROOT)
    for name in filter(lambda name: (ROOT / name).is_file(), names.splitlines()):
        (repository / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / name, repository / name)
    identity = ["-c", "user.name=test", "-c", "user.email=test@example.org"]
    for arguments in (["init"], ["add", "."], [*identity, "commit", "--no-gpg-sign", "-m", "all"]):
        run("git", *arguments, cwd=repository)
    return repository


def installed_in(folder):
    """The Python of an environment that has the wheel. Only the first caller builds it."""
    python, done = folder / "env/bin/python", folder / "done"
    with FileLock(f"{folder}.lock"):
        if not done.exists():
            shutil.rmtree(folder, ignore_errors=True)
            _install(folder, python)
            done.touch()
    return python


def _install(folder, python):
    repository = commit_the_source(folder / "repository")
    pip, bare = [sys.executable, "-m", "pip"], {"cwd": folder, "env": _without_node(folder / "bin")}
    probe = [*pip, "download", "--no-deps", "--retries=1", "--timeout=20", "hatchling"]
    if subprocess.run(probe, capture_output=True, **bare).returncode:
        lacking("needs the package registries")
    _link_the_dependencies(folder / "env")

    # The two steps of `pip install git+...`, of which the first builds in a bare environment.
    run(*pip, "wheel", "--no-deps", "--wheel-dir", "dist", f"git+{repository.as_uri()}", **bare)
    run(*pip, "--python", python, "install", "--no-index", *folder.glob("dist/*.whl"), **bare)


def _without_node(stubs):
    stubs.mkdir()
    for name in ("node", "npm"):
        (stubs / name).symlink_to(shutil.which("false"))
    kept = {name: value for name, value in os.environ.items() if name not in OF_THE_CHECKOUT}
    return kept | {"PATH": f"{stubs}{os.pathsep}{os.environ['PATH']}"}


def _link_the_dependencies(environment):
    """Those and no others. `make install` has shown already that they install."""
    venv.create(environment, symlinks=True)
    [packages] = environment.glob("lib/*/site-packages")
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    for installed in map(distribution, _needed_by(project["dependencies"])):
        for top in {file.parts[0] for file in installed.files} - {"..", "__pycache__"}:
            if not (packages / top).exists():
                (packages / top).symlink_to(installed.locate_file(top))


def _needed_by(requirements):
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
