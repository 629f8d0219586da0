"""The ASGI application. It uses nothing that is particular to daphne."""

import os
import re
from typing import Any
from uuid import UUID

import django

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "larrey.settings")
django.setup(set_prefix=False)

from channels.routing import ProtocolTypeRouter, URLRouter  # noqa: E402
from django.conf import settings  # noqa: E402
from django.urls import re_path  # noqa: E402
from django.urls.converters import UUIDConverter  # noqa: E402

import realtime.urls  # noqa: E402
from alerts.intake import post_alert  # noqa: E402
from health import traffic  # noqa: E402
from health.api import get_health  # noqa: E402
from incidents import timers  # noqa: E402
from incidents.hints import Hints  # noqa: E402
from incidents.intake import post_events  # noqa: E402
from larrey.handler import Handler  # noqa: E402
from larrey.limits.gate import limited  # noqa: E402
from larrey.policies import with_policies  # noqa: E402
from realtime.consumers import Socket  # noqa: E402
from transport.positions import track  # noqa: E402
from webapi import logs  # noqa: E402

ANY_UUID = re.compile(UUIDConverter.regex, re.IGNORECASE)
EVENTS_PATH = re.compile(rf"/api/v1/incidents/({UUIDConverter.regex})/events")

if not settings.DEBUG:
    logs.catch_strays()
django_application = Handler()
if settings.REDIS_URL:
    Hints(settings.REDIS_URL).start()


async def http(scope: dict[str, Any], receive: Any, send: Any) -> None:
    # What arrives unencrypted at an HTTPS server is for Django's middleware to turn away.
    is_admissible = scope.get("scheme") == "https" or not settings.SECURE_SSL_REDIRECT
    method, path = scope["method"], scope["path"]
    if is_admissible and method == "POST" and (events := EVENTS_PATH.fullmatch(path)):
        traffic.name_route(scope, "/api/v1/incidents/<uuid:incident_id>/events")
        await post_events(UUID(events[1]), scope, receive, send)
    elif is_admissible and method == "POST" and path == "/api/v1/alerts":
        traffic.name_route(scope, path)
        await post_alert(scope, receive, send)
    elif is_admissible and path == "/track" and method in track.METHODS:
        traffic.name_route(scope, path)
        await track.handler(scope, receive, send)
    elif is_admissible and method == "GET" and path == "/healthz":
        traffic.name_route(scope, path)
        await get_health(scope, receive, send)
    else:
        await django_application(scope, receive, send)


sockets: list[Any] = [*realtime.urls.urlpatterns, re_path("", Socket.as_asgi())]  # type: ignore[arg-type]
routes: Any = ProtocolTypeRouter({"http": http, "websocket": URLRouter(sockets)})
router = with_policies(traffic.counted(limited(routes)))


async def application(scope: Any, receive: Any, send: Any) -> None:
    timers.start()  # Under a server that is not our own, nothing else would.
    if "path" in scope:  # Some languages print a UUID in capitals, and Django's routes take none.
        scope = scope | {"path": ANY_UUID.sub(lambda found: found[0].lower(), scope["path"])}
    await router(scope, receive, send)
