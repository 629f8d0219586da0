"""What a victim's record says about the hospital that they need."""

from transport.shapes import Speciality
from triage.care import Injury
from triage.victim import Victim

ADULT_FROM = 16
CLOUDED_GCS = 12
TRUNK = ("neck", "chest", "abdomen", "pelvis", "back")
CONTAMINATED = ("suspected", "chemical", "biological", "radiological")


def needs_of(victim: Victim) -> tuple[Speciality, ...]:
    # Any hospital can treat a green, and specialists' places are few.
    serious = victim.category != "green"
    clouded = victim.vitals.gcs is not None and victim.vitals.gcs <= CLOUDED_GCS
    head = [injury.harm for injury in victim.injuries if injury.region == "head"]
    skull = bool({"fracture", "penetrating", "crush"}.intersection(head))
    needed: dict[Speciality, bool] = {
        "decontamination": victim.contamination in CONTAMINATED,
        "trauma": victim.tourniquet_since is not None
        or (serious and any(map(_is_major, victim.injuries))),
        "neurosurgery": serious and (skull or (clouded and bool(head))),
        "burns": serious and any(injury.harm == "burn" for injury in victim.injuries),
        "paediatrics": serious and victim.age is not None and victim.age < ADULT_FROM,
    }
    return tuple(speciality for speciality, is_needed in needed.items() if is_needed)


def _is_major(injury: Injury) -> bool:
    if injury.region in TRUNK:
        return injury.harm in ("penetrating", "crush", "bleeding", "fracture")
    return injury.harm in ("amputation", "crush")
