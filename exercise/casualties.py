"""Invented people, and how each of them is found."""

from dataclasses import dataclass
from random import Random
from typing import Literal, NamedTuple

from triage.care import Harm, Region
from triage.heads import Verdict

PREFIX = "XXDEM"
WEARING_TAGS = [f"{PREFIX}{number:06}" for number in range(1, 5)]

_WOMEN = [
    "Anna",
    "Eleni",
    "Zofia",
    "Camille",
    "Amira",
    "Greta",
    "Inès",
    "Marta",
    "Yuki",
    "Leonie",
    "Nadia",
    "Ruth",
]
_MEN = [
    "Jonas",
    "Nikos",
    "Łukasz",
    "Théo",
    "Omar",
    "Emil",
    "Mateo",
    "Piotr",
    "Kwame",
    "Felix",
    "Arjun",
    "Henrik",
]
_SURNAMES = [
    "Müller",
    "Παπαδάκης",
    "Wójcik",
    "Lefèvre",
    "Haddad",
    "Lindqvist",
    "Okafor",
    "Schäfer",
    "Rossi",
    "Novák",
    "Tanaka",
    "O'Neill",
    "Yılmaz",
    "Dubois",
    "Brandt",
    "García",
    "Petrović",
    "Jansen",
]

# Roughly the mix of a rail crash: most can walk.
_MIX: dict[Verdict, int] = {
    "red": 11,
    "yellow": 17,
    "green": 27,
    "silver": 1,
    "blue": 1,
    "black": 3,
}


class Injury(NamedTuple):
    region: Region
    harm: Harm
    note: str


_INJURIES: dict[Verdict, list[Injury]] = {
    "red": [
        Injury("left_leg", "bleeding", "Open thigh fracture, bleeding heavily"),
        Injury("chest", "crush", "Chest crushed by a seat"),
        Injury("head", "wound", "Does not wake"),
    ],
    "yellow": [
        Injury("pelvis", "pain", "Cannot stand, pain in the hip"),
        Injury("right_leg", "fracture", "Lower leg bent"),
        Injury("right_arm", "burn", "Burnt forearm"),
    ],
    "green": [Injury("left_arm", "wound", "Cuts from glass"), Injury("neck", "pain", "Sore neck")],
    "silver": [Injury("head", "crush", "Not breathing, placed on the side")],
    "blue": [Injury("chest", "burn", "Burns over most of the body")],
    "black": [Injury("chest", "crush", "Under the first carriage")],
}

_MARKS = [
    "Swallow tattoo on the left wrist",
    "Grey wool coat",
    "Scar through the right eyebrow",
    "Round glasses",
    "Denim jacket, silver ring",
]

# The lowest and highest breathing rate, pulse, systolic pressure and SpO2.
_VITALS: dict[Verdict, dict[str, tuple[int, int]]] = {
    "red": {
        "resp_rate": (30, 40),
        "heart_rate": (120, 145),
        "systolic": (72, 92),
        "spo2": (84, 92),
    },
    "yellow": {
        "resp_rate": (16, 24),
        "heart_rate": (85, 110),
        "systolic": (105, 135),
        "spo2": (94, 98),
    },
}


@dataclass(frozen=True)
class Casualty:
    tag: str
    category: Verdict
    name: str
    surname: str
    sex: Literal["female", "male"]
    age: int
    injury: Injury
    marks: str | None
    vitals: dict[str, int]
    lat: float
    lon: float


def invent(rng: Random, lat: float, lon: float) -> list[Casualty]:
    categories = [category for category, count in _MIX.items() for _ in range(count)]
    rng.shuffle(categories)
    casualties = []
    for number, category in enumerate(categories, start=1):
        is_woman = rng.random() < 0.5
        casualties.append(
            Casualty(
                tag=f"{PREFIX}{number:06}",
                category=category,
                name=rng.choice(_WOMEN if is_woman else _MEN),
                surname=rng.choice(_SURNAMES),
                sex="female" if is_woman else "male",
                age=rng.randint(4, 84),
                injury=rng.choice(_INJURIES[category]),
                marks=rng.choice(_MARKS) if rng.random() < 0.3 else None,
                vitals={
                    name: rng.randint(*span) for name, span in _VITALS.get(category, {}).items()
                },
                lat=round(rng.gauss(lat, 0.0002), 6),
                lon=round(rng.gauss(lon, 0.0005), 6),
            )
        )
    return casualties
