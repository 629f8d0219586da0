"""A victim as a TEP 1.0 message. Where TEP demands a value that we lack, it says "Unknown"."""

from collections.abc import Iterable, Iterator
from datetime import UTC, datetime
from uuid import uuid5
from xml.etree.ElementTree import Element, indent, tostring

from pydantic_core import to_json

from exchange import legible
from exchange.records import Record, Scene
from exchange.tep import terms
from exchange.tep.terms import EXTENDED, OURS

MEDIA_TYPE = "application/xml"

_DECLARATION = b'<?xml version="1.0" encoding="UTF-8"?>\n'
_EDXL = "urn:oasis:names:tc:emergency"
_NAMESPACES = {
    "xmlns": f"{_EDXL}:EDXL:TEP:1.0",
    "xmlns:ct": f"{_EDXL}:edxl:ct:1.0",
    "xmlns:ext": f"{_EDXL}:edxl:extension:1.0",
    "xmlns:xal": f"{_EDXL}:edxl:ciq:1.0:xal",
    "xmlns:xnl": f"{_EDXL}:edxl:ciq:1.0:xnl",
    "xmlns:gml": "http://www.opengis.net/gml/3.2",
}
_LONGEST_STRING = 1023
_UNKNOWN = "Unknown"
# Not 0, which a reader that skips the unit would take for a newborn.
_NO_AGE = 999
_DISPOSITIONS = {
    "transport": "Transferred",
    "hospital": "Admitted",
    "released": "Discharged",
    "mortuary": "Deceased",
}

Node = Element | None


def message(record: Record) -> bytes:
    """One victim, as a document of its own."""
    return _DECLARATION + _message(record)


def write(records: Iterable[Record]) -> Iterator[bytes]:
    """Any number. TEP has no list of messages, so the element around them is our own."""
    yield _DECLARATION + f'<TEPMessages xmlns="{OURS}tep">\n'.encode()
    yield from map(_message, records)
    yield b"</TEPMessages>\n"


def _message(record: Record) -> bytes:
    header = _text("messageID", "@"), _text("systemID", "Larrey")
    root = _group("TEPMessage", *header, _patient(record), _extension(record))
    root.attrib = dict(_NAMESPACES)
    indent(root)
    xml = tostring(root, "unicode") + "\n"
    # The same content gets the same ID, so that a receiver can tell a repeat from an update.
    return xml.replace("@", str(uuid5(record.incident.id, xml)), 1).encode()


def _patient(record: Record) -> Element:
    victim = record.victim
    source = ("source", "id", "TriageTag")
    names = [
        _text("xnl:NameElement", name, {"xnl:ElementType": part})
        for part, name in (("FirstName", victim.name), ("LastName", victim.surname))
    ]
    other_sex = EXTENDED if victim.sex == "other" else _UNKNOWN
    return _group(
        "patient",
        *(_group("patientID", _text("ID", tag), _list(*source)) for tag in victim.tags),
        _text("gender", str(victim.sex).title() if victim.sex in terms.SEXES else other_sex),
        _age(record),
        _optional("personalID", _optional("xnl:PersonName", *names)),
        _text("distinguishingMarks", victim.marks),
        _list("medicationAllergies", "text", victim.allergies),
        _situation(record.incident),
        _provider(record),
        _encounter(record),
    )


def _age(record: Record) -> Element:
    victim = record.victim
    age, unit = (_NO_AGE, None) if victim.age is None else terms.whole_age(victim.age)
    return _group(
        "patientAge",
        _text("age", age),
        _text("estimated", not (unit and victim.identity_confirmed)),
        _text("units", unit.title() if unit else EXTENDED),
    )


def _situation(incident: Scene) -> Element:
    ids = [(isan, "ISAN") for isan in incident.isans if len(isan) <= _LONGEST_STRING]
    return _group(
        "situation",
        *(
            _group(
                "incidentID",
                _text("name", legible.one_line(incident.name) or _UNKNOWN),
                _text("ID", id),
                _unknown("kind"),
                _text("source", source),
            )
            for id, source in [*ids, (str(incident.id), "Larrey")]
        ),
        _group("incidentLocation", _point("incident", incident.lat, incident.lon)),
    )


def _provider(record: Record) -> Element:
    unit = _text("unitNumber", record.vehicle and record.vehicle.name)
    return _group(
        "healthCareProvider",
        _unknown("providerNumber"),
        _text("providerName", _UNKNOWN),
        _group("providerJurisdiction"),
        _unknown("providerCountry"),
        _unknown("providerKind"),
        None if unit is None else _group("transport", unit, _group("vehicleJurisdiction")),
    )


def _encounter(record: Record) -> Element:
    victim = record.victim
    if victim.lat is None or victim.lon is None:
        place = _group("ct:EDXLGeoPoliticalLocation", _unknown("ct:GeoCode"))
    else:
        place = _point("victim", victim.lat, victim.lon)
    return _group(
        "patientEncounter",
        _text("encounterID", uuid5(record.incident.id, f"encounter/{victim.id}")),
        _text("encounterDateTime", victim.found_at),
        _list("locationCategory", "stage", victim.stage or _UNKNOWN),
        _group("encounterLocation", place),
        _care(record),
        _transfer(record),
    )


def _care(record: Record) -> Element:
    victim = record.victim
    is_standard = victim.category in terms.CATEGORIES
    by_stage = _DISPOSITIONS.get(victim.stage or "", "Pending-Ongoing")
    times = [victim.triaged_at, *(event.at for event in record.standing("measured"))]
    injuries = (f"{injury.harm} {injury.region}" for injury in victim.injuries)
    return _group(
        "patientCare",
        _text("patientCareRecordID", uuid5(record.incident.id, f"care/{victim.id}")),
        _text("patientCareRecordDateTime", max(filter(None, times), default=victim.found_at)),
        _text("triageStatus", victim.category.title() if is_standard else EXTENDED),
        _text("patientCurrentDisposition", "Deceased" if victim.category == "black" else by_stage),
        *(
            _text(vital.element, vital.fitted(value))
            for field, vital in terms.VITALS.items()
            if (value := getattr(victim.vitals, field)) is not None
        ),
        _list("proceduresPerformed", "measure", *(done.measure for done in victim.treatments)),
        _list("careProviderPrimaryImpression", "injury", *injuries),
    )


def _transfer(record: Record) -> Node:
    if (line := _text("xal:AddressLine", record.hospital and record.hospital.name)) is None:
        return None
    address = _group("ct:Address", _group("xal:FreeTextAddress", line))
    moved, stage = record.source("moved", "stage"), record.victim.stage
    since = moved and moved.at
    return _group(
        "patientTransfer",
        _group("destination", _group("ct:EDXLGeoPoliticalLocation", address)),
        _text("actualArrivalDateTime", since if stage == "hospital" else None),
        _text("actualDepartureTime", since if stage == "transport" else None),
    )


def _extension(record: Record) -> Element:
    parameters = [
        _group("ext:parameter", _text("ext:nameURI", terms.EXTENSION + name), value)
        for name, said in _parameters(record)
        if (value := _text("ext:value", said)) is not None
    ]
    about = _text("ext:community", f"{OURS}tep"), _text("ext:id", f"{terms.EXTENSION}1")
    return _group("extension", *about, *parameters)


def _parameters(record: Record) -> Iterator[tuple[str, object]]:
    victim = record.victim
    yield "exercise", record.incident.exercise or None
    yield "withdrawn", victim.withdrawn or None
    yield "conflict", victim.conflict or None
    yield "age", _UNKNOWN if victim.age is None else victim.age
    yield "age_band", record.age_band
    yield "updated_at", record.updated_at
    for field in ("category", "triaged_at", "sex", "identity_confirmed", *terms.EXTRAS):
        yield field, getattr(victim, field)
    for field in terms.VITALS:
        if source := record.source("measured", field):
            yield field, source.data[field]
            yield f"{field}_at", source.at
    for done in victim.treatments:
        care = done.model_dump(exclude={"id"}) | {"detail": legible.lines(done.detail) or None}
        yield "treatment", to_json(care).decode()


def _point(id: str, lat: float, lon: float) -> Element:
    point = _group("gml:Point", _text("gml:pos", f"{lat} {lon}"))
    point.attrib = {"gml:id": id, "srsName": "urn:ogc:def:crs:EPSG::4326"}
    return _group("ct:EDXLGeoLocation", point)


def _unknown(name: str) -> Node:
    return _list(name, "unknown", _UNKNOWN)


def _list(name: str, of: str, *values: str | None) -> Node:
    if not (said := [node for value in values if (node := _text("ct:Value", value)) is not None]):
        return None
    return _group(name, _text("ct:ValueListURI", OURS + of), *said)


def _group(name: str, *children: Node) -> Element:
    element = Element(name)
    element.extend([child for child in children if child is not None])
    return element


def _optional(name: str, *children: Node) -> Node:
    return group if len(group := _group(name, *children)) else None


def _text(name: str, value: object, attributes: dict[str, str] | None = None) -> Node:
    """Nothing for an empty value, which the schema forbids."""
    element = Element(name, attributes or {})
    match value:
        case None:
            return None
        case bool():
            element.text = str(value).lower()
        case float():
            element.text = str(value).removesuffix(".0")
        case datetime():
            element.text = value.astimezone(UTC).isoformat(timespec="seconds")
        case _:
            element.text = legible.lines(str(value))
    return element if element.text else None
