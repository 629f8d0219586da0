import os
from functools import partial
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.core.management import BaseCommand, CommandError, CommandParser

from accounts import first_admin
from alerts.sip import bound
from larrey import occupancy, shared_key
from larrey.network import Site, banner, coap, serve, sip
from larrey.network.serving import ALL_INTERFACES
from transport.positions import rescuetrack

HTTPS_PORT = 8443
HTTP_PORT = 8000


class Command(BaseCommand):
    help = "Serve Larrey to this computer and its network, over HTTPS."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "--host", default=ALL_INTERFACES, help="the address to listen on (default: all)"
        )
        parser.add_argument(
            "--port", type=int, help=f"default: {HTTPS_PORT}, or {HTTP_PORT} with --http"
        )
        parser.add_argument(
            "--http", action="store_true", help="no TLS: for this computer alone, or behind a proxy"
        )
        parser.add_argument(
            "--cert", type=Path, metavar="FILE", help="a certificate chain (PEM) to use, with --key"
        )
        parser.add_argument("--key", type=Path, metavar="FILE", help="that certificate's key (PEM)")
        parser.add_argument(
            "--behind-proxy",
            action="store_true",
            help="believe X-Forwarded-For and X-Forwarded-Proto",
        )
        parser.add_argument(
            "--sips-port", type=int, metavar="N", help="take alerts by SIP over TLS (usually 5061)"
        )
        parser.add_argument(
            "--sip-port",
            type=int,
            metavar="N",
            help="take alerts by unencrypted SIP, over UDP and TCP (usually 5060)",
        )
        parser.add_argument(
            "--coap-port", type=int, metavar="N", help="take cars' alerts by CoAP (usually 5683)"
        )
        parser.add_argument(
            "--allow-plain-coap",
            action="store_true",
            help="also without OSCORE, from registered VINs",
        )

    def handle(
        self,
        *,
        host: str,
        port: int | None,
        http: bool,
        cert: Path | None,
        key: Path | None,
        behind_proxy: bool,
        sip_port: int | None,
        sips_port: int | None,
        coap_port: int | None,
        allow_plain_coap: bool,
        **options: Any,
    ) -> None:
        if bool(cert) != bool(key):
            raise CommandError("--cert and --key go together.")
        if cert and http and sips_port is None:
            raise CommandError("--http uses no certificate. Leave out --http, or --cert and --key.")
        if port is None:
            port = HTTP_PORT if http else HTTPS_PORT
        try:
            account = rescuetrack.Account.given_in(os.environ)
        except ImproperlyConfigured as error:
            raise CommandError(error) from error
        shared_key.check()
        beside = sip.listeners(sip_port, sips_port) + coap.listeners(coap_port, allow_plain_coap)
        notes = sip.notes(sip_port, sips_port) + coap.notes(coap_port, allow_plain_coap)
        with occupancy.serving(settings.DATA_FOLDER):
            serve(
                host=host,
                port=port,
                tls=not http,
                certificate=(cert, key) if cert and key else None,
                behind_proxy=behind_proxy,
                beside=beside,
                on_ready=partial(self.begin, account, notes),
            )

    def begin(self, account: rescuetrack.Account | None, notes: list[str], site: Site) -> None:
        bound.forget_all()
        if account:
            rescuetrack.start(account)
        if code := first_admin.code():
            invitation = "Make the first administrator with this link, which works once:"
            link = f"  {site.local_url}/setup#{code}"
            notes = [*notes, *([""] if notes else []), invitation, link]
        banner.show(site, *notes)
