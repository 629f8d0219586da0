"""With no internet, the clock can only be held against what must lie in its past, and others'."""

import ctypes
import statistics
import sys
from collections.abc import Iterator
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from pathlib import Path

from django.db import Error as DatabaseFailure
from django.db import connection
from django.utils import timezone

from health import disk
from health.doctor import certificate, database
from health.doctor.findings import fault, note, ok, warning
from health.shapes import Diagnosis
from incidents.models import Device, Event

TOLERANCE = timedelta(minutes=1)
# A file's time may be off by a time zone, where it was unpacked from an archive.
FILE_TOLERANCE = timedelta(days=1)
LATELY = timedelta(minutes=10)
UNSYNCHRONISED = 5  # TIME_ERROR in <sys/timex.h>.


def look(source: certificate.Source) -> Iterator[Diagnosis]:
    now = timezone.now()
    doubts = list(_against_files(now, source))
    if database.exists():
        with suppress(DatabaseFailure):  # That has a finding of its own.
            doubts += _against_journal(now)
            doubts += _against_devices(now)
            doubts += _against_postgresql()
    if doubts:
        yield from doubts
    elif is_synchronised():
        yield ok("It is {time}, and a time server keeps the clock.", time=_told(now))
    else:
        yield note(
            "It is {time}. No time server is known to keep the clock.",
            "Compare it with a phone. Every entry gets its time from this clock.",
            time=_told(now),
        )


def is_synchronised() -> bool:
    if sys.platform != "linux":
        return False
    # A `struct timex` of zeros only asks.
    state: int = ctypes.CDLL(None).adjtimex(ctypes.create_string_buffer(512))
    return 0 <= state < UNSYNCHRONISED


def _against_files(now: datetime, source: certificate.Source) -> Iterator[Diagnosis]:
    advice = "It says {time}. If that is wrong, set this computer's date and time."
    installed = datetime.fromtimestamp(Path(__file__).stat().st_mtime, UTC)
    if now < installed - FILE_TOLERANCE:
        text = "The clock is earlier than this installation, made {then}."
        yield fault(text, advice, time=_told(now), then=_told(installed))
    with suppress(OSError, ValueError):
        if (held := source.read()) and now < (start := held.not_valid_before_utc):
            text = "The clock is earlier than the certificate, which begins {then}."
            yield fault(text, advice, time=_told(now), then=_told(start))


def _against_journal(now: datetime) -> Iterator[Diagnosis]:
    # Not only the last: entries that were made since the clock went back would hide it.
    times = Event.objects.order_by("-row").values_list("received_at", flat=True)[:1000]
    if (latest := max(times, default=now)) > now + TOLERANCE:
        yield fault(
            "The clock is earlier than an entry that was stored {then}.",
            "It says {time}. If that is wrong, set this computer's date and time.",
            time=_told(now),
            then=_told(latest),
        )


def _against_devices(now: datetime) -> Iterator[Diagnosis]:
    devices = Device.objects.filter(synced_at__range=(now - LATELY, now + TOLERANCE))
    offsets = list(dict(devices.values_list("token", "clock_offset_s")).values())
    if not offsets:
        return
    usual, tolerance = statistics.median_low(offsets), TOLERANCE.total_seconds()
    agreeing = sum(abs(offset - usual) < tolerance for offset in offsets)
    # One wrong tablet is that tablet's fault. Several that agree are probably right.
    if abs(usual) > tolerance and agreeing >= 2 and agreeing > len(offsets) / 2:
        yield warning(
            "{count} devices agree on a time that is {minutes} min from this clock.",
            "It says {time}. If that is wrong, set this computer's date and time.",
            count=agreeing,
            minutes=round(abs(usual) / 60),
            time=_told(now),
        )


def _against_postgresql() -> Iterator[Diagnosis]:
    if disk.holds_database():
        return
    with connection.cursor() as cursor:
        cursor.execute("SELECT clock_timestamp()")
        apart = abs(cursor.fetchone()[0] - timezone.now())
    if apart > TOLERANCE:
        yield warning(
            "PostgreSQL's clock is {minutes} min from this one.",
            "Have a time server keep the clocks of all servers.",
            minutes=round(apart.total_seconds() / 60),
        )


def _told(time: datetime) -> str:
    return f"{time.astimezone(UTC):%Y-%m-%d %H:%M} UTC"
