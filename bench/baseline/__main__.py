"""`python -m bench.baseline PORT TOKEN` sets up its database and serves on loopback."""

import os
import sys
from typing import Any

from daphne.server import Server
from django.core.asgi import get_asgi_application
from django.core.management import call_command


def main(port: str, key: str) -> None:
    os.environ["DJANGO_SETTINGS_MODULE"] = "bench.baseline.settings"
    http = get_asgi_application()

    from channels.routing import ProtocolTypeRouter, URLRouter
    from django.contrib.auth import get_user_model
    from django.urls import path
    from rest_framework.authtoken.models import Token

    from bench.baseline.api import Screen

    call_command("migrate", run_syncdb=True, verbosity=0)
    user = get_user_model()._default_manager.create(username="responder")
    Token._default_manager.create(user=user, key=key)
    screens: Any = path("ws/<incident>", Screen.as_asgi())  # type: ignore[arg-type]
    application = ProtocolTypeRouter({"http": http, "websocket": URLRouter([screens])})
    Server(application, [f"tcp:port={port}:interface=127.0.0.1:backlog=2048"]).run()


main(*sys.argv[1:])
