import ssl
import threading
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError, CommandParser

from exercise.play import Exercise
from larrey.management.commands.serve import HTTP_PORT, HTTPS_PORT
from larrey.network import Site, banner, serve
from larrey.network.serving import ALL_INTERFACES

STOP_WAIT_S = 2


class Command(BaseCommand):
    help = "Serve a simulated exercise from a scratch folder, which is deleted at the end."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "--port", type=int, help=f"default: {HTTP_PORT}, or {HTTPS_PORT} with --lan"
        )
        parser.add_argument(
            "--lan", action="store_true", help="serve the local network too, over HTTPS"
        )

    def handle(self, *, port: int | None, lan: bool, **options: Any) -> None:
        if not settings.DEMO:
            raise CommandError("Run it as `larrey demo`, which keeps it out of your data folder.")
        if port is None:
            port = HTTPS_PORT if lan else HTTP_PORT
        stopped = threading.Event()
        playing: list[threading.Thread] = []

        def begin(site: Site) -> None:
            trust = ssl.create_default_context(cafile=site.authority_file)
            exercise = Exercise(site.local_url, trust)
            playing.append(threading.Thread(target=_play, args=[exercise, stopped], daemon=True))
            playing[0].start()
            banner.show(
                site,
                "This is an EXERCISE with invented casualties, open to anyone who reaches it.",
                f"Open {site.local_url} and enter as commander or responder.",
            )

        try:
            serve(host=ALL_INTERFACES if lan else "127.0.0.1", port=port, tls=lan, on_ready=begin)
        finally:
            stopped.set()
            # The gateway's queue is in the scratch folder, which is about to be deleted.
            for thread in playing:
                thread.join(STOP_WAIT_S)


def _play(exercise: Exercise, stopped: threading.Event) -> None:
    exercise.open()
    threading.Thread(target=exercise.play, args=[stopped], daemon=True).start()
    from exercise import wearables  # Only now, since Bumble takes a second to import.

    wearables.play(exercise, stopped)
