"""Importing a file, whose format is told by its content."""

from functools import partial
from itertools import islice
from typing import Any
from zoneinfo import ZoneInfo

from exchange import importing
from exchange.importing import Remark, Report
from exchange.sheets import csv_in, decoding, fleet, table, victims, words
from exchange.sheets.grid import Grid
from exchange.sheets.shapes import ImportOptions, ImportReport, MatchedColumn
from exchange.sheets.table import Subject, Table
from exchange.tep import documents, reading
from incidents.journal import Writer
from incidents.models import Incident
from webapi.errors import Invalid, TooLarge

MOST_SHEET_BYTES = 16 * 2**20
MOST_BYTES = documents.MAX_BYTES

_ZIP = b"PK\x03\x04"
_OLD_OR_ENCRYPTED_EXCEL = b"\xd0\xcf\x11\xe0"
_NEEDS_ONE_OF: dict[Subject, tuple[str, ...]] = {
    "victims": ("tag", "category", "name", "surname"),
    "hospitals": ("name",),
    "vehicles": ("call_sign",),
}


def import_victims(
    incident: Incident, content: bytes, options: ImportOptions, caller: Writer
) -> ImportReport:
    take = partial(
        importing.take, incident.id, caller=caller, preview=options.preview, source=options.source
    )
    if documents.is_xml(content):
        return ImportReport(format="tep", **dict(take(reading.read(content))))
    found, report = _open("victims", content, options)
    if not _is_usable("victims", found, options):
        return report
    zone = ZoneInfo(options.tz) if options.tz else None
    reader = victims.Reader(found, incident.opened_at.astimezone(zone).date(), options.dates, zone)
    rows = reader.rows()
    report.remarks += reader.remarks
    return _joined(report, take(rows))


def import_stations(
    subject: fleet.Stations, content: bytes, options: ImportOptions
) -> ImportReport:
    found, report = _open(subject, content, options)
    if not _is_usable(subject, found, options):
        return report
    taken = fleet.take(subject, found, exercise=options.exercise, preview=options.preview)
    return _joined(report, taken)


def _open(subject: Subject, content: bytes, options: ImportOptions) -> tuple[Table, ImportReport]:
    grids, about = _grids(subject, content, options)
    tables = [table.find(subject, grid) for grid in grids if grid.lines]
    if not tables:
        raise Invalid("file: it is empty")
    sheets = [it.sheet for it in tables if it.sheet]
    if not (wanted := [it for it in tables if options.sheet in (None, it.sheet)]):
        raise Invalid(f"sheet: the file has no sheet {options.sheet} with anything in it")
    found = max(wanted, key=_matched)
    if options.columns is not None:
        table.correct(subject, found, options.columns)
    columns = [
        MatchedColumn(
            header=found.title(number)[:80],
            field=field,
            samples=[text[:80] for text in islice(found.texts(number), 3)],
        )
        for number, field in enumerate(found.fields)
    ]
    remarks = [
        Remark(row=it.header.number, cause=f"The sheet {it.sheet} is a list too, and is not read.")
        for it in wanted
        if it is not found and _matched(it) > 1
    ]
    about |= {"columns": columns, "remarks": remarks, "sheet": found.sheet or None}
    return found, ImportReport(fields=words.meanings(subject), sheets=sheets, **about)


def _grids(
    subject: Subject, content: bytes, options: ImportOptions
) -> tuple[list[Grid], dict[str, Any]]:
    if len(content) > MOST_SHEET_BYTES:
        raise TooLarge(f"file: it is larger than {MOST_SHEET_BYTES // 2**20} MiB")
    if content.startswith(_OLD_OR_ENCRYPTED_EXCEL):
        raise Invalid("file: it is an old XLS workbook, or has a password. Save it as plain XLSX.")
    if content.startswith(_ZIP):
        from exchange.sheets import xlsx_in  # openpyxl would slow every start of the server.

        return xlsx_in.read(content), {"format": "xlsx"}
    if content.startswith((b"%PDF", b"\x89PNG", b"\xff\xd8\xff", b"\x1f\x8b")):
        raise Invalid("file: it is not CSV, XLSX or EDXL-TEP")
    text, code_page = decoding.decode(content, options.code_page)
    grid = csv_in.read(text, partial(table.known_headers, subject))
    return [grid], {"format": "csv", "code_page": code_page}


def _matched(found: Table) -> int:
    return sum(map(bool, found.fields))


def _is_usable(subject: Subject, found: Table, options: ImportOptions) -> bool:
    """A preview goes on without, since it is where columns are matched."""
    is_usable = any(field in found.fields for field in _NEEDS_ONE_OF[subject])
    if not is_usable and not options.preview:
        wanted = ", ".join(_NEEDS_ONE_OF[subject])
        raise Invalid(f"file: no header is found. A column must be headed one of: {wanted}")
    return is_usable


def _joined(report: ImportReport, taken: Report) -> ImportReport:
    remarks = sorted(report.remarks + taken.remarks, key=lambda remark: remark.row)
    return report.model_copy(update=dict(taken) | {"remarks": remarks})
