from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from tags import actions
from tags.shapes import MOST_PER_RUN, PrintOrder
from webapi.bodies import parse_form
from webapi.errors import Refusal


class Command(BaseCommand):
    help = "Make a PDF of numbered triage tags. No ID is ever printed twice."

    def add_arguments(self, parser: CommandParser) -> None:
        subcommands = parser.add_subparsers(dest="action", required=True)
        add = subcommands.add_parser("print", help=self.help).add_argument
        add("--count", type=int, default=100, help=f"Up to {MOST_PER_RUN}. Default: 100.")
        add("--prefix", help="Country and agency, as GREKB. Default: that of the last run.")
        add("--first", type=int, help="The first number. Default: the next free one.")
        add("--paper", choices=["a4", "letter"], default="a4")
        add("--output", "-o", type=Path, help="Default: a file here, named after the IDs.")

    def handle(self, *args: Any, output: Path | None, **options: Any) -> None:
        if output and not output.parent.is_dir():
            raise CommandError(f"output: there is no folder {output.parent}")
        try:
            run, pdf = actions.print_tags(parse_form(PrintOrder, options), "command line")
        except Refusal as refusal:
            raise CommandError(str(refusal)) from refusal
        path = output or Path(run.file_name())
        try:
            path.write_bytes(pdf)
        except OSError as error:
            raise CommandError(f"output: cannot write {path}: {error.strerror}") from error
        self.stdout.write(f"{run} are in {path}. Print the file once.")
