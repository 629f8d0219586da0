"""Reading a workbook that may have been made to exhaust its reader."""

import io
import re
import warnings
from collections import defaultdict
from collections.abc import Iterator
from datetime import date, time
from typing import Any
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile

from openpyxl import load_workbook
from openpyxl.utils import column_index_from_string
from openpyxl.utils.escape import unescape

from exchange.sheets import grid
from webapi.errors import Invalid, Refusal, TooLarge

MOST_UNPACKED_BYTES = 64 * 2**20
_MOST_PACKING = 100
_MOST_PARTS = 500
_MOST_SHEETS = 30
_MOST_ELEMENTS = 2_500_000
# Of the parts that openpyxl holds as whole trees, at great cost for each element.
_MOST_ELEMENTS_BESIDE_CELLS = 100_000
_MOST_CELLS = 4_000_000
_LAST_ROW = 2**20
_EXACT_DIGITS = 15
_MERGED = re.compile(rb'mergeCell ref="([A-Z]{1,3})(\d{1,7}):[A-Z]{1,3}(\d{1,7})"')

# Its warnings are of styles and extensions that it drops, which do not matter to a reader.
warnings.filterwarnings("ignore", module=r"openpyxl\.")


def read(content: bytes) -> list[grid.Grid]:
    """The sheets that are not hidden."""
    try:
        _inspect(ZipFile(io.BytesIO(content)))
        book = load_workbook(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)
        sheets = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
        if len(sheets) > _MOST_SHEETS:
            raise TooLarge(f"file: it has more than {_MOST_SHEETS} sheets")
        reading = _Reading()
        return [grid.Grid(sheet.title, grid.lines(reading.rows(sheet))) for sheet in sheets]
    except Refusal:
        raise
    except Exception as error:  # For a damaged file, openpyxl raises errors of every kind.
        raise Invalid("file: it is damaged, or is not an XLSX workbook") from error


def _inspect(archive: ZipFile) -> None:
    """`zipfile` never unpacks more than a part declares, so the declared sizes can be trusted."""
    parts = archive.infolist()
    unpacked, packed = sum(p.file_size for p in parts), sum(p.compress_size for p in parts)
    if len(parts) > _MOST_PARTS or unpacked > min(
        MOST_UNPACKED_BYTES, packed * _MOST_PACKING + 2**22
    ):
        raise TooLarge(f"file: it is too large once unpacked ({unpacked // 2**20:,} MiB)")
    if "content.xml" in archive.namelist():
        raise Invalid("file: it is an OpenDocument file. Save it as XLSX or CSV.")
    if any(part.compress_type not in (ZIP_STORED, ZIP_DEFLATED) for part in parts):
        raise ValueError("other methods are unpacked without a bound")
    elements = beside_cells = 0
    for part in parts:
        with archive.open(part) as file:
            xml = file.read(part.file_size).replace(b"\0", b"")  # It may be UTF-16.
        if b"<" not in xml[:4] and not xml[:1].isspace():
            continue
        if b"<!DOCTYPE" in xml or b"<!ENTITY" in xml:
            raise Invalid("file: it declares XML entities, which no workbook needs")
        elements += (its_elements := xml.count(b"<") - xml.count(b"</"))
        if not re.search(r"sheet[^/]*\.xml$|sharedStrings|calcChain", part.filename):
            beside_cells += its_elements
    if elements > _MOST_ELEMENTS or beside_cells > _MOST_ELEMENTS_BESIDE_CELLS:
        raise TooLarge("file: it has too many cells or styles. Copy the list into a new workbook.")


class _Reading:
    """A few bytes can name a cell far out, and all that lies before it would be visited."""

    def __init__(self) -> None:
        self.visited = 0

    def rows(self, sheet: Any) -> Iterator[tuple[int, list[str]]]:
        sheet.reset_dimensions()  # The size that a sheet declares is often wrong.
        joined = _joined_downwards(sheet)
        carried: dict[int, tuple[int, str]] = {}
        for number, row in enumerate(sheet.iter_rows(), 1):
            self.visited += len(row) or 1
            if self.visited > _MOST_CELLS or number > _LAST_ROW:
                raise TooLarge(
                    f"file: the sheet {sheet.title} reaches too far."
                    " Copy the list into a new workbook."
                )
            if not any(texts := [_text(cell) for cell in row]):
                continue
            for column, last in joined.get(number, ()):
                if column < min(len(texts), grid.MOST_COLUMNS):
                    carried[column] = (last, texts[column])
            carried = {column: held for column, held in carried.items() if number <= held[0]}
            for column, (_, text) in carried.items():
                texts += [""] * (column + 1 - len(texts))
                texts[column] = text
            yield number, texts


def _joined_downwards(sheet: Any) -> dict[int, list[tuple[int, int]]]:
    """By first row, the column and last row of merged cells. Only the first holds the value."""
    joined = defaultdict(list)
    with sheet._get_source() as source:  # Row by row, openpyxl does not tell of merged cells.
        for column, first, last in _MERGED.findall(source.read()):
            joined[int(first)].append((column_index_from_string(column.decode()) - 1, int(last)))
    return joined


def _text(cell: Any) -> str:
    match value := cell.value:
        case None:
            return ""
        case str():
            # openpyxl unescapes each half of a surrogate pair alone, and no database takes those.
            return unescape(value).encode("utf-16", "surrogatepass").decode("utf-16", "replace")
        case bool():
            return "yes" if value else "no"
        case date() | time():
            return value.isoformat()
        case int() | float():
            return _number(value, cell.number_format)
    return str(value)


def _number(value: float, number_format: str) -> str:
    if abs(value) >= 10**_EXACT_DIGITS:
        return f"{value:.{_EXACT_DIGITS}G}"  # So that nobody takes the lost digits for zeros.
    if number_format.endswith("%"):
        return f"{value * 100:.{_EXACT_DIGITS}g}%"
    if value == int(value):
        return str(int(value)).zfill(len(number_format) if set(number_format) == {"0"} else 0)
    return repr(value)
