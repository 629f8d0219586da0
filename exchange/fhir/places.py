"""The Locations that a victim's Encounter names."""

from typing import NamedTuple

from exchange import legible
from exchange.fhir import codes
from exchange.fhir.entries import Identity, Json
from exchange.records import Record, Scene
from exchange.stations import Station


class Place(NamedTuple):
    identity: Identity
    entry: Json


def scene(incident: Scene) -> Place:
    identity = Identity.of(incident, "Location", "scene")
    entry = identity.entry(
        *({"system": "urn:larrey:isan", "value": isan} for isan in incident.isans),
        name=legible.one_line(incident.name),
        type=[codes.hl7("v3-RoleCode", "ACC")],
        position=_position(incident.lat, incident.lon),
    )
    return Place(identity, entry)


def spot(record: Record) -> Place | None:
    """Where the victim was last placed. Once that is taken back, it is sent as inactive."""
    victim = record.victim
    if not any(e.data.keys() & {"lat", "zone"} for e in record.events if e.kind == "moved"):
        return None
    identity = Identity.of(record.incident, "Location", "spot", victim.id)
    entry = identity.entry(
        status="inactive" if victim.lat is None and not victim.zone else "active",
        name=legible.one_line(victim.zone) or f"Position of {victim.id}",
        position=_position(victim.lat, victim.lon),
    )
    return Place(identity, entry)


def station(incident: Scene, station: Station | None, role: str) -> Place | None:
    """`role` is HL7's code: AMB for a vehicle, HOSP for a hospital."""
    if station is None:
        return None
    identity = Identity.of(incident, "Location", role, station.id)
    entry = identity.entry(
        name=legible.one_line(station.name),
        type=[codes.hl7("v3-RoleCode", role)],
        position=station.position and _position(*station.position),
    )
    return Place(identity, entry)


def _position(lat: float | None, lon: float | None) -> Json | None:
    return None if lat is None else {"longitude": lon, "latitude": lat}
