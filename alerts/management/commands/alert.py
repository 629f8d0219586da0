import logging
import math
import re
import signal
import time
import uuid
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError, CommandParser

import isan
from isan_client import (
    KINDS,
    Client,
    ClientError,
    Exchange,
    Kind,
    Listener,
    Pins,
    PrivateKeys,
    Provider,
)
from isan_client.client import logger
from isan_client.rounds import PERIOD_S
from webapi import remote

TOKEN_VARIABLE = "LARREY_SYSTEM_TOKEN"
NO_TOKEN = (
    "This needs a system's token. Have a commander register the system on the Systems page,\n"
)
PROVIDE_S = 3600
TIME_UNCERTAINTY_S = 10


class Command(BaseCommand):
    help = "Act as an alerting, responding or curing system of a server's ISAN platform."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        actions = parser.add_subparsers(dest="action", required=True)
        send = actions.add_parser("send", help="raise an alert, and provide its data")
        where = send.add_mutually_exclusive_group(required=True)
        where.add_argument("isan", nargs="?", metavar="ISAN")
        where.add_argument(
            "--at", nargs=2, type=float, metavar=("LAT", "LON"), help="make an ISAN for now"
        )
        send.add_argument(
            "--radius", type=float, default=25, help="metres, with --at (default: 25)"
        )
        send.add_argument("--type", help="such as crash, fire or fall")
        for option, text in (
            ("--push", "send it to each system that accepts the alert"),
            ("--on-request", "send it only to one that asks"),
        ):
            send.add_argument(
                option, type=_file, action="append", default=[], metavar="KIND=FILE", help=text
            )
        send.add_argument(
            "--copy-to-server",
            action="store_true",
            help="let the server read these files, for its own crews and hospitals",
        )
        send.add_argument(
            "--wait",
            type=_seconds,
            metavar="SECONDS",
            help=f"how long to go on providing (default: {PROVIDE_S}, or with no files not at all)",
        )
        listen = actions.add_parser("listen", help="receive alerts and their data")
        listen.add_argument("--accept", action="store_true", help="take every alert offered")
        listen.add_argument(
            "--ask", choices=KINDS, action="append", default=[], help="of each accepted alert"
        )
        ask = actions.add_parser("ask", help="ask for data about an accepted alert, also again")
        ask.add_argument("isan", metavar="ISAN")
        ask.add_argument("kind", choices=KINDS)
        ask.add_argument("--wait", type=_seconds, default=60, metavar="SECONDS", help="default: 60")
        for receiving in (listen, ask):
            receiving.add_argument(
                "--into", type=Path, default="received", metavar="FOLDER", help="default: received"
            )
        keys = actions.add_parser("keys", help="publish the keys, and print their fingerprint")
        for each in (send, listen, ask, keys):
            _add_common(each)

    def handle(self, **options: Any) -> None:
        given = Namespace(**options)
        server = remote.origin(given.server)
        token = remote.token(given.token_file, TOKEN_VARIABLE, NO_TOKEN)
        act = {"send": _send, "listen": _listen, "ask": _ask, "keys": _exchange}[given.action]
        handler = _Printer(self)
        logger.addHandler(handler)
        logger.setLevel(logging.INFO)
        logger.propagate = False
        before = signal.signal(signal.SIGTERM, signal.default_int_handler)
        try:
            with Client(server, token, ca=remote.trust(given.ca, server)) as client:
                act(client, given)
        except (ClientError, isan.IsanError) as error:
            raise CommandError(_printable(str(error))) from error
        except KeyboardInterrupt:
            raise CommandError("Stopped before the server had answered.") from None
        finally:
            signal.signal(signal.SIGTERM, before)
            logger.removeHandler(handler)
            logger.propagate = True


class _Printer(logging.Handler):
    def __init__(self, command: BaseCommand) -> None:
        super().__init__()
        self.command = command

    def emit(self, record: logging.LogRecord) -> None:
        stream = self.command.stderr if record.levelno > logging.INFO else self.command.stdout
        stream.write(_printable(record.getMessage()))
        stream.flush()


def _printable(text: str) -> str:
    """Names come from other systems, and must not steer the terminal."""
    return "".join(letter if letter.isprintable() else "?" for letter in text)


def _add_common(parser: ArgumentParser) -> None:
    remote.add_arguments(parser, "a system", TOKEN_VARIABLE)
    parser.add_argument(
        "--keys",
        type=Path,
        metavar="FILE",
        help="its private keys, made if missing (default: in the data folder's isan-keys)",
    )
    parser.add_argument(
        "--trust",
        type=_fingerprint,
        action="append",
        default=[],
        metavar="FINGERPRINT",
        help="exchange data only with these (default: with each system's first keys)",
    )


def _file(text: str) -> tuple[Kind, Path]:
    name, _, path = text.partition("=")
    for kind in KINDS:
        if kind == name and path:
            return kind, Path(path).expanduser()
    raise ArgumentTypeError(f"must be KIND=FILE, where KIND is one of {', '.join(KINDS)}")


def _seconds(text: str) -> float:
    with suppress(ValueError):
        if 0 <= (seconds := float(text)) <= math.inf:
            return seconds
    raise ArgumentTypeError("must be a number of seconds")


def _fingerprint(text: str) -> str:
    if not re.fullmatch("[0-9a-fA-F]{64}", text):
        raise ArgumentTypeError("must be the 64 digits that `larrey alert keys` prints")
    return text


def _exchange(client: Client, given: Namespace) -> Exchange:
    own = client.insist(client.keep_alive)
    file = given.keys or settings.DATA_FOLDER / "isan-keys" / f"{own.id}.key"
    keys = PrivateKeys.kept_in(file)
    pins = Pins(only=given.trust, file=file.with_name(f"{file.name}.known"))
    exchange = Exchange(client, keys, pins)
    logger.info("%s has the fingerprint %s", own.name, keys.public.fingerprint)
    return exchange


def _send(client: Client, given: Namespace) -> None:
    # Keys and files are touched only afterwards: no fault in them may cost the alert.
    number = isan.parse(given.isan) if given.at is None else _here_and_now(client, given)
    alert = client.raise_alert(number, given.type)
    logger.info("Alert %s is %s: %s", alert.id, alert.state, alert.isan)
    if not (given.push or given.on_request or given.wait):
        return
    provider = Provider(
        _exchange(client, given),
        alert,
        pushed=given.push,
        on_request=given.on_request,
        copy_to_server=given.copy_to_server,
    )
    with suppress(KeyboardInterrupt):
        provider.run(PROVIDE_S if given.wait is None else given.wait)
    if provider.faults:
        raise CommandError("The alert is raised, but not all of its data was sent.")


def _here_and_now(client: Client, given: Namespace) -> isan.Isan:
    now = datetime.now().astimezone()  # Not when the server can at last be reached.
    identifier = client.insist(client.keep_alive).identifier
    return isan.Isan(
        time=now,
        time_uncertainty_s=TIME_UNCERTAINTY_S,
        lat=given.at[0],
        lon=given.at[1],
        location_uncertainty_m=given.radius,
        identifier=identifier,
        identifier_kind=isan.kind_of(identifier),
    )


def _listen(client: Client, given: Namespace) -> None:
    with suppress(KeyboardInterrupt):
        listener = Listener(
            _exchange(client, given), given.into, accept=given.accept, ask=given.ask
        )
        client.insist(listener.round)
        if not given.accept:
            logger.warning("Without --accept, an alert waits for an answer until its time is up.")
        logger.info("Listening.")
        listener.run()


def _ask(client: Client, given: Namespace) -> None:
    wanted, request_id = isan.parse(given.isan), uuid.uuid4()
    listener = Listener(_exchange(client, given), given.into)

    def is_settled() -> bool:
        if not client.ask(request_id, str(wanted), given.kind).answered:
            return False
        for parcel in client.parcels():
            if (parcel.request_id, parcel.kind) == (request_id, given.kind):
                listener.collect(parcel)
                return True
        logger.info("Answered. Another client of this system has collected it.")
        return True

    end = time.monotonic() + given.wait
    while not client.insist(is_settled):
        if time.monotonic() >= end:
            raise CommandError("No answer yet. `larrey alert listen` collects a late one.")
        client.sleep(PERIOD_S)
