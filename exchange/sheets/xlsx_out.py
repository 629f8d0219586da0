"""A workbook that is ready to use. It is written row by row, and never held whole."""

import io
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Any, get_args

from django.utils import timezone
from openpyxl import Workbook
from openpyxl.cell import Cell, WriteOnlyCell
from openpyxl.styles import Alignment, Font, NamedStyle, PatternFill
from openpyxl.utils import get_column_letter

from exchange.records import Record, Scene
from exchange.sheets.columns import Layout, Value, in_words
from triage.heads import CATEGORIES
from triage.victim import Stage

# The fill and the ink of the screens.
_COLOURS = {
    "red": ("FF0000", "FFFFFF"),
    "yellow": ("FFFF00", "000000"),
    "silver": ("C0C0C0", "000000"),
    "blue": ("0046DC", "FFFFFF"),
    "green": ("008000", "FFFFFF"),
    "black": ("000000", "FFFFFF"),
    "white": ("FFFFFF", "000000"),
    "header": ("E5EBED", "10232A"),
}
_WRAPPED = {"injuries", "treatments", "notes", "marks"}
# Characters that XML cannot hold, and text that looks like the escape for one.
_TO_ESCAPE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")

Counts = defaultdict[str, Counter[str]]
Sheet = Any  # openpyxl has no public type for a sheet that is only written.


def write(scene: Scene, records: Iterable[Record], layout: Layout) -> Iterator[bytes]:
    book = Workbook(write_only=True)
    book.properties.creator = "Larrey"
    for style in _styles():
        book.add_named_style(style)
    try:
        stages, hospitals = _victims(book.create_sheet("Victims"), records, layout)
        _summary(book.create_sheet("Summary"), scene, layout, stages, hospitals)
        book.save(file := io.BytesIO())
    except BaseException:
        _discard(book.worksheets)
        raise
    yield file.getvalue()


def _discard(sheets: Iterable[Sheet]) -> None:
    """openpyxl gathers rows in temporary files, where names would stay until the server ends."""
    for sheet in sheets:
        with suppress(Exception):  # On a full disk, closing fails as well.
            sheet.close()
        if sheet._writer:
            with suppress(FileNotFoundError):
                sheet._writer.cleanup()


def _styles() -> Iterator[NamedStyle]:
    for name, (fill, ink) in _COLOURS.items():
        font = Font("Calibri", 11, bold=True, color=ink)
        yield NamedStyle(name, font, PatternFill("solid", fgColor=fill))
    # The format "@" keeps a long tag whole when someone edits its cell.
    yield NamedStyle("tag", Font("Calibri", 11), number_format="@")
    yield NamedStyle("wrapped", Font("Calibri", 11), alignment=Alignment(wrap_text=True))


def _victims(sheet: Sheet, records: Iterable[Record], layout: Layout) -> tuple[Counts, Counts]:
    columns = layout.columns
    for number, column in enumerate(columns, 1):
        sheet.column_dimensions[get_column_letter(number)].width = column.width
    sheet.freeze_panes = "C2"
    sheet.print_title_rows = "1:1"
    sheet.append([_cell(sheet, column.header, "header") for column in columns])
    stages: Counts = defaultdict(Counter)
    hospitals: Counts = defaultdict(Counter)
    rows = 1
    for record in records:
        category = record.victim.category
        styles = dict.fromkeys(_WRAPPED, "wrapped") | {"tag": "tag", "category": category}
        pairs = zip(columns, layout.values(record), strict=True)
        sheet.append([_cell(sheet, value, styles.get(column.key)) for column, value in pairs])
        rows += 1
        stages[record.victim.stage or "not stated"][category] += 1
        if record.hospital:
            hospitals[record.hospital.name][category] += 1
    sheet.auto_filter.ref = f"A1:{get_column_letter(len(columns))}{rows}"
    return stages, hospitals


def _summary(sheet: Sheet, scene: Scene, layout: Layout, stages: Counts, hospitals: Counts) -> None:
    sheet.column_dimensions["A"].width = 32
    about = [
        ("Incident", scene.name),
        *([("Exercise", "No real casualties")] if scene.exercise else []),
        *(("ISAN", isan) for isan in scene.isans),
        ("Opened", scene.opened_at.astimezone(layout.zone).isoformat(timespec="seconds")),
        ("Exported", timezone.now().astimezone(layout.zone).isoformat(timespec="seconds")),
        ("Identities", "included" if layout.identities else "left out"),
    ]
    for label, text in about:
        sheet.append([_cell(sheet, label, "header"), _cell(sheet, text)])
    tables = {
        "Victims": {"all": sum(stages.values(), Counter[str]())},
        "By stage": {s: stages[s] for s in (*get_args(Stage), "not stated") if s in stages},
        "By hospital": dict(sorted(hospitals.items())),
    }
    for title, table in tables.items():
        if table:
            sheet.append([])
            labels = [_cell(sheet, label, "header") for label in (title, "Total")]
            sheet.append([*labels, *(_cell(sheet, c, c) for c in CATEGORIES)])
        for label, counts in table.items():
            sheet.append([_cell(sheet, label), counts.total(), *(counts[c] for c in CATEGORIES)])


def _cell(sheet: Sheet, value: Value, style: str | None = None) -> Cell | Value:
    if not isinstance(value := in_words(value), str):
        return value
    cell = WriteOnlyCell(sheet, _TO_ESCAPE.sub(lambda found: f"_x{ord(found[0]):04X}_", value))
    cell.data_type = "s"  # Or "=1+1" would be stored as a formula.
    if style:
        cell.style = style
    return cell
