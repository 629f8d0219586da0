"""The casualties, and what is to become of each. Nothing here comes from the server."""

from dataclasses import dataclass, replace
from itertools import product

PRINTED = [f"DEBRS{number:06}" for number in range(1, 97)]
WEARABLE = [f"DEAIR{number:06}" for number in range(1, 5)]

# Each has room only for its own categories, which leaves the planner one right answer.
TRAUMA, GENERAL = "Trauma Centre", "General Hospital"
FATES = [
    (12, "red", "hospital", TRAUMA),
    (18, "yellow", "hospital", GENERAL),
    (35, "green", "hospital", GENERAL),
    (25, "green", "released", None),
    (2, "blue", "treatment", None),
    (1, "silver", "treatment", None),
    (4, "black", "mortuary", None),
    (3, "white", "found", None),
]
# Long and odd, so that a search for one finds nothing by chance.
GIVEN_NAMES = [
    *("Annegret", "Bartholomäus", "Clothilde", "Dimitrios", "Eleftheria"),
    *("Fridolin", "Grażyna", "Hyacinthe", "Ingeborg", "Jaroslav"),
]
SURNAMES = [
    *("Quandtmeyer", "Müllerschön", "Παπαδόπουλος", "Wojciechowska", "Lefèvre-Roux"),
    *("Okonkwo", "Lindqvist", "Yılmazer", "Petrović", "Tanizaki"),
]


@dataclass(frozen=True)
class Casualty:
    tag: str
    category: str
    stage: str
    hospital: str | None
    name: str | None
    surname: str | None

    def anonymised(self):
        return replace(self, name=None, surname=None, hospital=None)


def _cast():
    """The first red, yellow, green and blue wear the wearable tags."""
    printed, worn = iter(PRINTED), iter(WEARABLE)
    names = product(GIVEN_NAMES, SURNAMES)
    for count, category, stage, hospital in FATES:
        for place in range(count):
            wears = place == 0 and (stage == "hospital" or category == "blue")
            yield Casualty(
                next(worn if wears else printed), category, stage, hospital, *next(names)
            )


CASUALTIES = list(_cast())


def those(**like):
    return [one for one in CASUALTIES if like.items() <= vars(one).items()]


# Those with a part of their own.
SCANNED_WEARER, FIRST_RED, DISPUTED, *_ = those(category="red")
PRESSED_WEARER, FOUND_OFFLINE, FOUND_IN_THE_OUTAGE, *_ = those(category="yellow")
RESTLESS_WEARER, *_ = those(category="green")
