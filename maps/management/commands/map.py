from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from maps import store
from maps.importing.errors import Unusable
from maps.importing.swap import import_map
from maps.shapes import MOST_EXTRACT_BYTES


class Command(BaseCommand):
    help = "Build the base map, address search and road routing from an OpenStreetMap extract."

    def add_arguments(self, parser: CommandParser) -> None:
        subcommands = parser.add_subparsers(dest="action", required=True)
        subcommands.add_parser("import", help=self.help).add_argument(
            "file",
            type=Path,
            help=f"A .osm.pbf or .osm file of up to {MOST_EXTRACT_BYTES // 2**20} MiB, "
            "or a .pmtiles file as the base map only.",
        )

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        try:
            info = import_map(file, self.say)
        except Unusable as cause:
            kept = " The map that you had is unchanged." if store.current() else ""
            raise CommandError(f"Cannot import {file}: {cause}{kept}") from cause
        west, south, east, north = info.bounds
        self.say(f"The map covers {south:.3f}, {west:.3f} to {north:.3f}, {east:.3f}.")
        if not info.routing:
            self.say("Addresses and routing need an OpenStreetMap extract. Import that first.")
        self.say("A running server uses it from now on.")

    def say(self, line: str) -> None:
        self.stdout.write(line)
        self.stdout.flush()
