import os
import shutil
import subprocess
from pathlib import Path

from scripts.chromium import on_path
from tests.needs import lacking


def executable(playwright):
    path = on_path() or playwright.chromium.executable_path
    if not Path(path).exists():
        lacking("needs Chromium, which `make test` installs")
    return path


def headless_shell():
    """Debian's, unless `CHROMIUM` asks for a particular browser."""
    return None if os.environ.get("CHROMIUM") else shutil.which("chromium-headless-shell")


def environment_trusting(authority_file, home):
    """In which Chromium has a certificate authority installed, as a user would install it."""
    certutil = shutil.which("certutil") or lacking("needs certutil (libnss3-tools)")
    store = home / ".pki" / "nssdb"
    store.mkdir(parents=True)
    for step in (["-N", "--empty-password"], ["-A", "-n", "Larrey", "-t", "C,,", "-a"]):
        command = [certutil, "-d", f"sql:{store}", *step]
        subprocess.run(command, input=authority_file.read_bytes(), check=True)
    return {**os.environ, "HOME": str(home)}
