import subprocess
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from django.db import Error as DatabaseFailure
from django.utils import timezone

from health.doctor import database
from health.doctor.findings import note, ok, warning
from health.shapes import Diagnosis
from tags.models import Gateway, Wearable
from tags.wearable.watch import GATEWAY_SILENCE

PATIENCE_S = 8
LINUX_ADAPTERS = Path("/sys/class/bluetooth")


def look() -> Iterator[Diagnosis]:
    has_tags, listening = False, 0
    if database.exists():
        with suppress(DatabaseFailure):  # That has a finding of its own.
            has_tags = Wearable.objects.exists()
            heard = Gateway.objects.filter(heard_at__gt=timezone.now() - GATEWAY_SILENCE)
            listening = heard.exclude(listening_since=None).count()
    if listening:  # Perhaps on this very adapter, which is then best left alone.
        yield ok("Gateways that listen for wearable tags: {count}.", count=listening)
        return
    say = warning if has_tags else note
    if sys.platform == "linux" and not any(LINUX_ADAPTERS.glob("hci*")):
        yield say(
            "This computer has no Bluetooth adapter, and no gateway listens.",
            "Only wearable tags need one. Plug one in, and run `larrey gateway`.",
        )
    elif cause := trouble():
        yield say(
            "Bluetooth cannot be used: {cause}.",
            "Only wearable tags need it. Mend that, and run `larrey gateway`.",
            cause=cause,
        )
    else:
        yield say(
            "The Bluetooth adapter works, but no gateway listens.",
            "For wearable tags, run `larrey gateway`.",
        )


def trouble() -> str:
    """In a process of its own: macOS ends one that may not use Bluetooth, and drivers can hang."""
    try:
        ended = subprocess.run(
            [sys.executable, "-P", "-m", "tags.gateway.trial"],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            timeout=PATIENCE_S,
        )
    except subprocess.TimeoutExpired:
        return "the adapter does not answer"
    return ended.stdout.strip()[:200] or (
        "the system stopped the trial" if ended.returncode else ""
    )
