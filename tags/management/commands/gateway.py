import asyncio
import logging
import re
import signal
from contextlib import suppress
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError, CommandParser

from tag_firmware.frames import TEST_COMPANY_ID
from tags.gateway import Gateway, UnusableQueue
from tags.gateway.notices import logger
from webapi import remote

TOKEN_VARIABLE = "LARREY_GATEWAY_TOKEN"
NO_TOKEN = (
    "The gateway needs a token. On the server, make one with\n"
    "  larrey user add gateway1 --role gateway --token\n"
)


class Command(BaseCommand):
    help = "Relay between wearable tags and a server, over this computer's Bluetooth adapter."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        remote.add_arguments(parser, "a gateway account", TOKEN_VARIABLE)
        parser.add_argument(
            "--adapter",
            metavar="NAME",
            help="on Linux, such as hci1 (default: the first that is on)",
        )
        parser.add_argument(
            "--company-id",
            default=f"0x{TEST_COMPANY_ID:X}",
            metavar="ID",
            help="the one that the tags advertise (default: %(default)s)",
        )
        parser.add_argument(
            "--queue",
            type=Path,
            metavar="FILE",
            help="where frames wait (default: gateway-queue.sqlite3 in the data folder)",
        )

    def handle(
        self,
        *,
        server: str,
        token_file: Path | None,
        ca: Path | None,
        adapter: str | None,
        company_id: str,
        queue: Path | None,
        **options: Any,
    ) -> None:
        if adapter and not re.fullmatch(r"hci\d{1,4}", adapter):
            raise CommandError("--adapter must be a name like hci0.")
        gateway = Gateway(
            remote.origin(server),
            remote.token(token_file, TOKEN_VARIABLE, NO_TOKEN),
            queue or settings.DATA_FOLDER / "gateway-queue.sqlite3",
            verify=remote.trust(ca, server),
            company_id=_company_id(company_id),
            scanner_options={"bluez": {"adapter": adapter}} if adapter else {},
        )
        handler = logging.StreamHandler()
        handler.setFormatter(logging.Formatter("%(asctime)s %(message)s", "%H:%M:%S UTC"))
        logger.addHandler(handler)
        logger.setLevel(logging.INFO)
        logger.propagate = False
        try:
            with suppress(KeyboardInterrupt, asyncio.CancelledError):
                asyncio.run(_until_stopped(gateway))
        except UnusableQueue as error:
            raise CommandError(f"{error} Name another file with --queue.") from error
        finally:
            logger.removeHandler(handler)
            logger.propagate = True


async def _until_stopped(gateway: Gateway) -> None:
    running = asyncio.create_task(gateway.run())
    # BlueZ keeps the connections of a process that ends without closing them.
    with suppress(NotImplementedError):
        asyncio.get_running_loop().add_signal_handler(signal.SIGTERM, running.cancel)
    await running


def _company_id(text: str) -> int:
    with suppress(ValueError):
        if 0 <= (number := int(text, 0)) <= 0xFFFF:
            return number
    raise CommandError("--company-id must be a number from 0 to 0xFFFF.")
