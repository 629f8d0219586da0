import asyncio
import logging
import os
import re
import signal
import ssl
from contextlib import suppress
from ipaddress import ip_address
from pathlib import Path
from typing import Any

import httpx
from django.conf import settings
from django.core.management import BaseCommand, CommandError, CommandParser

from tag_firmware.frames import TEST_COMPANY_ID
from tags.gateway import Gateway, UnusableQueue
from tags.gateway.notices import logger

THIS_COMPUTER = "https://localhost:8443"
TOKEN_VARIABLE = "LARREY_GATEWAY_TOKEN"
MOST_TOKEN_LENGTH = 500


class Command(BaseCommand):
    help = "Relay between wearable tags and a server, over this computer's Bluetooth adapter."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        # Or `--token SECRET` would pass for `--token-file SECRET`.
        parser.allow_abbrev = False
        parser.add_argument(
            "--server", default=THIS_COMPUTER, metavar="URL", help=f"default: {THIS_COMPUTER}"
        )
        parser.add_argument(
            "--token-file",
            type=Path,
            metavar="FILE",
            help=f"its last line is a gateway account's token (default: ${TOKEN_VARIABLE})",
        )
        parser.add_argument(
            "--ca",
            type=Path,
            metavar="FILE",
            help="the server's larrey-ca.crt (default: the data folder's, and the system's own)",
        )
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
            _origin(server),
            _token(token_file),
            queue or settings.DATA_FOLDER / "gateway-queue.sqlite3",
            verify=_trust(ca, server),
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


def _origin(server: str) -> str:
    with suppress(httpx.InvalidURL):
        url = httpx.URL(server)
        if url.scheme == "http" and not _is_this_computer(url.host):
            raise CommandError("With http:// the token would cross the network in the clear.")
        bare = url.raw_path == b"/" and not (url.userinfo or url.fragment)
        if url.scheme in ("http", "https") and url.host and bare and 0 < (url.port or 1) < 2**16:
            return server
    raise CommandError("--server must be an address like https://larrey.local:8443.")


def _is_this_computer(host: str) -> bool:
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def _token(file: Path | None) -> str:
    text = os.environ.get(TOKEN_VARIABLE, "")
    if file:
        try:
            with file.open(encoding="utf-8-sig", errors="replace") as opened:
                text = opened.read(10 * MOST_TOKEN_LENGTH)
        except OSError as error:
            raise CommandError(f"Cannot read the token file: {error.strerror}.") from error
    elif not text:
        raise CommandError(
            "The gateway needs a token. On the server, make one with\n"
            "  larrey user add gateway1 --role gateway --token\n"
            f"and put it in {TOKEN_VARIABLE}, or in a file that you name with --token-file."
        )
    token = text.strip().rpartition("\n")[2].strip()
    if not re.fullmatch(f"[!-~]{{1,{MOST_TOKEN_LENGTH}}}", token):
        raise CommandError(f"{file or TOKEN_VARIABLE} does not end with a token.")
    return token


def _trust(ca: Path | None, server: str) -> ssl.SSLContext:
    own = settings.DATA_FOLDER / "tls" / "larrey-ca.crt"
    try:
        context = ssl.create_default_context(cafile=ca)
        if not ca and own.exists():
            context.load_verify_locations(own)
        elif not ca and server == THIS_COMPUTER:
            raise CommandError(
                f"No server has run from {settings.DATA_FOLDER} yet. Start `larrey serve` first, "
                "or name another server with --server and --ca."
            )
    except ssl.SSLError as error:
        raise CommandError(f"{ca or own} is not a certificate in PEM form.") from error
    except OSError as error:
        raise CommandError(f"Cannot read {ca or own}: {error.strerror}.") from error
    return context


def _company_id(text: str) -> int:
    with suppress(ValueError):
        if 0 <= (number := int(text, 0)) <= 0xFFFF:
            return number
    raise CommandError("--company-id must be a number from 0 to 0xFFFF.")
