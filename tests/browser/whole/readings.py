"""What each door says of the casualties, read as its user would: by tag, whatever it tells."""

import csv
import io
import json
import ssl
from xml.etree import ElementTree

import openpyxl
import pypdfium2

from tests.browser.devices import WORDS
from tests.clients import succeeded
from tests.reports.test_documents import read

FIELDS = ("category", "stage", "hospital", "name", "surname")
STAGES = {
    "found": "Found",
    "treatment": "In treatment",
    "transport": "In transport",
    "hospital": "In hospital",
    "released": "Released",
    "mortuary": "Mortuary",
}


def told(*values):
    """Whoever has a tag and no other stage has been found."""
    said = {field: value or None for field, value in zip(FIELDS, values, strict=True)}
    return said | {"stage": said["stage"] or "found"}


def by_tag(rows, tag, *keys):
    listed = {row[tag]: told(*(row[key] for key in keys)) for row in rows}
    assert len(listed) == len(rows), "Someone is listed twice."
    return listed


def fetch(incident, path):
    return incident.client.get(f"{incident.path}/{path}").raise_for_status().content


def _victims(incident, victims):
    names = {
        it["id"]: it["name"] for it in succeeded(incident.client.get("/hospitals"))["hospitals"]
    }
    assert not any(victim["conflict"] for victim in victims)
    rows = [victim | {"hospital": names.get(victim["hospital_id"])} for victim in victims]
    return by_tag(rows, "id", *FIELDS)


def api(incident):
    return _victims(incident, incident.victims())


def socket(incident, trust):
    last, seqs, victims = incident.summary()["seq"], [], {}
    trust.maximum_version = ssl.TLSVersion.TLSv1_2  # As in `probing.open_socket`.
    with incident.socket(after=0, ssl=trust) as following:
        while len(seqs) < last:
            message = json.loads(following.recv(60))
            seqs += [event["seq"] for event in message["events"]]
            victims |= {victim["id"]: victim for victim in message["victims"]}
    assert seqs == list(range(1, len(seqs) + 1))
    return _victims(incident, victims.values())


def annex_c(incident):
    table = succeeded(incident.client.get(f"/cwa{incident.path}/victims"))
    rows = [dict(zip(table["fields"], row, strict=True)) for row in table["data"]]
    return by_tag(rows, "ID", "Status", "Stage", "Transport", "Name", "Surname")


def _sheet(head, *rows):
    named = [dict(zip(head, row, strict=True)) for row in rows]
    return by_tag(named, "Tag", *map(str.title, FIELDS))


def csv_file(incident):
    return _sheet(*csv.reader(io.StringIO(fetch(incident, "export.csv").decode("utf-8-sig"))))


def xlsx(incident):
    book = openpyxl.load_workbook(io.BytesIO(fetch(incident, "export.xlsx")))
    return _sheet(*book["Victims"].values)


def geojson(incident):
    features = json.loads(fetch(incident, "export.geojson"))["features"]
    return by_tag([feature["properties"] for feature in features], "tag", *FIELDS)


def fhir(incident):
    entries = json.loads(fetch(incident, "export.fhir.json"))["entry"]
    resources = {entry["fullUrl"]: entry["resource"] for entry in entries}

    def row(encounter):
        patient = resources[encounter["subject"]["reference"]]
        [name], goal = patient.get("name", [{}]), encounter.get("hospitalization")
        return {
            "tag": next(it["value"] for it in patient["identifier"] if "type" in it),
            "category": encounter["priority"]["coding"][-1]["code"],
            "stage": "type" in encounter and encounter["type"][0]["coding"][0]["code"],
            "hospital": goal and resources[goal["destination"]["reference"]]["name"],
            "name": " ".join(name.get("given", [])),
            "surname": name.get("family"),
        }

    rows = [row(it) for it in resources.values() if it["resourceType"] == "Encounter"]
    return by_tag(rows, "tag", *FIELDS)


def tep_message(message):
    extension = {
        it.findtext("{*}nameURI").rpartition(":")[2]: it.findtext("{*}value")
        for it in message.iterfind(".//{*}parameter")
    }
    status = message.findtext(".//{*}triageStatus")
    names = [it.text for it in message.iterfind(".//{*}NameElement")] or [None, None]
    return message.findtext(".//{*}patientID/{*}ID"), told(
        extension["category"] if status == "ExtensionValue" else status.lower(),
        message.findtext(".//{*}locationCategory/{*}Value").replace("Unknown", ""),
        message.findtext(".//{*}destination//{*}AddressLine"),
        *names,
    )


def tep(incident):
    return dict(map(tep_message, ElementTree.fromstring(fetch(incident, "export.tep.xml"))))


EXPORTS = (api, annex_c, csv_file, xlsx, geojson, fhir, tep)


def printed(pdf):
    return read(pypdfium2.PdfDocument(pdf))


def words_for(casualty, *fields):
    words = vars(casualty) | {"category": WORDS[casualty.category], "stage": STAGES[casualty.stage]}
    return [words[field] for field in fields if words[field]]
