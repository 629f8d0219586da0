"""What was found on a victim's body, and what was done about it."""

from collections.abc import Iterable
from datetime import datetime
from typing import Literal

from webapi.shapes import Line, Shape

# Left and right are the victim's own.
Region = Literal[
    "head",
    "neck",
    "chest",
    "abdomen",
    "pelvis",
    "back",
    "left_arm",
    "right_arm",
    "left_leg",
    "right_leg",
]
Harm = Literal[
    "wound", "bleeding", "fracture", "burn", "penetrating", "crush", "amputation", "pain"
]
Measure = Literal[
    "tourniquet",
    "tourniquet_released",
    "dressing",
    "airway",
    "oxygen",
    "chest_seal",
    "decompression",
    "cpr",
    "splint",
    "fluids",
    "warming",
    "drug",
]


class Injury(Shape):
    id: Line
    """Of its event."""
    region: Region
    harm: Harm


class Treatment(Shape):
    id: Line
    """Of its event."""
    at: datetime
    measure: Measure
    region: Region | None
    detail: Line | None


def tourniquet_since(treatments: Iterable[Treatment]) -> datetime | None:
    """When the oldest tourniquet that is still on was applied. `treatments` are in time order."""
    applied: dict[Region | None, datetime] = {}
    for treatment in treatments:
        if treatment.measure == "tourniquet":
            # A second one on the same limb does not give it its blood back.
            applied.setdefault(treatment.region, treatment.at)
        elif treatment.measure == "tourniquet_released":
            applied.pop(treatment.region, None)
    return min(applied.values(), default=None)
