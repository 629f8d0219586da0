from pathlib import Path
from typing import Any, get_args

from django.core.management.base import BaseCommand, CommandError, CommandParser

from tag_firmware.frames import TEST_COMPANY_ID
from tags import actions
from tags.provisioning import actions as provisioning
from tags.provisioning.usb import BoardError
from tags.shapes import MOST_PER_RUN, PrintOrder
from tags.words import Language
from webapi.bodies import parse_form
from webapi.errors import Refusal

_AUTHOR = "command line"


def number(text: str) -> int:
    """Decimal or hexadecimal. The parser names this function in its error."""
    return int(text, 0)


class Command(BaseCommand):
    help = "Make triage tags, on paper or wearable. No ID is ever given out twice."

    def add_arguments(self, parser: CommandParser) -> None:
        subcommands = parser.add_subparsers(dest="action", required=True)
        add = subcommands.add_parser("print", help="Make a PDF of numbered tags.").add_argument
        add("--count", type=int, default=100, help=f"Up to {MOST_PER_RUN}. Default: 100.")
        add("--prefix", help="Country and agency, as GREKB. Default: that of the last run.")
        add("--first", type=int, help="The first number. Default: the next free one.")
        add("--paper", choices=["a4", "letter"], default="a4")
        add("--language", choices=get_args(Language), default="en")
        add("--output", "-o", type=Path, help="Default: a file here, named after the IDs.")

        add = subcommands.add_parser("provision", help="Make a board a wearable tag.").add_argument
        add("--prefix", help="For a static ID, as GREKB. Default: that of the last run.")
        add("--dynamic", action="store_true", help="Make each victim's ID from the MAC address.")
        add("--mac", help="The board's Bluetooth address, for a dynamic ID with --bundle-only.")
        add("--rekey", metavar="ID", help="Give this tag a new key and the present firmware.")
        add("--port", default="auto", help="Default: the first USB serial port.")
        add("--bundle-only", action="store_true", help="Write the board's files to a folder.")
        add("--company-id", type=number, default=TEST_COMPANY_ID, help="Default: 0xFFFF.")
        add("--output", "-o", type=Path, default=Path(), help="A folder. Default: this one.")

    def handle(self, *args: Any, action: str, **options: Any) -> None:
        try:
            (self._print if action == "print" else self._provision)(**options)
        except Refusal as refusal:
            raise CommandError(str(refusal).removeprefix("body: ")) from refusal

    def _provision(self, port: str, bundle_only: bool, output: Path, **options: Any) -> None:
        if not output.is_dir():
            raise CommandError(f"output: there is no folder {output}")
        order = parse_form(provisioning.Order, options)
        try:
            if bundle_only:
                made = provisioning.make_bundle(order, output, _AUTHOR)
            else:
                made = provisioning.provision(order, port, output, _AUTHOR)
        except BoardError as error:
            notes = getattr(error, "__notes__", [])
            raise CommandError("\n".join([f"port: {error}", *notes])) from error
        except OSError as error:
            raise CommandError(
                f"output: cannot write {error.filename}: {error.strerror}"
            ) from error
        self.stdout.write(f"The label of {made.tag} is in {made.label}.")
        self.stdout.write(
            f"Copy what is in {made.bundle} to one board, then delete it: it holds the key."
            if bundle_only
            else "The board has its firmware. The tag is ready once a gateway has heard it."
        )

    def _print(self, output: Path | None, **options: Any) -> None:
        if output and not output.parent.is_dir():
            raise CommandError(f"output: there is no folder {output.parent}")
        run, pdf = actions.print_tags(parse_form(PrintOrder, options), _AUTHOR)
        path = output or Path(run.file_name())
        try:
            path.write_bytes(pdf)
        except OSError as error:
            raise CommandError(f"output: cannot write {path}: {error.strerror}") from error
        self.stdout.write(f"{run} are in {path}. Print the file once.")
