"""The metrics that are looked up when they are asked for, and the page that holds them all."""

from collections.abc import Iterator
from contextlib import suppress

import prometheus_client
from django.conf import settings
from django.db import Error as DatabaseFailure
from prometheus_client.core import GaugeMetricFamily
from prometheus_client.registry import Collector

from exchange.models import Subscription
from exchange.webhooks import cursors
from health import disk, presented, pulse
from uplink import progress

# The one that every scraper reads.
MEDIA_TYPE = "text/plain; version=0.0.4; charset=utf-8"
PATIENCE_S = 1.0

prometheus_client.disable_created_metrics()  # type: ignore[no-untyped-call]


def page() -> bytes:
    return prometheus_client.generate_latest() + prometheus_client.generate_latest(_Present())


class _Present(Collector):
    def collect(self) -> Iterator[GaugeMetricFamily]:
        for name, meaning, value in _readings():
            yield GaugeMetricFamily(f"larrey_{name}", meaning, value)


def _readings() -> Iterator[tuple[str, str, float]]:
    state = pulse.taken(PATIENCE_S)
    yield "writable", "1 if the database takes writes.", state == "well"
    yield "disk_full", "1 if it does not, for lack of room.", state == "full"
    with suppress(OSError):
        space = disk.space(settings.DATA_FOLDER)
        yield "disk_free_bytes", "Room on the data folder's disk.", space.free
        yield "disk_size_bytes", "The size of that disk.", space.total
    if certificate := presented.certificate:
        end = certificate.not_valid_after_utc.timestamp()
        yield "certificate_expiry_timestamp_seconds", "When the TLS certificate ends.", end
    with suppress(DatabaseFailure):  # The rest matters most when the database is gone.
        webhooks = list(Subscription.objects.filter(paused=False))
        behind = max(map(cursors.behind, webhooks), default=0)
        yield "webhook_lag_events", "Events that the slowest webhook is behind.", behind
        failing = sum(webhook.failures > 0 for webhook in webhooks)
        yield "webhooks_failing", "Webhooks whose last attempt failed.", failing
        peers = [peer for _, its_peers in progress.of_all() for peer in its_peers]
        waiting = sum(peer.events_out for peer in peers)
        yield "uplink_waiting_events", "Events that wait to go to other servers.", waiting
        cut = sum(peer.state == "cut" and not peer.closed for peer in peers)
        yield "uplinks_cut", "Linked servers that are not heard, and had not closed.", cut
