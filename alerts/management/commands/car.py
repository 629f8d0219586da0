import asyncio
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser
from django.utils import timezone
from pydantic import ValidationError

from alerts.cars import codec, sender
from alerts.cars.msd import Msd
from alerts.cars.shapes import OscoreCredentials

MOST_CREDENTIALS_BYTES = 4096


class Command(BaseCommand):
    help = "Act as a car that has had an accident: send or encode a minimum set of data."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        actions = parser.add_subparsers(dest="action", required=True)
        send = actions.add_parser("send", help="send it over CoAP")
        send.add_argument("server", metavar="URL", help="such as coap://127.0.0.1:5683")
        how = send.add_mutually_exclusive_group(required=True)
        how.add_argument(
            "--credentials", type=Path, metavar="FILE", help="the car's OSCORE credentials, as JSON"
        )
        how.add_argument("--plain", action="store_true", help="send it unprotected")
        encode = actions.add_parser("encode", help="write it as CBOR")
        encode.add_argument("file", type=Path, metavar="FILE")
        for action in (send, encode):
            action.add_argument("--vin", required=True)
            action.add_argument("--lat", type=float)
            action.add_argument("--lon", type=float)
            action.add_argument("--time", help="of the accident, as RFC 3339 (default: now)")
            action.add_argument("--message-id", type=int, metavar="N", help="default: 1")
            action.add_argument("--passengers", type=int, metavar="N")
            action.add_argument("--callback-number", metavar="NUMBER")
            for flag, field, does in (
                ("--sos", "automatic", "a person pressed the button"),
                ("--untrusted", "position_trusted", "the position is not from satellites"),
            ):
                action.add_argument(flag, dest=field, action="store_false", help=does)
            action.add_argument("--test", action="store_true", help="a test call")
            action.add_argument("--cancel", action="store_true", help="cancel the accident")

    def handle(self, *, action: str, **options: Any) -> None:
        given = {name: options[name] for name in Msd.model_fields if options.get(name) is not None}
        try:
            msd = codec.checked({"time": timezone.now()} | given)
            if action == "encode":
                options["file"].write_bytes(codec.encode(msd))
            else:
                self.send(msd, options["server"], options["credentials"])
        except (codec.MsdError, sender.NotSent, OSError) as error:
            raise CommandError(error) from error

    def send(self, msd: Msd, server: str, file: Path | None) -> None:
        numbers = sender.Numbers(file and Path(f"{file}.sequence"))
        credentials = _credentials(file) if file else None
        answer = asyncio.run(sender.send(server, msd, credentials, numbers))
        if not answer.is_stored:
            raise CommandError(f"{answer.code} {answer.message}")
        self.stdout.write(f"{answer.code} Stored, with the time {msd.time.isoformat()}.")


def _credentials(file: Path) -> OscoreCredentials:
    with file.open("rb") as opened:
        try:
            return OscoreCredentials.model_validate_json(opened.read(MOST_CREDENTIALS_BYTES))
        except ValidationError:
            raise CommandError(
                f"{file} must hold the answer to POST /api/v1/systems/ID/oscore."
            ) from None
