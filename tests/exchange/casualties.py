"""An incident with one of everything that a format must carry."""

from incidents.models import Incident
from tests.clients import event, moment, triaged
from tests.fleets import Hospital, Vehicle
from triage.heads import CATEGORIES

VITALS = {
    "resp_rate": 0,
    "heart_rate": 72.5,
    "systolic": 340,
    "diastolic": 60,
    "spo2": 91,
    "gcs": 9,
    "temperature": 35.6,
}
PERSON = {
    "name": "Jürgen <Jo> & Co",
    "surname": "Παπαδόπουλος",
    "sex": "male",
    "age": 34,
    "identity_source": "document",
    "identity_confirmed": True,
    "marks": "Anchor tattoo\nRed coat",
    "address": "1 High Street",
    "allergies": "Penicillin",
    "contamination": "suspected",
    "mechanism": "Thrown from the bus",
}


def populate(incident):
    """A1 has everything, BARE only its tag, and there is one named for each category."""
    hospital, vehicle = Hospital(incident.client), Vehicle(incident.client)
    carried = {"stage": "transport", "vehicle_id": vehicle.id, "hospital_id": hospital.id}
    incident.store(
        triaged("red", at=moment(-600)),
        event("described", at=moment(-500), **PERSON),
        event("measured", at=moment(-400), **VITALS),
        event("injured", region="left_leg", harm="bleeding"),
        event("treated", measure="tourniquet", region="left_leg", detail="CAT", minutes_ago=5),
        event("noted", text="Asks for Petra"),
        event("moved", zone="Tent 1", lat=52.271, lon=-10.5, **carried),
        event("linked", tag="A1-SECOND"),
        event("registered", "BARE"),
        event("described", "BABY", age=0.5, sex="other"),
        event("described", "NEWBORN", age=0, sex="unknown"),
        event("moved", "BABY", vehicle_id="Christoph 30", hospital_id="Elsewhere"),
        event("registered", "WHITE"),
        *(triaged(category, category.upper()) for category in CATEGORIES if category != "white"),
    )
    return incident


def stored(incident):
    return Incident.objects.get(id=incident.id)
