"""Several entries in one cell, written so that a person and the import can both read them."""

import re
from collections.abc import Iterable
from typing import Any, get_args

from triage.care import Harm, Injury, Measure, Region, Treatment


def _any_of(choices: Any) -> str:
    return "|".join(choice.replace("_", " ") for choice in get_args(choices))


_BETWEEN_NOTES = "\n---\n"
_INJURY = re.compile(rf"(?P<region>{_any_of(Region)}): (?P<harm>{_any_of(Harm)})")
_TREATMENT = re.compile(
    rf"(?:(?P<at>\d[\d:T-]+[+-]\d\d:\d\d) )?(?P<measure>{_any_of(Measure)})"
    rf"(?: \((?P<region>{_any_of(Region)})\))?(?:: (?P<detail>.+))?"
)


def of_notes(notes: Iterable[str]) -> str:
    return _BETWEEN_NOTES.join(notes)


def notes(cell: str) -> list[str]:
    return [note.strip() for note in cell.split(_BETWEEN_NOTES) if note.strip()]


def of_injuries(injuries: Iterable[Injury]) -> str:
    return "; ".join(f"{injury.region}: {injury.harm}".replace("_", " ") for injury in injuries)


def injuries(cell: str) -> list[dict[str, str]] | None:
    """None where it is free text."""
    return _entries(_INJURY, cell.split(";"))


def of_treatments(treatments: Iterable[Treatment]) -> str:
    return "\n".join(
        f"{done.at.isoformat(timespec='seconds')} {done.measure.replace('_', ' ')}"
        + (f" ({done.region.replace('_', ' ')})" if done.region else "")
        + (f": {' '.join(done.detail.split())}" if done.detail and done.detail.strip() else "")
        for done in treatments
    )


def treatments(cell: str) -> list[dict[str, str]] | None:
    """None where it is free text."""
    return _entries(_TREATMENT, cell.split("\n"))


def _entries(pattern: re.Pattern[str], parts: Iterable[str]) -> list[dict[str, str]] | None:
    entries = []
    for part in parts:
        if not (found := pattern.fullmatch(part.strip())):
            return None
        said = {name: text for name, text in found.groupdict().items() if text}
        entries.append(
            {k: text if k == "detail" else text.replace(" ", "_") for k, text in said.items()}
        )
    return entries
