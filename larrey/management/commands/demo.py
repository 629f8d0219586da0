import signal
import socket
import ssl
import threading
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError, CommandParser

from exercise import setting, town
from exercise.play import Exercise
from larrey.management.commands.serve import HTTP_PORT, HTTPS_PORT
from larrey.network import Site, banner, coap, serve
from larrey.network.serving import ALL_INTERFACES
from maps import store
from maps.importing import osm
from maps.importing.errors import Unusable
from maps.importing.swap import import_map

LOOPBACK = "127.0.0.1"
STOP_WAIT_S = 2
ON_A_GRID = "The exercise plays on a plain grid, and its ambulances drive in straight lines."


class Command(BaseCommand):
    help = "Serve a simulated exercise from a scratch folder, which is deleted at the end."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "--port", type=int, help=f"default: {HTTP_PORT}, or {HTTPS_PORT} with --lan"
        )
        parser.add_argument(
            "--lan", action="store_true", help="serve the local network too, over HTTPS"
        )
        parser.add_argument(
            "--map",
            type=Path,
            metavar="FILE",
            dest="extract",
            help="play on this OpenStreetMap extract, and not in the invented town",
        )

    def handle(self, *, port: int | None, lan: bool, extract: Path | None, **options: Any) -> None:
        if not settings.DEMO:
            raise CommandError("Run it as `larrey demo`, which keeps it out of your data folder.")
        if port is None:
            port = HTTPS_PORT if lan else HTTP_PORT
        # Dying of the signal would leave the scratch folder behind.
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        try:
            where = self.lay_out(extract)
        except KeyboardInterrupt:
            return
        coap_port = _free_udp_port()
        # Only the demo's own cars use it, so it stays on this computer even with --lan.
        [door] = coap.listeners(coap_port, False)
        beside = [door._replace(open=lambda _: door.open(LOOPBACK))]
        stopped = threading.Event()
        playing: list[threading.Thread] = []

        def begin(site: Site) -> None:
            trust = ssl.create_default_context(cafile=site.authority_file)
            exercise = Exercise(site.local_url, f"coap://{LOOPBACK}:{coap_port}", where, trust)
            arguments = [exercise, site, stopped]
            playing.append(threading.Thread(target=_play, args=arguments, daemon=True))
            playing[0].start()

        try:
            host = ALL_INTERFACES if lan else LOOPBACK
            serve(host=host, port=port, tls=lan, on_ready=begin, beside=beside)
        finally:
            stopped.set()
            # The gateway's queue is in the scratch folder, which is about to be deleted.
            for thread in playing:
                thread.join(STOP_WAIT_S)

    def lay_out(self, extract: Path | None) -> setting.Setting:
        if extract:
            try:
                import_map(extract, self.say)
                held = store.current()
                assert held
                return setting.found_on(held)
            except Unusable as cause:
                raise CommandError(f"Cannot play on {extract}: {cause}") from cause
        if osm.missing_packages():
            self.say(f"The optional extra `maps` is not installed. {ON_A_GRID}")
        else:
            try:
                town.install()
            except Unusable as cause:
                self.say(f"The town's map could not be built: {cause} {ON_A_GRID}")
        return setting.TOWN

    def say(self, line: str) -> None:
        self.stdout.write(line)
        self.stdout.flush()


def _free_udp_port() -> int:
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as probe:
        probe.bind((LOOPBACK, 0))
        return int(probe.getsockname()[1])


def _play(exercise: Exercise, site: Site, stopped: threading.Event) -> None:
    exercise.open()
    # Any sooner, and whoever follows the link would be asked for a password.
    banner.show(
        site,
        "This is an EXERCISE with invented casualties, open to anyone who reaches it.",
        f"Open {site.local_url} for a tour of two minutes, or to take a role yourself.",
    )
    threading.Thread(target=exercise.play, args=[stopped], daemon=True).start()
    from exercise import wearables  # Only now, since Bumble takes a second to import.

    wearables.play(exercise, stopped)
