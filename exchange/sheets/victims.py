"""From the rows of a table to what they say of victims."""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date, tzinfo
from functools import partial
from typing import Any

from exchange.importing import Remark, Row
from exchange.sheets import cells, lists, words
from exchange.sheets.table import Cell, Table
from webapi.bodies import parse
from webapi.errors import Invalid

_NUMBERS = (
    *("resp_rate", "heart_rate", "systolic", "diastolic", "spo2", "gcs", "temperature"),
    *("lat", "lon"),
)
_READERS: dict[str, Callable[[str], object]] = {
    "tag": cells.tag,
    "other_tags": lambda text: [cells.tag(part) for part in cells.several(text)],
    "conflicts_with": lambda text: [cells.word("category", p) for p in cells.several(text)],
    "age": cells.age,
    **dict.fromkeys(
        ("identity_confirmed", "exercise"), lambda text: cells.word("flag", text) == "yes"
    ),
    "identity_source": str.casefold,
    "contamination": str.casefold,
    **{topic: partial(cells.word, topic) for topic in ("category", "sex", "stage")},
    **dict.fromkeys(("zone", "vehicle", "hospital"), cells.name),
    **dict.fromkeys(_NUMBERS, cells.number),
}
_TIMES = ("found_at", "triaged_at", "measured_at", "updated_at")
_LISTS = {"injuries": lists.injuries, "treatments": lists.treatments}
_RENAMED = {"conflicts_with": "rivals", "updated_at": "at"}
# Here "unknown" or "none" is an answer, and elsewhere a way to leave a cell empty.
_ANSWERS = {("sex", "unknown"), ("contamination", "none")}


@dataclass
class Reader:
    table: Table
    today: date
    """The day of the incident, on which ages are reckoned."""
    order: cells.DateOrder | None
    zone: tzinfo | None
    remarks: list[Remark] = field(default_factory=list)

    def rows(self) -> list[Row | Remark]:
        dated = [n for n, held in enumerate(self.table.fields) if held in ("born", *_TIMES)]
        self.order = self.order or cells.date_order(t for n in dated for t in self.table.texts(n))
        return list(self.table.read(self._row))

    def _row(self, number: int, filled: dict[str, Cell]) -> Row:
        said: dict[str, Any] = {"number": number, "notes": []}
        for name, cell in filled.items():
            if name == "notes":
                said["notes"] += lists.notes(cell.text)
            elif name not in (*_READERS, *_TIMES, *_LISTS, "born", "blood_pressure"):
                said[name] = cell.text
            elif not _is_blank(name, cell.text):
                self._read(name, cell, said)
        row = parse(Row, {_RENAMED.get(name, name): value for name, value in said.items()})
        if not row.said():
            raise Invalid("It says nothing of a victim.")
        return row

    def _read(self, name: str, cell: Cell, said: dict[str, Any]) -> None:
        if name in _READERS:
            said[name] = cell.read(_READERS[name])
        elif name == "born":
            said.setdefault("age", cell.read(self._age))
        elif name == "blood_pressure":
            said |= cell.read(_pressures)
        elif name in _TIMES:
            try:
                said[name] = cells.instant(cell.text, self.order, self.today, self.zone)
            except ValueError as error:  # No reason to leave a victim uncounted.
                cause = f"{cell.fault(error)} The row is taken without it."
                self.remarks.append(Remark(row=said["number"], cause=cause))
        elif entries := _LISTS[name](cell.text):
            said[name] = entries
        else:
            said["notes"].append(f"{name.capitalize()}: {cell.text}")

    def _age(self, text: str) -> float:
        born, today = cells.day(text, self.order, self.today), self.today
        if born > today:
            raise ValueError("lies after the incident")
        months = (today.year - born.year) * 12 + today.month - born.month - (today.day < born.day)
        return months // 12 or round(months / 12, 2)


def _is_blank(name: str, text: str) -> bool:
    meaning = words.look_up("sex", text) if name == "sex" else words.plain(text)
    return cells.is_blank(text) and (name, meaning) not in _ANSWERS


def _pressures(text: str) -> dict[str, float]:
    readings = [cells.number(part.strip()) for part in text.split("/", 1)]
    return dict(zip(("systolic", "diastolic"), readings, strict=False))
