"""A board on a serial port, through mpremote."""

import hashlib
import json
import re
import subprocess
import sys
from pathlib import Path
from typing import Any, NamedTuple

from tag_firmware.ids import IDENTITY_FILE
from tags.provisioning.bundle import MAIN, PACKAGE

ANSWER_S = 30
COPY_S = 300

_ANSWER = "larrey:"
_DESCRIBE = f"""
import json, os
try:
    import bluetooth
    bluetooth.BLE().active(True)
    mac = bytes(bluetooth.BLE().config('mac')[1]).hex().upper()
except (ImportError, OSError):
    mac = None
try:
    with open('{IDENTITY_FILE}') as file:
        tag = json.load(file)['id']
except (OSError, ValueError, KeyError):
    tag = None
print('{_ANSWER}' + json.dumps([os.uname().machine, mac, tag]))
"""
# The identity goes first: no key may outlive its counter.
_FORGET = f"""
import os
for name in sorted(os.listdir(), key=lambda name: name != '{IDENTITY_FILE}'):
    if name == '{IDENTITY_FILE}' or name.startswith('tag-'):
        os.remove(name)
"""
_HASH = f"""
import hashlib, json
def digest(name):
    with open(name, 'rb') as file:
        return hashlib.sha256(file.read()).digest().hex()
print('{_ANSWER}' + json.dumps([digest(name) for name in NAMES]))
"""


class BoardError(Exception):
    pass


class Description(NamedTuple):
    mac: str
    tag: str | None
    """The ID of the tag that it is already."""


def describe(port: str) -> Description:
    machine, mac, tag = _answer(_mpremote(port, "exec", _DESCRIBE, timeout_s=ANSWER_S))
    if "ESP32C3" not in machine.upper().replace("-", ""):
        raise BoardError(f"the firmware's pins are an ESP32-C3's, and this board is: {machine}")
    if not mac:
        raise BoardError("this board's MicroPython has no working Bluetooth")
    return Description(mac, tag)


def install(port: str, bundle: Path) -> None:
    """The identity comes last, so a board whose copy was cut short is no tag."""
    _mpremote(port, "exec", _FORGET, "+", "cp", "-r", PACKAGE, MAIN, ":.", folder=bundle)
    files = {
        path.relative_to(bundle).as_posix(): hashlib.sha256(path.read_bytes()).hexdigest()
        for path in bundle.rglob("*.*")
    }
    hashing = f"NAMES = {list(files)}{_HASH}"
    output = _mpremote(port, "cp", IDENTITY_FILE, ":.", "+", "exec", hashing, folder=bundle)
    if _answer(output) != list(files.values()):
        _mpremote(port, "exec", _FORGET)  # Or it would light up as a tag that is ready.
        raise BoardError("the files on the board differ from those that were sent")


def restart(port: str) -> None:
    _mpremote(port, "reset", timeout_s=ANSWER_S)


def _mpremote(
    port: str, *commands: str, folder: Path | None = None, timeout_s: float = COPY_S
) -> str:
    command = [sys.executable, "-m", "mpremote", "connect", port, "resume", *commands]
    try:
        done = subprocess.run(
            command,
            cwd=folder,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            errors="replace",
            timeout=timeout_s,
        )
    except subprocess.TimeoutExpired:
        raise BoardError(f"no answer within {timeout_s} s. Is MicroPython on the board?") from None
    if done.returncode:
        raise BoardError(_explain((done.stderr or done.stdout).strip()))
    return done.stdout


def _explain(output: str) -> str:
    if "no device found" in output:
        return "no board is on USB. Plug one in with a data cable, or use --bundle-only."
    if "could not enter raw repl" in output:
        return "the board does not answer. Is MicroPython on it?"
    # A board that is out of step can echo what it was sent, and so the key.
    return re.sub(r"[0-9a-f]{8,}", "…", output.rpartition("\n")[2])[:300] or "mpremote failed"


def _answer(output: str) -> Any:
    try:
        return json.loads(output.rpartition(_ANSWER)[2])
    except ValueError:
        raise BoardError("the board's answer is garbled. Try another cable.") from None
