from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from triage.guided import library
from triage.guided.protocol import Protocol
from triage.guided.reading import MAX_BYTES
from webapi.errors import Refusal


class Command(BaseCommand):
    help = "List, export, check, add and remove triage protocols. Works while the server runs."

    def add_arguments(self, parser: CommandParser) -> None:
        action = parser.add_subparsers(dest="action", required=True).add_parser
        action("list", help="List the protocols.")
        export = action("export", help="Save a protocol's file, to start your own from.")
        export.add_argument("name")
        export.add_argument("file", type=Path, help="A file that does not exist yet.")
        action("check", help="Check a file without adding it.").add_argument("file", type=Path)
        action("add", help="Add a file.").add_argument("file", type=Path)
        action("remove", help="Stop offering an added protocol.").add_argument("name")

    def handle(self, *args: Any, action: str, **options: Any) -> str:
        if action == "list":
            return "\n".join(described(held.protocol) for held in library.current())
        try:
            if action == "remove":
                return f"Removed {described(library.remove(options['name']).protocol)}."
            path: Path = options["file"]
            return export(options["name"], path) if action == "export" else take(path, action)
        except Refusal as refusal:
            raise CommandError(str(refusal)) from refusal
        except OSError as error:
            raise CommandError(f"{error.filename}: {error.strerror}") from error


def export(name: str, path: Path) -> str:
    protocol, text, _ = library.named(name)
    with path.open("x", encoding="utf-8") as file:
        file.write(text)
    return f"Saved {described(protocol)} as {path}."


def take(path: Path, action: str) -> str:
    with path.open("rb") as file:
        content = file.read(MAX_BYTES + 1)
    if action == "check":
        return f"{described(library.check(content).protocol)} can be added."
    return f"Added {described(library.add(content, 'command line').protocol)}."


def described(protocol: Protocol) -> str:
    return f"{protocol.name} ({protocol.title}, version {protocol.version})"
