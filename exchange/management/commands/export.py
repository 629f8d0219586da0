import os
from collections.abc import Iterable
from functools import partial
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from exchange.formats import FORMATS, ExportOptions
from exchange.management.naming import COMMAND_LINE, incident_named
from incidents import access_log
from webapi.bodies import parse_form
from webapi.errors import Refusal

_ENDINGS = {".csv": "csv", ".xlsx": "xlsx", ".geojson": "geojson", ".json": "fhir", ".xml": "tep"}
_BY_NAME = {ending.partition(".")[0]: format for ending, format in FORMATS.items()}


class Command(BaseCommand):
    help = "Save an incident's victims for another system. Works while the server runs."

    def add_arguments(self, parser: CommandParser) -> None:
        add = parser.add_argument
        add("incident", help="Its id, the start of its id, or its name.")
        add("file", type=Path, help="A file that does not exist yet.")
        add("--format", choices=list(_BY_NAME), help="Default: by the file's ending.")
        add("--no-identities", dest="identities", action="store_false", help="And no free text.")
        add("--tz", default="UTC", help="The zone of a table's times, like Europe/Berlin.")

    def handle(self, *args: Any, file: Path, **given: Any) -> str:
        if not (name := given["format"] or _ENDINGS.get(file.suffix.lower())):
            raise CommandError(f"Give --format, or end the name in one of: {', '.join(_ENDINGS)}")
        try:
            incident, options = incident_named(given["incident"]), parse_form(ExportOptions, given)
            access_log.note(COMMAND_LINE, incident.id, "export")
            save(_BY_NAME[name].of(incident, options), file)
        except Refusal as refusal:
            raise CommandError(str(refusal)) from refusal
        except OSError as error:
            raise CommandError(f"{file}: {error.strerror}") from error
        return f"Saved the victims of {incident.name} as {file}."


def save(pieces: Iterable[bytes], path: Path) -> None:
    """Readable by its owner alone. Half a list would pass for a whole one, so none is left."""
    file = open(path, "xb", opener=partial(os.open, mode=0o600))  # noqa: SIM115
    try:
        with file:
            file.writelines(pieces)
    except BaseException:
        path.unlink()
        raise
