"""Reading a Mapbox vector tile, as far as a picture needs it: lines, rings and text properties."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from typing import NamedTuple

POINTS, LINES, AREAS = 1, 2, 3
_MOVE, _CLOSE = 1, 7
_VARINT, _BYTES = 0, 2
_FIXED_BYTES = {1: 8, 5: 4}


class Feature(NamedTuple):
    shape: int
    properties: dict[str, str]
    paths: list[list[complex]]


def read(
    tile: bytes, wanted: Collection[str], corner: complex, size: complex
) -> Iterator[tuple[str, Feature]]:
    """Each feature with its layer's name, on a tile of that size whose top left is at `corner`.

    A damaged tile raises `ValueError` or `LookupError`.
    """
    for encoded in _Message(tile).blobs[3]:
        layer = _Message(encoded)
        if (name := _text(layer.blobs[1][0])) not in wanted:
            continue
        keys = [_text(key) for key in layer.blobs[3]]
        values = [_text(b"".join(_Message(value).blobs[1])) for value in layer.blobs[4]]
        unit = size / (layer.numbers.get(5) or 4096)
        for feature in map(_Message, layer.blobs[2]):
            tags = feature.packed(2)
            properties = {keys[k]: values[v] for k, v in zip(tags[::2], tags[1::2], strict=True)}
            paths = _paths(feature.packed(4), corner, unit)
            yield name, Feature(feature.numbers.get(3, 0), properties, paths)


class _Message:
    """The fields of a protocol buffer, by number."""

    def __init__(self, data: bytes) -> None:
        self.blobs: defaultdict[int, list[bytes]] = defaultdict(list)
        self.numbers: dict[int, int] = {}
        at = 0
        while at < len(data):
            key, at = _varint(data, at)
            field, wire = divmod(key, 8)
            if wire == _VARINT:
                self.numbers[field], at = _varint(data, at)
            elif wire == _BYTES:
                length, at = _varint(data, at)
                self.blobs[field].append(data[at : at + length])
                at += length
            else:
                at += _FIXED_BYTES[wire]

    def packed(self, field: int) -> list[int]:
        data, at, numbers = b"".join(self.blobs[field]), 0, []
        while at < len(data):
            number, at = _varint(data, at)
            numbers.append(number)
        return numbers


def _varint(data: bytes, at: int) -> tuple[int, int]:
    number = 0
    for shift in range(0, 70, 7):
        number |= (data[at] & 0x7F) << shift
        at += 1
        if data[at - 1] < 0x80:
            return number, at
    raise ValueError("a number has no end")


def _text(data: bytes) -> str:
    return data.decode(errors="replace")


def _paths(commands: list[int], pen: complex, unit: complex) -> list[list[complex]]:
    paths: list[list[complex]] = []
    at = 0
    while at < len(commands):
        count, command = divmod(commands[at], 8)
        at += 1
        for _ in range(0 if command == _CLOSE else count):
            east, south = commands[at], commands[at + 1]
            if max(east, south) > 2**17:
                raise ValueError("a step leads far off the tile")
            pen += complex(_signed(east) * unit.real, _signed(south) * unit.imag)
            at += 2
            if command == _MOVE:
                paths.append([])
            paths[-1].append(pen)
    return paths


def _signed(zigzag: int) -> int:
    return (zigzag >> 1) ^ -(zigzag & 1)
