"""Each text is one literal, with a line in the screens' `de.json` and `fr.json`."""

from health.shapes import Diagnosis


def ok(text: str, **values: str | int) -> Diagnosis:
    return Diagnosis(level="ok", text=text, values=values)


def note(text: str, advice: str, **values: str | int) -> Diagnosis:
    """Nothing is wrong, unless you expected otherwise."""
    return Diagnosis(level="note", text=text, advice=advice, values=values)


def warning(text: str, advice: str, **values: str | int) -> Diagnosis:
    return Diagnosis(level="warning", text=text, advice=advice, values=values)


def fault(text: str, advice: str, **values: str | int) -> Diagnosis:
    return Diagnosis(level="fault", text=text, advice=advice, values=values)
