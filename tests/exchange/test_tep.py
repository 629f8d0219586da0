from pathlib import Path

import pytest
from lxml import etree

from exchange.tep import documents, reading
from tests.clients import event, refusal, succeeded, triaged
from tests.exchange.casualties import populate
from tests.needs import shared_data
from webapi.errors import Refusal

FOREIGN = Path(__file__).with_name("foreign-tep.xml").read_text("utf-8")
BODY = FOREIGN.partition("\n")[2]
FOREIGN_SAYS = {
    "tag": "NDS0042",
    "name": "Zoë",
    "surname": "Müller",
    "sex": "female",
    "age": 1.5,
    "category": "red",
    "heart_rate": 160,
    "temperature": 36.4,
    "stage": "transport",
    "lat": 52.27,
    "lon": 10.52,
    "vehicle": "RTW 7",
    "hospital": "Klinikum Süd",
    "found_at": "2026-05-01T12:30:00Z",
    "measured_at": "2026-05-01T12:35:00Z",
    "triaged_at": "2026-05-01T12:50:00Z",
    "at": "2026-05-01T12:50:00Z",
}


def message(incident, tag="A1"):
    response = incident.client.get(f"{incident.path}/victims/{tag}/tep.xml")
    assert (response.status_code, response.headers["Content-Type"]) == (200, "application/xml")
    return response.content


def texts(xml, *paths):
    root = etree.fromstring(xml)
    return [root.findtext(".//{*}" + path.replace("/", "/{*}")) for path in paths]


def take(incident, content):
    return succeeded(incident.client.post(f"{incident.path}/import", files={"file": content}))


def comparable(incident):
    """Without the ids of events, and with times to the second."""

    def plain(value, key=""):
        if isinstance(value, dict):
            return {k: plain(v, k) for k, v in value.items() if k not in ("id", "heads")}
        if isinstance(value, list):
            return [plain(item) for item in value]
        return value[:19] if value and key.endswith(("_at", "_since")) else value

    return plain(incident.victims())


def test_every_victim_passes_the_schema(incident):
    schema = etree.XMLSchema(file=str(shared_data("tep/tep-1.0-RECONSTRUCTED.xsd")))
    stages = ["found", "treatment", "transport", "hospital", "released", "mortuary"]
    populate(incident).store(
        *(event("moved", stage, stage=stage, hospital_id="General") for stage in stages),
        event("described", "ODD", name=" ", surname="\x0b\ufffe]]>", marks="\x1b", age=0.01),
        event("treated", "ODD", measure="drug", detail="\x01\uffff" + '"' * 198),
        event("measured", "ODD", resp_rate=100.4, gcs=3.4, temperature=0),
    )

    for victim in incident.victims():
        schema.assertValid(etree.fromstring(message(incident, victim["id"])))
    assert not schema.validate(etree.fromstring(message(incident).replace(b">Red<", b">Pink<")))


def test_a_message_says_in_the_standard_elements_what_is_known(incident):
    expected = {
        "patientID/ID": "A1",
        "NameElement": "Jürgen <Jo> & Co",
        "gender": "Male",
        "age": "34",
        "units": "Years",
        "incidentID/ID": incident.summary()["isans"][0],
        "unitNumber": "RTW 1",
        "encounterLocation/EDXLGeoLocation/Point/pos": "52.271 -10.5",
        "triageStatus": "Red",
        "respiratoryRate": "0",
        "systolicBloodPressure": None,  # More than the element can hold.
        "AddressLine": "St Anne",
    }

    xml = message(populate(incident), "a1-second")

    assert dict(zip(expected, texts(xml, *expected), strict=True)) == expected
    assert message(incident) == xml
    nameless = incident.client.get(f"{incident.path}/victims/A1/tep.xml?identities=false")
    assert texts(nameless.content, "NameElement", "age") == [None, "999"]
    incident.store(triaged("black"))
    assert texts(message(incident), "messageID") != texts(xml, "messageID")
    assert "NOBODY" in refusal(incident.client.get(f"{incident.path}/victims/nobody/tep.xml"), 404)


def test_what_is_unknown_is_neither_written_nor_read_back_as_known(incident):
    incident.store(event("registered"))

    xml = message(incident)
    [row] = reading.read(xml)

    assert texts(xml, "age", "units", "gender") == ["999", "ExtensionValue", "Unknown"]
    assert texts(xml, "triageStatus", "GeoCode/Value") == ["ExtensionValue", "Unknown"]
    said = {field: value for field, value in row.said().items() if not field.endswith("at")}
    assert (said, row.lat) == ({"tag": "A1", "category": "white"}, None)


def test_control_characters_do_not_break_a_message(incident):
    incident.store(event("described", name="A\x0b\x1bB\uffff", surname="<!DOCTYPE x>"))

    [row] = reading.read(message(incident))

    assert (row.name, row.surname) == ("A B", "<!DOCTYPE x>")


def test_export_and_import_give_the_same_victims_and_a_repeat_changes_nothing(admin, incident):
    content = incident.client.get(f"{populate(incident).path}/export.tep.xml").content
    fresh = admin.open_incident()

    report = take(fresh, content)

    assert (report["imported"], report["problems"]) == (len(incident.victims()), [])
    assert comparable(fresh) == comparable(incident)
    for again in (fresh, incident):
        before = again.summary()["seq"]
        assert take(again, content)["remarks"] == []
        assert again.summary()["seq"] == before


def test_a_standard_element_that_was_changed_on_the_way_beats_our_extension(incident):
    xml = message(populate(incident))
    for old, new in {"Red": "Green", "Male": "Unknown", "age>34": "age>43", "72": "99"}.items():
        xml = xml.replace(f"{old}<".encode(), f"{new}<".encode())

    [row] = reading.read(xml)

    assert (row.category, row.sex, row.age, row.heart_rate) == ("green", None, 43, 99)


def declared(encoding, actual=None):
    return FOREIGN.replace("UTF-8", encoding).encode(actual or encoding)


def enveloped(*bodies):
    content = "".join(
        f"<de:contentObject><de:embeddedXMLContent>{body}</de:embeddedXMLContent></de:contentObject>"
        for body in bodies
    )
    return (
        f'<de:EDXLDistribution xmlns:de="urn:example:de">{content}</de:EDXLDistribution>'.encode()
    )


FORMS = {
    "plain": (FOREIGN.encode(), 1),
    "marked": (declared("UTF-8", "utf-8-sig"), 1),
    "UTF-16": (declared("UTF-16"), 1),
    "UTF-16 without a mark": (declared("UTF-16", "utf-16-be"), 1),
    "UTF-32": (declared("UTF-32"), 1),
    "code page": (declared("windows-1252"), 1),
    "several bytes": (declared("GB18030"), 1),
    "saved anew as UTF-16": (declared("UTF-8", "utf-16"), 1),
    "said to be UTF-16": (declared("utf-16", "utf-8"), 1),
    "said to be Latin-1": (declared("ISO-8859-1", "utf-8"), 1),
    "capitals": (FOREIGN.replace("patient", "Patient").replace("Red", " RED\n").encode(), 1),
    "in an envelope": (enveloped(BODY, BODY), 2),
    "files joined": (declared("UTF-8", "utf-8-sig") * 3, 3),
}


@pytest.mark.parametrize("form", FORMS)
def test_another_systems_message_is_read_in_any_form(form):
    content, count = FORMS[form]

    assert documents.is_xml(content)
    assert [row.said() for row in reading.read(content)] == [FOREIGN_SAYS] * count


@pytest.mark.parametrize(
    ("old", "new", "lost", "named"),
    [
        (">160<", ">fast<", {"heart_rate"}, 'heart_rate "fast"'),
        (">18<", ">9999<", {"age"}, 'age "833.25"'),
        ("Months", "Moons", {"age"}, "18 moons"),
        (">Red<", ">ExtensionValue<", {"category"}, 'category "ExtensionValue"'),
        ("52.27 10.52", "152.27 10.52", {"lat", "lon"}, 'lat "152.27"'),
        ("<gml:point>", '<gml:point srsName="EPSG:25832">', {"lat", "lon"}, "WGS 84"),
        ("14:30:00+02:00", "14:30:00", {"found_at"}, "2026-05-01T14:30:00"),
    ],
)
def test_a_faulty_value_is_reported_and_the_rest_is_taken(old, new, lost, named):
    row, remark = reading.read(FOREIGN.replace(old, new).encode())

    assert row.said() == {key: value for key, value in FOREIGN_SAYS.items() if key not in lost}
    assert named in remark.cause


def test_a_message_with_no_usable_id_is_reported_and_its_neighbour_is_taken():
    content = enveloped(BODY.replace("nds 0042", "nds/0042"), "<TEPMessage/>", BODY)

    odd, empty, good = reading.read(content)

    assert (odd.row, empty.row, good.number) == (1, 2, 3)
    assert "nds/0042" in odd.cause
    assert "no patientID" in empty.cause


ENTITIES = '<!DOCTYPE m [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;">]><TEPMessage>&b;</TEPMessage>'
REFUSED = {
    "entities": (ENTITIES.encode(), "DOCTYPE"),
    "entities in UTF-16": (ENTITIES.encode("utf-16"), "DOCTYPE"),
    "an outside DTD": (b'<!DOCTYPE m SYSTEM "absent.dtd"><TEPMessage/>', "DOCTYPE"),
    "an undeclared entity": (b"<TEPMessage>&nbsp;</TEPMessage>", "undefined entity in line 1"),
    "cut short": (FOREIGN.encode()[:900], "cut short"),
    "other XML": (b"<kml/>", "no TEPMessage"),
    "undeclared code page": (declared("UTF-8", "cp1252"), "line 10 is not in UTF-8"),
    "unknown encoding": (declared("klingon", "utf-8"), "klingon"),
    "no encoding at all": (declared("base64", "utf-8"), "base64"),
    "deep": (b"<a>" * 1000, "nested"),
    "wide": (b"<TEPMessage>" + b"<a/>" * 30_000, "far more elements"),
    "large": (b"<a>" + b" " * 2**20, "larger than 1 MiB"),
}


@pytest.mark.parametrize("fault", REFUSED)
def test_a_faulty_file_is_refused_with_its_cause(fault, monkeypatch):
    monkeypatch.setattr(documents, "MAX_BYTES", 2**20)
    content, cause = REFUSED[fault]

    with pytest.raises(Refusal, match=cause):
        list(reading.read(content))
