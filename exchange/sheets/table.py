"""Finding the list in a file: its sheet, its header, and which column holds what."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeVar

from exchange.importing import Remark
from exchange.sheets import words
from exchange.sheets.grid import ROWS_ABOVE, Grid, Line
from webapi.errors import Invalid

Subject = Literal["victims", "hospitals", "vehicles"]
T = TypeVar("T")

# "Age (years)" is the age, but "Age (months)" is not.
_UNIT = re.compile(r"[(\[](?!mo)[^()\[\]]*[)\]]\W*$", re.IGNORECASE)


class Cell(NamedTuple):
    header: str
    text: str

    def fault(self, cause: object) -> str:
        shown = self.text if len(self.text) <= 70 else f"{self.text[:70]}…"
        return f"{self.header[:70]}: “{shown}” {cause}."

    def read(self, reader: Callable[[str], T]) -> T:
        try:
            return reader(self.text)
        except ValueError as error:
            raise Invalid(self.fault(error)) from error


@dataclass
class Table:
    sheet: str
    header: Line
    lines: list[Line]
    fields: list[str | None]
    """What each column holds."""

    def title(self, column: int) -> str:
        cells = self.header.cells
        return (cells[column] if column < len(cells) else "") or f"Column {column + 1}"

    def texts(self, column: int) -> Iterator[str]:
        return filter(None, (line.cells[column] for line in self.lines if line.cells[column:]))

    def read(self, make: Callable[[int, dict[str, Cell]], T]) -> Iterator[T | Remark]:
        """What `make` makes of each row's filled cells by field, or why it refused."""
        for line in self.lines:
            try:
                yield make(line.number, self._cells(line))
            except Invalid as refusal:
                yield Remark(row=line.number, cause=refusal.problem.message)

    def _cells(self, line: Line) -> dict[str, Cell]:
        if len(line.cells) > len(self.fields):
            raise Invalid("It has more cells than the header. A separator may have split a value.")
        if words.look_up("filler", next(filter(None, line.cells))) == "total":
            raise Invalid("It looks like a row of totals.")
        pairs = enumerate(zip(self.fields, line.cells, strict=False))
        cells = {field: Cell(self.title(n), text) for n, (field, text) in pairs if field and text}
        if not cells:
            raise Invalid("It has nothing in the columns that are read.")
        return cells


def known_headers(subject: Subject, cells: Sequence[str]) -> int:
    return len({words.vocabulary(subject).get(_word(subject, cell)) for cell in cells} - {None})


def find(subject: Subject, grid: Grid) -> Table:
    top = grid.lines[:ROWS_ABOVE]
    header = max(top, key=lambda line: known_headers(subject, line.cells))
    if not known_headers(subject, header.cells):
        header = max(top, key=lambda line: sum(map(bool, line.cells)))
    # A list that was pasted together repeats its header.
    below = [it for it in grid.lines if it.number > header.number and it.cells != header.cells]
    return Table(grid.name, header, below, _match(subject, header.cells))


def correct(subject: Subject, table: Table, fields: Sequence[str | None]) -> None:
    if len(fields) != len(table.fields):
        raise Invalid(f"columns: the file has {len(table.fields)}, and {len(fields)} are given")
    for field in filter(None, fields):
        if field not in (known := words.meanings(subject)):
            raise Invalid(f"columns: {field} is not one of: {', '.join(known)}")
        if fields.count(field) > 1:
            raise Invalid(f"columns: {field} is given twice")
    table.fields = list(fields)


def _word(subject: Subject, header: str) -> str:
    whole = words.plain(header)
    return whole if whole in words.vocabulary(subject) else words.plain(_UNIT.sub("", header[:200]))


def _match(subject: Subject, headers: Sequence[str]) -> list[str | None]:
    said = [_word(subject, header) for header in headers]
    columns: dict[str, int] = {}
    for word, field in words.vocabulary(subject).items():
        if word in said:
            columns.setdefault(field, said.index(word))
    if subject == "victims" and "name" in said and said.index("name") != columns["name"]:
        columns.setdefault("surname", said.index("name"))  # "Name" beside "First name".
    fields = {column: field for field, column in columns.items()}
    return [fields.get(column) for column in range(len(headers))]
