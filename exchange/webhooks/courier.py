"""Gives each webhook that is owed something a thread, so that none waits for another."""

import threading
from uuid import UUID

from django.db import connection

from exchange.webhooks import cursors, turns
from incidents import timers

_under_way: set[UUID] = set()


@timers.every_second
def start_turns() -> None:
    for webhook in turns.free():
        if webhook.id not in _under_way and cursors.owed(webhook).exists():
            _under_way.add(webhook.id)
            threading.Thread(target=_work, args=[webhook.id], name="webhook", daemon=True).start()


def _work(webhook_id: UUID) -> None:
    try:
        with timers.alone(f"The webhook {webhook_id}"):
            turns.take(webhook_id)
    finally:
        _under_way.discard(webhook_id)
        connection.close()
