"""What writing and reading must agree on."""

from typing import NamedTuple

# Our lists of values, and the parameters of our extension, are named under this.
OURS = "urn:larrey:"
EXTENSION = f"{OURS}tep:"
# The choice in a closed list which says that the value is in an extension.
EXTENDED = "ExtensionValue"

CATEGORIES = ("red", "yellow", "green", "blue", "black")
SEXES = ("female", "male")
# Of the fields that TEP has no place for, those that travel as they are.
EXTRAS = ("zone", "identity_source", "address", "contamination", "mechanism")
PER_YEAR = {"years": 1, "months": 12, "days": 365.25, "hours": 8766}


class Vital(NamedTuple):
    element: str
    most: int | None
    """The limit of an element that takes whole numbers. None: it takes all that we store."""

    def fitted(self, value: float) -> float | None:
        if self.most is None:
            return value
        return round(value) if value <= self.most else None


# In the schema's order.
VITALS = {
    "systolic": Vital("systolicBloodPressure", 300),
    "diastolic": Vital("diastolicBloodPressure", 300),
    "heart_rate": Vital("pulseRate", 320),
    "resp_rate": Vital("respiratoryRate", 100),
    "spo2": Vital("pulseOximetry", None),
    "temperature": Vital("temperature", None),
    "gcs": Vital("totalGCS", 15),
}


def whole_age(years: float) -> tuple[int, str]:
    """TEP takes only whole numbers, so an infant's age goes in a smaller unit."""
    unit = "years" if years >= 2 or years % 1 == 0 else "months" if years >= 1 / 12 else "days"
    return int(round(years * PER_YEAR[unit], 2)), unit
