"""The OsmAnd protocol, which the Traccar Client app and many trackers speak."""

import math
from collections.abc import Mapping
from datetime import UTC, datetime
from typing import Any, NamedTuple
from urllib.parse import parse_qsl

from maps.geometry import Point
from transport.positions.fixes import Fix
from webapi.bodies import load_json
from webapi.errors import Invalid, TooLarge

MAX_BYTES = 64 * 1024
KNOT = 1852 / 3600
# A count this large is milliseconds: as seconds it would be the year 5138.
_MILLISECONDS_FROM = 10**11


class Message(NamedTuple):
    tracker_id: str
    fix: Fix | None
    """None: the tracker has only said that it is there."""


def decode(query: bytes, body: bytes, now: datetime) -> Message:
    if len(query) + len(body) > MAX_BYTES:
        raise TooLarge(f"A position takes at most {MAX_BYTES // 1024} KiB.")
    if body.lstrip().startswith(b"{"):
        return _from_json(load_json(body), now)
    pairs = parse_qsl((query + b"&" + body).decode(errors="replace"))
    return _from_form({name.lower(): value for name, value in pairs}, now)


def _from_form(form: Mapping[str, str], now: datetime) -> Message:
    tracker_id = _tracker_id(form.get("id") or form.get("deviceid"))
    lat, lon = form.get("lat"), form.get("lon")
    if lat is None and "location" in form:
        lat, _, lon = form["location"].partition(",")
    if lat is None and lon is None:
        return Message(tracker_id, None)
    fix = Fix(
        _point(lat, lon),
        _time(form.get("timestamp"), now),
        speed=_measure(form.get("speed"), KNOT),
        bearing=_measure(form.get("bearing", form.get("heading"))),
        accuracy_m=_measure(form.get("accuracy")),
        battery=_measure(form.get("batt")),
    )
    return Message(tracker_id, fix)


def _from_json(message: Any, now: datetime) -> Message:
    tracker_id = _tracker_id(message.get("device_id"))
    location = _part(message, "location")
    if not (coords := _part(location, "coords")):
        return Message(tracker_id, None)
    fix = Fix(
        _point(coords.get("latitude"), coords.get("longitude")),
        _time(location.get("timestamp"), now),
        speed=_measure(coords.get("speed")),
        bearing=_measure(coords.get("heading")),
        accuracy_m=_measure(coords.get("accuracy")),
        battery=_measure(_part(location, "battery").get("level"), 100),
    )
    return Message(tracker_id, fix)


def _part(whole: Mapping[str, Any], name: str) -> Mapping[str, Any]:
    if not isinstance(part := whole.get(name) or {}, dict):
        raise Invalid(f"{name}: must be an object")
    return part


def _tracker_id(value: object) -> str:
    if not isinstance(value, str | int) or not str(value).strip():
        raise Invalid("id: the tracker's id is missing")
    return str(value).strip()


def _number(value: object) -> float:
    """NaN for what is no number, which then fails every comparison."""
    try:
        return float(value) if isinstance(value, str | int | float) else math.nan
    except ValueError:
        return math.nan


def _point(lat: object, lon: object) -> Point:
    for name, value, limit in (("lat", lat, 90), ("lon", lon, 180)):
        if not abs(_number(value)) <= limit:
            raise Invalid(f"{name}: must be a number between -{limit} and {limit}")
    return Point(_number(lat), _number(lon))


def _measure(value: object, unit: float = 1) -> float | None:
    """Trackers say "unknown" as -1, null or nothing. That must not cost the position."""
    number = _number(value)
    return round(number * unit, 9) if 0 <= number < 1e9 else None


def _time(value: object, now: datetime) -> datetime:
    if value is None:
        return now
    try:
        if not math.isnan(count := _number(value)):
            return datetime.fromtimestamp(
                count / 1000 if count >= _MILLISECONDS_FROM else count, UTC
            )
        text = str(value).strip()
        if "T" in text:  # A plus sign that was not escaped arrives as a space.
            text = text.replace(" ", "+")
        time = datetime.fromisoformat(text)
        return time.astimezone(UTC) if time.tzinfo else time.replace(tzinfo=UTC)
    except (ValueError, OverflowError, OSError) as error:
        raise Invalid(
            "timestamp: must be seconds or milliseconds since 1970, or ISO 8601"
        ) from error
