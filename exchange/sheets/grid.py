"""A sheet as plain text, whatever file it came from, and how large one may be."""

from collections.abc import Iterable
from typing import NamedTuple

from webapi.errors import TooLarge

MOST_ROWS = 20_000
MOST_COLUMNS = 200
# A title and a header do not count against the limit.
ROWS_ABOVE = 30


class Line(NamedTuple):
    number: int
    """As the spreadsheet shows it."""
    cells: list[str]


class Grid(NamedTuple):
    name: str
    lines: list[Line]
    """Without the empty ones."""


def lines(rows: Iterable[tuple[int, Iterable[str]]]) -> list[Line]:
    kept: list[Line] = []
    for number, row in rows:
        cells = [_tidy(cell) if cell else "" for cell in row]
        while cells and not cells[-1]:
            cells.pop()
        if len(cells) > MOST_COLUMNS:
            raise TooLarge(f"file: row {number} has more than {MOST_COLUMNS} columns")
        if cells:
            kept.append(Line(number, cells))
        if len(kept) > MOST_ROWS + ROWS_ABOVE:
            raise TooLarge(f"file: it has more than {MOST_ROWS:,} rows. Split it.")
    return kept


def _tidy(cell: str) -> str:
    # Pasting from a web page brings invisible characters along.
    return cell.replace("\r\n", "\n").strip().strip("\ufeff\u200b\u200e\u200f").strip()
