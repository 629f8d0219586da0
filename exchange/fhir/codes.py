from typing import NamedTuple

from exchange.fhir.entries import Json

_ACUITY = {"red": "LA17696-8", "yellow": "LA17695-0", "green": "LA17694-3", "black": "LA17697-6"}
_MEANINGS = {
    "red": "immediate",
    "yellow": "delayed",
    "green": "minor",
    "blue": "expectant",
    "black": "deceased",
    "silver": "not breathing, awaiting a clinician",
    "white": "not yet triaged",
}


class Measure(NamedTuple):
    loinc: str
    title: str
    unit: str
    ucum: str

    @property
    def code(self) -> Json:
        return loinc(self.loinc, self.title)

    def quantity(self, value: float) -> Json:
        system = "http://unitsofmeasure.org"
        return {"value": value, "unit": self.unit, "system": system, "code": self.ucum}


AGE = Measure("30525-0", "Age", "years", "a")
SINGLE_VITALS = {
    "resp_rate": Measure("9279-1", "Respiratory rate", "breaths/min", "/min"),
    "heart_rate": Measure("8867-4", "Heart rate", "beats/min", "/min"),
    "spo2": Measure("2708-6", "Oxygen saturation", "%", "%"),
    "temperature": Measure("8310-5", "Body temperature", "°C", "Cel"),
    "gcs": Measure("9269-2", "Glasgow coma score", "points", "{score}"),
}
PRESSURES = {
    "systolic": Measure("8480-6", "Systolic blood pressure", "mmHg", "mm[Hg]"),
    "diastolic": Measure("8462-4", "Diastolic blood pressure", "mmHg", "mm[Hg]"),
}


def loinc(code: str, text: str) -> Json:
    return {"coding": [{"system": "http://loinc.org", "code": code}], "text": text}


def hl7(system: str, code: str) -> Json:
    return {"coding": [{"system": f"http://terminology.hl7.org/CodeSystem/{system}", "code": code}]}


def ours(system: str, code: str) -> Json:
    coding = {"system": f"urn:larrey:{system}", "code": code}
    return {"coding": [coding], "text": code.replace("_", " ").capitalize()}


def category(name: str) -> Json:
    """LOINC has answers for only four of the seven."""
    standard = loinc(_ACUITY[name], "")["coding"] if name in _ACUITY else []
    codings = [*standard, *ours("category", name)["coding"]]
    return {"coding": codings, "text": f"{name.capitalize()} ({_MEANINGS[name]})"}
