"""Runs the site on one port until it is told to stop."""

import gc
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path

from django.conf import settings
from django.utils.module_loading import import_string

from incidents import timers
from larrey.network import interfaces, listeners, schemes
from larrey.network.addresses import Site
from larrey.network.errors import check_port
from larrey.network.listeners import Listener, TlsListener
from larrey.network.presence import Presence
from larrey.network.server import Server
from larrey.network.stable_name import StableName
from larrey.network.tls import Credentials, GivenCertificate, OwnAuthority
from webapi.answers import Application

ALL_INTERFACES = "0.0.0.0"
OPEN_FILES = 8192


def serve(
    *,
    host: str,
    port: int,
    tls: bool,
    on_ready: Callable[[Site], None],
    certificate: tuple[Path, Path] | None = None,
    behind_proxy: bool = False,
    beside: Sequence[Listener | TlsListener] = (),
) -> None:
    """Serve until SIGINT or SIGTERM. `certificate` is the files of a chain and of its key.

    `on_ready` is called when the port is open, just before the first request is read. It may use
    the database, but must leave any request to the server to another thread.
    """
    check_port("--port", port)
    bound = interfaces.resolve(host)
    name = None
    # A proxy or a real certificate comes with a name of its own.
    if not (behind_proxy or certificate):
        name = StableName(settings.STABLE_NAME, settings.DATA_FOLDER, port=port, tls=tls)
    credentials: Credentials | None = None
    others = [each for each in beside if isinstance(each, Listener)]
    secure = [each for each in beside if isinstance(each, TlsListener)]
    if tls or secure:
        credentials = (
            GivenCertificate(*certificate) if certificate else OwnAuthority(settings.DATA_FOLDER)
        )
        others += [each.presenting(credentials.standard_context) for each in secure]

    server = Server(_application(tls=tls, behind_proxy=behind_proxy))
    server.stop_on_signals()
    _allow_many_connections()
    server.listen(bound, port, credentials if tls else None)
    presence = Presence(
        bound=bound,
        port=port,
        tls=tls,
        behind_proxy=behind_proxy,
        credentials=credentials,
        name=name,
    )
    with presence.kept() as site, listeners.running(others, str(bound)):
        on_ready(site)
        timers.start()
        _quieten_collector()
        server.run()


def _application(*, tls: bool, behind_proxy: bool) -> Application:
    if not tls:
        settings.SECURE_SSL_REDIRECT = False  # Middleware reads it as the application is imported.
    application: Application = import_string(settings.ASGI_APPLICATION)
    if behind_proxy:
        application = schemes.trusting_proxy(application)
    return schemes.requiring_tls(application) if tls else application


def _quieten_collector() -> None:
    """By default a backlog, or one message to every screen, sets off hundreds of collections."""
    gc.freeze()
    gc.set_threshold(20_000)


def _allow_many_connections() -> None:
    """macOS starts a process with room for 256 open files, and each screen takes several."""
    if sys.platform != "win32":
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        wanted = OPEN_FILES if hard == resource.RLIM_INFINITY else min(OPEN_FILES, hard)
        if 0 <= soft < wanted:
            with suppress(OSError, ValueError):
                resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, hard))
