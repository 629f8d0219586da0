"""The options of a command that calls a server: its address, a token, and whom to trust."""

import os
import re
import ssl
from argparse import ArgumentParser
from contextlib import suppress
from ipaddress import ip_address
from pathlib import Path

import httpx
from django.conf import settings
from django.core.management import CommandError

THIS_COMPUTER = "https://localhost:8443"
MOST_TOKEN_LENGTH = 500


def add_arguments(parser: ArgumentParser, whose: str, variable: str) -> None:
    # Or `--token SECRET` would pass for `--token-file SECRET`.
    parser.allow_abbrev = False
    parser.add_argument(
        "--server", default=THIS_COMPUTER, metavar="URL", help=f"default: {THIS_COMPUTER}"
    )
    parser.add_argument(
        "--token-file",
        type=Path,
        metavar="FILE",
        help=f"its last line is {whose}'s token (default: ${variable})",
    )
    parser.add_argument(
        "--ca",
        type=Path,
        metavar="FILE",
        help="the server's larrey-ca.crt (default: the data folder's, and the system's own)",
    )


def origin(server: str) -> str:
    with suppress(httpx.InvalidURL):
        url = httpx.URL(server)
        if url.scheme == "http" and not is_this_computer(url.host):
            raise CommandError("With http:// the token would cross the network in the clear.")
        bare = url.raw_path == b"/" and not (url.userinfo or url.fragment)
        if url.scheme in ("http", "https") and url.host and bare and 0 < (url.port or 1) < 2**16:
            return server
    raise CommandError("--server must be an address like https://larrey.local:8443.")


def is_this_computer(host: str) -> bool:
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def token(file: Path | None, variable: str, how_to_get_one: str) -> str:
    text = os.environ.get(variable, "")
    if file:
        try:
            with file.open(encoding="utf-8-sig", errors="replace") as opened:
                text = opened.read(10 * MOST_TOKEN_LENGTH)
        except OSError as error:
            raise CommandError(f"Cannot read the token file: {error.strerror}.") from error
    elif not text:
        raise CommandError(
            f"{how_to_get_one}and put it in {variable}, "
            "or in a file that you name with --token-file."
        )
    token = text.strip().rpartition("\n")[2].strip()
    if not re.fullmatch(f"[!-~]{{1,{MOST_TOKEN_LENGTH}}}", token):
        raise CommandError(f"{file or variable} does not end with a token.")
    return token


def trust(ca: Path | None, server: str) -> ssl.SSLContext:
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
