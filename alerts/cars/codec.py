"""The minimum set of data as CBOR: `[version, [24 items], optional pairs of OID and data]`."""

import io
from collections.abc import Callable, Iterator
from datetime import datetime, timedelta
from typing import Any

import cbor2
from pydantic import ValidationError

from alerts.cars.msd import EPOCH, CarPosition, Msd, OptionalData

CONTENT_FORMAT = 60
MAX_BYTES = 4096
MAX_DEPTH = 16
ITEMS = 24
MAS_PER_DEGREE = 3_600_000
# As European eCall says "unknown". No car has a crash at 0,0 either.
NO_COORDINATE = 2**31 - 1
NO_POSITION = ([0, 0], [-1, -1])
NO_COUNT = 255

_CONTROL = ("automatic", "test", "position_trusted", "cancel")


class MsdError(ValueError):
    """Its message names the item that is wrong."""


def encode(msd: Msd) -> bytes:
    items = [
        msd.message_id,
        _seconds(msd.time),
        *(getattr(msd, flag) for flag in _CONTROL),
        msd.vehicle_type,
        msd.vin,
        _coordinates(msd),
        *(item for past in msd.recent for item in (_seconds(past.time), _coordinates(past))),
        _seconds(msd.direction_time),
        msd.direction,
        msd.callback_number,
        NO_COUNT if msd.passengers is None else msd.passengers,
        *msd.fuels,
    ]
    pairs = [[pair.oid, _load(bytes.fromhex(pair.cbor))] for pair in msd.optional]
    return _within_limit(cbor2.dumps([msd.version, items, *([pairs] if pairs else [])]))


def decode(payload: bytes) -> Msd:
    match _load(payload):
        case [version, list(items), *optional]:
            if type(version) is not int or version != 1:
                raise MsdError("version: only 1 is known")
            if len(items) != ITEMS:
                raise MsdError(f"MSD: it must have {ITEMS} items, not {len(items)}")
        case _:
            raise MsdError(f"MSD: it must be an array of a version and {ITEMS} items")
    fields = {
        "message_id": items[0],
        **_position(items[1], items[8], ""),
        **dict(zip(_CONTROL, items[2:6], strict=True)),
        "vehicle_type": items[6],
        "vin": items[7],
        "recent": [_position(items[9 + 2 * n], items[10 + 2 * n], f"recent.{n}.") for n in (0, 1)],
        "direction_time": _time(items[13], "direction_time"),
        "direction": items[14],
        # A field of a fixed width comes padded.
        "callback_number": items[15].strip("\0 ") if isinstance(items[15], str) else items[15],
        "passengers": None if items[16] == NO_COUNT else items[16],
        "fuels": items[17:],
        "optional": [optional_data(oid, data) for oid, data in _pairs(optional)],
    }
    return checked(fields)


def checked(fields: dict[str, Any]) -> Msd:
    try:
        return Msd.model_validate(fields)
    except ValidationError as error:
        first = error.errors()[0]
        name = ".".join(map(str, first["loc"])) or "MSD"
        cause = "must have 17 characters, and no I, O or Q" if name == "vin" else first["msg"]
        raise MsdError(f"{name}: {cause}") from None


def optional_data(oid: object, data: object) -> OptionalData:
    is_arcs = isinstance(oid, list) and all(type(arc) is int for arc in oid)
    name = ".".join(map(str, oid)) if isinstance(oid, list) and is_arcs else _shown(oid)
    return OptionalData(oid=name, cbor=cbor2.dumps(data).hex(), text=_shown(data))


class _TagsUnread(dict[int, Callable[[Any, bool], Any]]):
    """cbor2 would compile patterns, raise numbers to powers and follow references for tags."""

    def __missing__(self, tag: int) -> Callable[[Any, bool], Any]:
        return lambda value, _: cbor2.CBORTag(tag, value)


def _load(payload: bytes) -> Any:
    stream = io.BytesIO(_within_limit(payload))
    try:
        item = cbor2.load(stream, semantic_decoders=_TagsUnread(), max_depth=MAX_DEPTH)
    except cbor2.CBORDecodeEOF:
        raise MsdError(f"MSD: it is cut short after {len(payload)} bytes") from None
    except cbor2.CBORDecodeError as error:
        raise MsdError(f"MSD: it is not CBOR ({error})") from None
    if trailing := len(payload) - stream.tell():
        raise MsdError(f"MSD: {trailing} bytes follow its end")
    return item


def _within_limit(payload: bytes) -> bytes:
    if len(payload) > MAX_BYTES:
        raise MsdError(f"MSD: it must not be longer than {MAX_BYTES} bytes")
    return payload


def _seconds(time: datetime) -> int:
    return int(time.timestamp())


def _time(item: object, name: str) -> datetime:
    if type(item) is not int or not 0 <= item < 2**32:
        raise MsdError(f"{name}: must be the seconds since 1970, in four bytes")
    return EPOCH + timedelta(seconds=item)


def _coordinates(position: CarPosition) -> list[int]:
    if position.lat is None or position.lon is None:
        return [NO_COORDINATE, NO_COORDINATE]
    return [round(position.lat * MAS_PER_DEGREE), round(position.lon * MAS_PER_DEGREE)]


def _position(time: object, place: object, prefix: str) -> dict[str, object]:
    when: dict[str, object] = {"time": _time(time, f"{prefix}time")}
    match place:
        case None:
            return when
        case [lat, lon] if type(lat) is type(lon) is int:
            if NO_COORDINATE in (lat, lon) or place in NO_POSITION:
                return when
            return when | {"lat": lat / MAS_PER_DEGREE, "lon": lon / MAS_PER_DEGREE}
    raise MsdError(f"{prefix}location: must be two whole numbers of milliarcseconds")


def _pairs(items: list[Any]) -> Iterator[tuple[object, object]]:
    """How pairs are nested is not known, and no way of doing it may cost the alert or the data."""
    rest = iter(items)
    for item in rest:
        match item:
            case dict():
                yield from item.items()
            case [[int(), *_] as arcs, data] if not isinstance(data, list):
                yield arcs, data
            case list():
                yield from _pairs(item)
            case _:
                yield next(((item, data) for data in rest), ("", item))


def _shown(item: object) -> str:
    match item:
        case str() if item.isprintable():
            return item
        case bytes():
            return item.hex()
        case cbor2.CBORTag():
            return _shown(item.value)
    return ascii(item)
