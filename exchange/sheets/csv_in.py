import csv
import io
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import chain, islice

from exchange.sheets import grid
from webapi.errors import Invalid, TooLarge

_SEPARATORS = ",;\t|"
_SAMPLE = 64 * 1024
_MOST_LINES = 2**20 + 1  # All that a spreadsheet has.
_END = "\ue000end"


def read(text: str, known_headers: Callable[[Sequence[str]], int]) -> grid.Grid:
    text = text.rstrip("\x00\x1a")
    if re.search(r"[\x00-\x08]", text[:_SAMPLE]):
        raise Invalid("file: it is not CSV, XLSX or EDXL-TEP")
    if declared := re.match(r'"?sep=(.)"?[^\w\r\n]*(\r\n|\r|\n)', text, re.IGNORECASE):
        text = text[declared.end() :]
    separator = max(_SEPARATORS, key=lambda s: _fit(text[:_SAMPLE], s, known_headers))
    return grid.Grid("", grid.lines(_rows(text, separator)))


def _fit(
    sample: str, separator: str, known_headers: Callable[[Sequence[str]], int]
) -> tuple[int, int]:
    """Counting alone would take decimal commas for separators, so the header decides."""
    rows: list[list[str]] = []
    with suppress(csv.Error):
        found = csv.reader(io.StringIO(sample, newline=""), delimiter=separator)
        rows += islice((row[: grid.MOST_COLUMNS] for row in found if any(row)), grid.ROWS_ABOVE)
    return max(map(known_headers, rows), default=0), sum(len(row) > 1 for row in rows)


def _rows(text: str, separator: str) -> Iterator[tuple[int, Iterator[str]]]:
    # A quotation mark that is never closed swallows every row after it, and with them the end.
    source = chain(io.StringIO(text, newline=""), [_END])
    number = 0
    with suppress(csv.Error):
        for number, row in enumerate(
            csv.reader(source, delimiter=separator, skipinitialspace=True), 1
        ):
            if row == [_END]:
                return
            if number > _MOST_LINES:
                raise TooLarge("file: it has more rows than a spreadsheet can hold")
            if any(row):
                yield number, map(_unwrapped, row)
        number -= 1
    raise Invalid(f"file: row {number + 1} has a quotation mark that is never closed, or no end")


def _unwrapped(cell: str) -> str:
    """Without what other programs put around text to keep a spreadsheet from changing it."""
    if cell.startswith('="') and cell.endswith('"'):
        return cell[2:-1].replace('""', '"')
    return cell[1:] if cell.startswith("'") and re.match(r"[\d=+@-]", cell[1:]) else cell
