"""What the journal's machinery counts, for `/metrics`. Every label has a few fixed values."""

import collections
from collections.abc import Iterable

from prometheus_client import Counter, Gauge, Histogram

SECONDS = (0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1, 5)

_events = Counter("larrey_events", "Events that came in batches, by their result.", ["result"])
_results = {result: _events.labels(result) for result in ("stored", "duplicate", "rejected")}
commits = Histogram(
    "larrey_commit_seconds", "The writer's transactions, with their sync.", buckets=SECONDS
)
queue = Gauge("larrey_writer_queue", "Jobs that wait for the writer.")
good_turns = Gauge(
    "larrey_timer_last_success_timestamp_seconds", "When a timer last ran to its end.", ["timer"]
)


def count(results: Iterable[str]) -> None:
    for result, times in collections.Counter(results).items():
        _results[result].inc(times)
