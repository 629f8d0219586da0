"""The time of an event, and its uncertainty."""

import re
from contextlib import suppress
from datetime import UTC, datetime, timedelta, timezone
from email.utils import format_datetime, parsedate_to_datetime

from isan.errors import IsanError
from isan.formats import DurationFormat, TimeFormat

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_END = datetime(3000, 1, 1, tzinfo=UTC)
_MAX_DURATION_S = 100 * 3600 - 1

# The standard library guesses at much, and differently from one release to the next: two-digit
# years, missing zones, the hour 24. It only gets to see what these patterns let through.
_HOUR = r"(?:[01]\d|2[0-3])"
_ISO_8601 = re.compile(
    rf"\d{{4}}-?\d\d-?\d\d[T ]{_HOUR}:?\d\d:?\d\d(?:[.,]\d+)?(?:Z|[+-]{_HOUR}(?::?[0-5]\d)?)",
    re.ASCII,
)
_RFC_5322 = re.compile(
    rf"(?:(?:MON|TUE|WED|THU|FRI|SAT|SUN), *)?\d\d? +[A-Z]{{3}} +[12]\d{{3}} +"
    rf"{_HOUR}:\d\d(?::\d\d)? +(?:[+-]{_HOUR}[0-5]\d|UTC?|GMT|Z|[ECMP][SD]T)",
    re.ASCII,
)
_UNIX = re.compile(r"(\d{1,11})(?:\.\d+)?", re.ASCII)
_DURATION = re.compile(r"(\d\d):?([0-5]\d):?([0-5]\d)", re.ASCII)


def read_time(text: str, format: TimeFormat) -> datetime:
    text = text.upper() if text.isascii() else ""
    with suppress(ValueError):  # The right shape, but no such day.
        match format:
            case TimeFormat.ISO_BASIC | TimeFormat.ISO_EXTENDED if _ISO_8601.fullmatch(text):
                return datetime.fromisoformat(text)
            case TimeFormat.UNIX if seconds := _UNIX.fullmatch(text):
                return _EPOCH + timedelta(seconds=int(seconds[1]))
            case TimeFormat.RFC_5322 | TimeFormat.RFC_5322_WEEKDAY if _RFC_5322.fullmatch(text):
                time = parsedate_to_datetime(text)
                # "-0000" comes back without a zone, though it means UTC.
                return time if time.tzinfo else time.replace(tzinfo=UTC)
    example = write_time(datetime(2024, 12, 31, 18, 30, tzinfo=UTC), format)
    raise IsanError("time", f"must be a real date and time, under tag {format} like {example}")


def write_time(time: datetime, format: TimeFormat) -> str:
    match format:
        case TimeFormat.ISO_BASIC:
            return time.strftime("%Y%m%dT%H%M%S%z")
        case TimeFormat.ISO_EXTENDED:
            return time.isoformat()
        case TimeFormat.UNIX:
            return str(int(time.timestamp()))
        case TimeFormat.RFC_5322:
            return format_datetime(time).partition(", ")[2]
        case TimeFormat.RFC_5322_WEEKDAY:
            return format_datetime(time)


def writable_time(time: datetime) -> datetime:
    """The time as every format can hold it: whole seconds, at an offset of whole minutes."""
    offset = time.utcoffset()
    if offset is None:
        raise IsanError("time", "must have a time zone")
    if not _EPOCH <= time < _END:
        raise IsanError("time", f"must lie in the years {_EPOCH.year} to {_END.year - 1}")
    zone = UTC if offset % timedelta(minutes=1) else timezone(offset)
    return time.astimezone(zone).replace(microsecond=0)


def read_duration(text: str) -> int:
    if not (found := _DURATION.fullmatch(text)):
        raise IsanError("time_uncertainty", "must be hhmmss or hh:mm:ss")
    hours, minutes, seconds = map(int, found.groups())
    return hours * 3600 + minutes * 60 + seconds


def write_duration(seconds: int, format: DurationFormat) -> str:
    separator = ":" if format is DurationFormat.EXTENDED else ""
    parts = seconds // 3600, seconds // 60 % 60, seconds % 60
    return separator.join(f"{part:02}" for part in parts)


def writable_duration(seconds: int) -> int:
    if not 0 <= seconds <= _MAX_DURATION_S:
        raise IsanError("time_uncertainty", "must be from 0 to 99:59:59")
    return int(seconds)
