import json
from pathlib import Path
from typing import Any, get_args

from django.core.management.base import BaseCommand, CommandError, CommandParser

from exchange import files
from exchange.management.naming import COMMAND_LINE, incident_named
from exchange.sheets.cells import DateOrder
from exchange.sheets.code_pages import CodePage
from exchange.sheets.shapes import ImportOptions, ImportReport
from webapi.bodies import parse_form
from webapi.errors import Refusal


class Command(BaseCommand):
    help = "Import victims, hospitals or vehicles from a file. Works while the server runs."

    def add_arguments(self, parser: CommandParser) -> None:
        subjects = parser.add_subparsers(dest="subject", required=True)
        for subject in ("victims", "hospitals", "vehicles"):
            formats = "CSV, XLSX or EDXL-TEP" if subject == "victims" else "CSV or XLSX"
            add = subjects.add_parser(subject, help=f"From {formats}.").add_argument
            if subject == "victims":
                add("incident", help="Its id, the start of its id, or its name.")
                add("--dates", choices=get_args(DateOrder), help="How to read 03/04/1990.")
                add("--tz", help="The zone of times with no offset, like Europe/Berlin.")
                add("--source", help="Whose list it is, to keep its untagged rows from others'.")
            else:
                add("--exercise", action="store_true", help="They serve only exercises.")
            add("file", type=Path)
            add("--preview", action="store_true", help="Report, and change nothing.")
            add("--sheet", help="Of a workbook.")
            add("--code-page", choices=get_args(CodePage), help="If the file is not Unicode.")
            add(
                "--column",
                action="append",
                metavar="HEADER=FIELD",
                help="Correct a column. With no FIELD it is left out.",
            )

    def handle(self, *args: Any, file: Path, column: list[str] | None, **given: Any) -> None:
        try:
            with file.open("rb") as opened:
                content = opened.read(files.MOST_BYTES + 1)
            if column:
                matched = run(content, given | {"preview": True})
                given["columns"] = json.dumps(corrected(matched, column))
            report = run(content, given)
        except Refusal as refusal:
            raise CommandError(str(refusal)) from refusal
        except OSError as error:
            raise CommandError(f"{file}: {error.strerror}") from error
        for line in described(report, given["preview"]):
            # A file must not be able to steer the terminal.
            self.stdout.write("".join(c if c.isprintable() else " " for c in line))
        if report.problems:
            raise CommandError(f"Rows with problems: {len({it.row for it in report.problems})}")


def run(content: bytes, given: dict[str, Any]) -> ImportReport:
    options = parse_form(ImportOptions, given)
    if given["subject"] == "victims":
        return files.import_victims(
            incident_named(given["incident"]), content, options, COMMAND_LINE
        )
    return files.import_stations(given["subject"], content, options)


def corrected(report: ImportReport, corrections: list[str]) -> list[str | None]:
    headers = [column.header.casefold() for column in report.columns]
    fields = [column.field for column in report.columns]
    for correction in corrections:
        header, _, field = correction.rpartition("=")
        if header.casefold() not in headers:
            raise CommandError(f"--column {correction}: the file has no such header")
        fields = [None if other == field else other for other in fields]
        fields[headers.index(header.casefold())] = field or None
    return fields


def described(report: ImportReport, preview: bool) -> list[str]:
    unchanged = report.imported - report.new - report.changed
    return [
        *([f"Not Unicode, and read as {report.code_page}."] if report.code_page else []),
        *(f"Column {it.header}: {it.field or 'left out'}" for it in report.columns),
        *(f"Row {it.row}: {it.cause}" for it in report.remarks),
        *(f"Row {it.row}, not taken: {it.cause}" for it in report.problems),
        f"{'Would import' if preview else 'Imported'} {report.imported}:"
        f" {report.new} new, {report.changed} changed, {unchanged} unchanged.",
    ]
