"""Rescuetrack's `GetPositions`, in SOAP 1.1.

No WSDL is public. So `ObjectPosition` elements are taken from wherever they are in the answer.
"""

from collections.abc import Iterable, Mapping
from datetime import UTC, datetime, tzinfo
from typing import NamedTuple
from xml.parsers import expat
from xml.sax.saxutils import escape

from maps.geometry import Point
from transport.positions.fixes import Fix

NAMESPACE = "http://www.rescuetrack.de/"
HEADERS = {"Content-Type": "text/xml; charset=utf-8", "SOAPAction": f'"{NAMESPACE}GetPositions"'}
# The first answer has half an hour of the whole fleet.
MAX_BYTES = 32 * 2**20
MAX_DEPTH = 50

Attributes = Mapping[str, str]


class Unreadable(Exception):
    """Its message completes "Rescuetrack ..."."""


class Fault(Unreadable):
    pass


class Report(NamedTuple):
    vehicle: str
    fix: Fix


def request(username: str, password: str, last_id: int) -> bytes:
    return (
        '<?xml version="1.0" encoding="utf-8"?>'
        '<soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/"><soap:Body>'
        f'<GetPositions xmlns="{NAMESPACE}">'
        f"<username>{escape(username)}</username><password>{escape(password)}</password>"
        f"<lastPositionId>{last_id}</lastPositionId><options>LongPolling</options>"
        "</GetPositions></soap:Body></soap:Envelope>"
    ).encode()


def positions(chunks: Iterable[bytes]) -> list[Attributes]:
    """The attributes of each `ObjectPosition`, the oldest first."""
    reader, size = _Reader(), 0
    try:
        for chunk in chunks:
            if (size := size + len(chunk)) > MAX_BYTES:
                raise Unreadable(f"answered with more than {MAX_BYTES // 2**20} MiB")
            reader.parser.Parse(chunk)
        if size:
            reader.parser.Parse(b"", True)
    except (expat.ExpatError, LookupError, ValueError) as error:  # The last two: its encoding.
        raise Unreadable(f"answered with broken XML ({error})") from error
    if reader.fault is not None:
        raise Fault(f"refused: {''.join(reader.fault).strip() or 'it gave no reason'}")
    return sorted(reader.positions, key=id_of)


def id_of(position: Attributes) -> int:
    id = position.get("Id", "")
    return int(id) if id.isdecimal() and len(id) < 20 else 0


def decode(position: Attributes, vehicle_attribute: str, zone: tzinfo) -> Report:
    """`zone` is that of a time with no offset."""
    for name in (vehicle_attribute, "Latitude", "Longitude", "Timestamp"):
        if name not in position:
            raise Unreadable(f"sent a position with no {name}. It has: {', '.join(position)}")
    try:
        point = Point(float(position["Latitude"]), float(position["Longitude"]))
    except ValueError:
        point = None
    if not (point and abs(point.lat) <= 90 and abs(point.lon) <= 180):
        raise Unreadable("sent a position that is not in degrees")
    try:
        at = datetime.fromisoformat(position["Timestamp"])
        at = at.replace(tzinfo=at.tzinfo or zone).astimezone(UTC)
    except (ValueError, OverflowError) as error:
        raise Unreadable(f"sent a time that is not ISO 8601: {position['Timestamp']}") from error
    return Report(position[vehicle_attribute].strip(), Fix(point, at))


class _Reader:
    def __init__(self) -> None:
        self.positions: list[Attributes] = []
        self.fault: list[str] | None = None
        self._open: list[str] = []
        self.parser = expat.ParserCreate(namespace_separator=" ")
        # Entities can only be declared there, and they can fill the memory or name files.
        self.parser.StartDoctypeDeclHandler = self._refuse_doctype
        self.parser.StartElementHandler = self._start
        self.parser.EndElementHandler = lambda name: self._open.pop()
        self.parser.CharacterDataHandler = self._text

    def _refuse_doctype(self, *declaration: object) -> None:
        raise Unreadable("answered with a DOCTYPE, which SOAP forbids. It may be a web page")

    def _start(self, qualified: str, attributes: dict[str, str]) -> None:
        name = qualified.rpartition(" ")[2]
        if (not self._open and name != "Envelope") or len(self._open) > MAX_DEPTH:
            raise Unreadable("answered with something that is not SOAP")
        self._open.append(name)
        if name == "ObjectPosition":
            self.positions.append(attributes)
        elif name == "Fault":
            self.fault = []

    def _text(self, text: str) -> None:
        if self.fault is not None and self._open[-1] == "faultstring":
            self.fault.append(text)
