"""Examines what a server depends on. It changes nothing, and waits for nothing without limit."""

import threading
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import Future, wait
from contextlib import suppress
from functools import partial
from pathlib import Path

from django.db import connection
from django.utils import timezone

from health.doctor import bluetooth, certificate, clock, database, map, redis, storage
from health.doctor.findings import fault
from health.shapes import Check, Checkup, Diagnosis, Topic
from webapi.logs import describe

Look = Callable[[], Iterable[Diagnosis]]

PATIENCE_S = 12

_lock = threading.Lock()
_under_way: dict[Topic, Future[list[Diagnosis]]] = {}


def of_this_server() -> dict[Topic, Look]:
    return _looks(certificate.Presented())


def of_the_data_folder(certificate_file: Path | None) -> dict[Topic, Look]:
    return _looks(certificate.Stored(certificate_file))


def _looks(source: certificate.Source) -> dict[Topic, Look]:
    return {
        "disk": storage.look,
        "database": database.look,
        "redis": redis.look,
        "clock": partial(clock.look, source),
        "certificate": source.look,
        "map": map.look,
        "bluetooth": bluetooth.look,
    }


def examine(looks: Mapping[Topic, Look]) -> Checkup:
    futures = {topic: _begin(topic, look) for topic, look in looks.items()}
    wait(futures.values(), PATIENCE_S)
    silent = fault(
        "No answer within {seconds} s.",
        "It hangs, or this computer is overloaded. Check its cables and its load.",
        seconds=PATIENCE_S,
    )
    checks = [
        Check(topic=topic, findings=future.result() if future.done() else [silent])
        for topic, future in futures.items()
    ]
    return Checkup(at=timezone.now(), checks=[check for check in checks if check.findings])


def _begin(topic: Topic, look: Look) -> Future[list[Diagnosis]]:
    with _lock:
        # One that hangs is not begun again, or each visit would leave a thread behind.
        if topic not in _under_way or _under_way[topic].done():
            _under_way[topic] = Future()
            # A daemon, which a process does not wait for when it ends.
            threading.Thread(target=_run, args=(look, _under_way[topic]), daemon=True).start()
        return _under_way[topic]


def _run(look: Look, future: Future[list[Diagnosis]]) -> None:
    findings: list[Diagnosis] = []
    try:
        findings.extend(look())
    except Exception as error:
        advice = "Mend the other faults first, and look again."
        findings.append(fault("It cannot be examined: {cause}.", advice, cause=describe(error)))
    with suppress(Exception):
        connection.close()
    future.set_result(findings)
