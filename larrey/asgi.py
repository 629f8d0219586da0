"""The ASGI application. It uses nothing that is particular to daphne."""

import os
import re
from typing import Any
from uuid import UUID

from django.core.asgi import get_asgi_application

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "larrey.settings")
django_application = get_asgi_application()

from channels.routing import ProtocolTypeRouter, URLRouter  # noqa: E402
from django.conf import settings  # noqa: E402
from django.urls import re_path  # noqa: E402
from django.urls.converters import UUIDConverter  # noqa: E402

import realtime.urls  # noqa: E402
from incidents.intake import post_events  # noqa: E402
from realtime.consumers import NoSuchSocket  # noqa: E402

EVENTS_PATH = re.compile(rf"/api/v1/incidents/({UUIDConverter.regex})/events")


async def http(scope: dict[str, Any], receive: Any, send: Any) -> None:
    events = scope["method"] == "POST" and EVENTS_PATH.fullmatch(scope["path"])
    # What arrives unencrypted at an HTTPS server is for Django's middleware to turn away.
    if events and (scope.get("scheme") == "https" or not settings.SECURE_SSL_REDIRECT):
        await post_events(UUID(events[1]), scope, receive, send)
    else:
        await django_application(scope, receive, send)


sockets: list[Any] = [*realtime.urls.urlpatterns, re_path("", NoSuchSocket.as_asgi())]  # type: ignore[arg-type]
application = ProtocolTypeRouter({"http": http, "websocket": URLRouter(sockets)})
