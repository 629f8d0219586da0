"""Reading settings from the environment, with a clear word for one that is wrong."""

import os
from contextlib import suppress

from django.core.exceptions import ImproperlyConfigured

from webapi.webhooks import Webhook

MOST_SECONDS = 3600
SHORTEST_KEY = 50


def seconds(name: str, default: float) -> float:
    with suppress(ValueError):
        if 0 < (value := float(os.environ.get(name) or default)) <= MOST_SECONDS:
            return value
    raise ImproperlyConfigured(f"{name} must be a number of seconds, up to {MOST_SECONDS}.")


def secret_key() -> str:
    """For servers that share a database, and must all have the same."""
    key = os.environ.get("LARREY_SECRET_KEY", "").strip()
    if 0 < len(key) < SHORTEST_KEY:
        raise ImproperlyConfigured(
            f"LARREY_SECRET_KEY must be at least {SHORTEST_KEY} random characters. "
            "`openssl rand -hex 32` makes one."
        )
    return key


def webhook(name: str) -> Webhook | None:
    url, secret = os.environ.get(f"{name}_URL", ""), os.environ.get(f"{name}_SECRET", "")
    try:
        return Webhook.of(url, secret) if url or secret else None
    except ValueError as error:
        raise ImproperlyConfigured(f"{name}_URL and {name}_SECRET: {error}.") from None
