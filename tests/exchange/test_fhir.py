import json
from urllib.parse import unquote

import pytest

from tests.clients import event, succeeded, triaged
from tests.exchange.casualties import populate
from tests.needs import shared_data

IN_ERROR = "entered-in-error"
# What each element may refer to, which neither validator checks.
TARGETS = {
    "subject": "Patient",
    "other": "Patient",
    "encounter": "Encounter",
    "location": "Location",
    "destination": "Location",
}


def export(incident):
    return succeeded(incident.client.get(f"{incident.path}/export.fhir.json"))


def references(node, name=""):
    if isinstance(node, list):
        for item in node:
            yield from references(item, name)
    elif isinstance(node, dict):
        if "reference" in node:
            yield name, node["reference"]
        for key, value in node.items():
            assert value not in (None, "", [], {}), key
            yield from references(value, key)


class Receiver:
    """Takes a transaction of conditional updates as a FHIR server would."""

    def __init__(self, transaction):
        self.resources = []
        self.take(transaction)

    def take(self, transaction):
        entries = transaction["entry"]
        types = {entry["fullUrl"]: entry["resource"]["resourceType"] for entry in entries}
        assert len(types) == len(entries) == len({entry["request"]["url"] for entry in entries})
        for name, target in references(transaction):
            assert types[target] == TARGETS[name]
        for entry in entries:
            type, identifier = unquote(entry["request"]["url"]).split("?identifier=")
            wanted = dict(zip(("system", "value"), identifier.split("|"), strict=True))
            assert entry["request"]["method"] == "PUT"
            assert wanted in entry["resource"]["identifier"]
            matches = [r for r in self.all(type) if wanted in r["identifier"]]
            self.resources = [r for r in self.resources if r not in matches] + [entry["resource"]]

    def all(self, type, code=None):
        found = [r for r in self.resources if r["resourceType"] == type]
        return [r for r in found if code is None or r["code"]["coding"][0]["code"] == code]

    def categories(self):
        standing = [o for o in self.all("Observation", "67493-7") if o["status"] == "final"]
        return sorted(o["valueCodeableConcept"]["coding"][0]["code"] for o in standing)


@pytest.fixture
def eventful(incident):
    """With all that can go wrong, too."""
    tag = "ERRORS"
    mistakes = [
        event("registered", tag),
        triaged("black", tag),
        event("described", tag, age=3, marks="Scar"),
        event("measured", tag, systolic=80),
        event("injured", tag, region="head", harm="burn"),
        event("treated", tag, measure="cpr"),
        event("noted", tag, text="Somebody else's secret"),
        event("moved", tag, lat=1, lon=2),
    ]
    populate(incident).store(
        *mistakes,
        *(event("retracted", tag, event=mistake["id"]) for mistake in mistakes),
        triaged("green", "A1-SECOND"),
        event("described", "ODD", name=" ", surname="a\x0bb\u00a0c", marks="\x1b"),
        event("moved", "ODD", stage="hospital", hospital_id="Elsewhere"),
    )
    return incident


def test_a_bundle_passes_the_models_of_fhir_resources(eventful):
    from fhir.resources.R4B.bundle import Bundle  # It takes a second to import.

    transaction = export(eventful)

    Bundle.model_validate(transaction)
    transaction["entry"][0]["resource"]["birthDate"] = "yesterday"
    with pytest.raises(ValueError, match="birthDate"):
        Bundle.model_validate(transaction)


def test_a_bundle_passes_the_r4_schema(eventful):
    import jsonschema

    definitions = json.loads(shared_data("fhir/fhir.schema.json").read_bytes())["definitions"]
    # The schema's own way is to try each resource against all 146 types.
    definitions["ResourceList"] = {}

    def faults(resource):
        schema = {"$ref": f"#/definitions/{resource['resourceType']}", "definitions": definitions}
        return [fault.message for fault in jsonschema.Draft6Validator(schema).iter_errors(resource)]

    transaction = export(eventful)
    resources = [entry["resource"] for entry in transaction["entry"]]

    assert [fault for one in (transaction, *resources) for fault in faults(one)] == []
    assert faults(resources[0] | {"gender": "man"})


def test_sending_everything_twice_and_each_victim_again_adds_nothing(eventful):
    receiver = Receiver(export(eventful))
    count = len(receiver.resources)

    receiver.take(export(eventful))
    for tag in ("a1-second", "BARE", "ERRORS"):
        receiver.take(succeeded(eventful.client.get(f"{eventful.path}/victims/{tag}/fhir.json")))

    assert len(receiver.resources) == count
    assert len([p for p in receiver.all("Patient") if p["active"]]) == len(eventful.victims())
    loinc = {"LA17696-8", "LA17695-0", "LA17694-3", "LA17697-6"}
    assert set(receiver.categories()) == loinc | {"blue", "silver", "white"}
    assert [e["status"] for e in receiver.all("Encounter")].count(IN_ERROR) == 2
    assert "secret" not in str(receiver.resources)


def test_vital_signs_have_their_codes_and_units(incident):
    receiver = Receiver(export(populate(incident)))

    signs = [o for o in receiver.all("Observation") if "vital-signs" in str(o["category"])]
    parts = [part for sign in signs for part in sign.get("component", [sign])]

    assert {
        part["code"]["coding"][0]["code"]: "{value:g} {code}".format(**part["valueQuantity"])
        for part in parts
    } == {
        "9279-1": "0 /min",
        "8867-4": "72.5 /min",
        "2708-6": "91 %",
        "8310-5": "35.6 Cel",
        "8480-6": "340 mm[Hg]",
        "8462-4": "60 mm[Hg]",
    }


def test_a_receiver_is_corrected_when_entries_are_retracted(incident):
    incident.store(triaged("green"))
    mistakes = [
        triaged("red"),
        event("described", name="Jo", age=40),
        event("measured", heart_rate=180),
        event("injured", region="head", harm="burn"),
        event("treated", measure="cpr"),
    ]
    incident.store(*mistakes)
    receiver = Receiver(export(incident))
    assert receiver.categories() == ["LA17696-8"]

    incident.store(*(event("retracted", event=mistake["id"]) for mistake in mistakes))
    receiver.take(export(incident))

    [patient], [injury], [care] = map(receiver.all, ("Patient", "Condition", "Procedure"))
    [age], [pulse] = (receiver.all("Observation", code) for code in ("30525-0", "8867-4"))
    assert (receiver.categories(), patient.get("name")) == (["LA17694-3"], None)
    assert {age["status"], pulse["status"], care["status"]} == {IN_ERROR}
    assert injury["verificationStatus"]["coding"][0]["code"] == IN_ERROR


def test_a_receiver_follows_two_tags_that_are_linked_and_parted_again(incident):
    incident.store(triaged("red"), triaged("green", "B2"), event("described", "B2", age=9))
    receiver = Receiver(export(incident))

    def after(change):
        incident.store(change)
        receiver.take(export(incident))
        patients = [
            (p["active"], *(link["type"] for link in p.get("link", [])))
            for p in receiver.all("Patient")
        ]
        ages = [age["status"] for age in receiver.all("Observation", "30525-0")]
        return patients, ages, len(receiver.categories())

    link = event("linked", tag="B2")
    assert after(link) == ([(True, "replaces"), (False, "replaced-by")], ["final", IN_ERROR], 1)
    parting = event("retracted", event=link["id"])
    assert after(parting) == ([(True,), (True,)], [IN_ERROR, "final"], 2)


def test_an_empty_incident_is_an_empty_transaction_and_an_exercise_is_marked(admin):
    drill = admin.open_incident(exercise=True)
    assert export(drill) == {"resourceType": "Bundle", "type": "transaction"}

    drill.store(triaged("red"))

    assert {e["resource"]["meta"]["security"][0]["code"] for e in export(drill)["entry"]} == {
        "HTEST"
    }
