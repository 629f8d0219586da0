"""Victims as one transaction, which a server can be sent any number of times."""

from collections.abc import Iterable, Iterator

from pydantic_core import to_json

from exchange import legible
from exchange.fhir import codes, places
from exchange.fhir.chart import IN_ERROR, Chart
from exchange.fhir.entries import Identity, Json, filled
from exchange.records import Record
from transport.beds import ARRIVED

MEDIA_TYPE = "application/fhir+json"

_IN_THE_FIELD = {"class": codes.hl7("v3-ActCode", "FLD")["coding"][0]}


def write(records: Iterable[Record]) -> Iterator[bytes]:
    """The Bundle's JSON, a victim at a time. Give it the withdrawn too, to correct a receiver."""
    yield b'{"resourceType":"Bundle","type":"transaction"'
    written: set[str] = set()
    is_first = True
    for record in records:
        # A transaction fails if it holds a resource twice, and victims share their places.
        entries = [entry for entry in _entries(record) if entry["fullUrl"] not in written]
        written.update(e["fullUrl"] for e in entries if e["resource"]["resourceType"] == "Location")
        yield (b',"entry":[\n' if is_first else b",\n") + b",\n".join(map(to_json, entries))
        is_first = False
    yield b"}\n" if is_first else b"\n]}\n"


def _entries(record: Record) -> Iterator[Json]:
    victim = record.victim
    patient, encounter = _identities(record, victim.id)
    # A second tag with entries of its own may have been sent as a victim before it was linked.
    merged = sorted({event.victim for event in record.events} - {victim.id})
    yield _patient(record, patient, merged)
    yield from _encounter(record, patient, encounter)
    chart = Chart(record, patient, encounter)
    yield from chart.present(victim.id, stands=not victim.withdrawn)
    yield from chart.history()
    for tag in merged:
        double, its_encounter = _identities(record, tag)
        yield double.entry(active=False, link=[{"other": patient.reference, "type": "replaced-by"}])
        yield its_encounter.entry(status=IN_ERROR, **_IN_THE_FIELD, subject=double.reference)
        yield from Chart(record, double, its_encounter).present(tag, stands=False)


def _identities(record: Record, tag: str) -> tuple[Identity, Identity]:
    incident = record.incident
    return Identity.of(incident, "Patient", tag), Identity.of(incident, "Encounter", tag)


def _patient(record: Record, patient: Identity, merged: Iterable[str]) -> Json:
    victim = record.victim
    given, address = legible.one_line(victim.name), legible.one_line(victim.address)
    name = filled(family=legible.one_line(victim.surname), given=[given] if given else None)
    # A tag is unique only within its incident, which is therefore the system.
    system, kind = record.incident.id.urn, {"text": "Triage tag"}
    return patient.entry(
        *({"type": kind, "system": system, "value": tag} for tag in victim.tags),
        active=not victim.withdrawn,
        name=[{"use": "usual" if victim.identity_confirmed else "temp", **name}] if name else None,
        gender=victim.sex,
        deceasedBoolean=victim.category == "black" or None,
        address=[{"use": "home", "text": address}] if address else None,
        link=[
            {"other": _identities(record, tag)[0].reference, "type": "replaces"} for tag in merged
        ],
    )


def _encounter(record: Record, patient: Identity, encounter: Identity) -> Iterator[Json]:
    victim, incident = record.victim, record.incident
    scene, spot = places.scene(incident), places.spot(record)
    vehicle = places.station(incident, record.vehicle, "AMB")
    hospital = places.station(incident, record.hospital, "HOSP")
    is_over = victim.stage in ARRIVED
    at_scene = "completed" if is_over or victim.stage == "transport" else "active"
    aboard = "completed" if is_over else "active" if victim.stage == "transport" else "planned"
    admitted = "active" if victim.stage == "hospital" else None if is_over else "planned"
    is_placed = victim.lat is not None or victim.zone
    stays = [
        (scene, at_scene),
        (spot if is_placed else None, at_scene),
        (vehicle, aboard),
        (hospital, admitted),
    ]
    left = record.source("moved", "stage") if is_over else None
    yield encounter.entry(
        status=IN_ERROR if victim.withdrawn else "finished" if is_over else "in-progress",
        **_IN_THE_FIELD,
        type=[codes.ours("stage", victim.stage)] if victim.stage else None,
        priority=codes.category(victim.category),
        subject=patient.reference,
        period=filled(start=victim.found_at, end=left and left.at),
        hospitalization=hospital and {"destination": hospital.identity.reference},
        location=[
            filled(location=place.identity.reference, status=status)
            for place, status in stays
            if place
        ],
    )
    yield from (place.entry for place in (scene, spot, vehicle, hospital) if place)
