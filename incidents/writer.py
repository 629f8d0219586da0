"""The one thread that writes journals.

A commit waits for the disk, and that wait is the price of never losing an event. Jobs that
queue up meanwhile share the next transaction and its one sync. Each runs in a savepoint, so a
job that fails takes only itself back.
"""

import threading
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from queue import SimpleQueue
from typing import Any, TypeVar

from django.db import connection, transaction

from incidents import meters

T = TypeVar("T")
Job = tuple[Callable[[], Any], Future[Any]]

MOST_JOBS_PER_COMMIT = 100

_jobs: SimpleQueue[Job] = SimpleQueue()
_started = threading.Lock()
meters.queue.set_function(_jobs.qsize)


def submit(job: Callable[[], T]) -> Future[T]:
    """Queue `job`. The future is set only once what it wrote is on disk."""
    if _started.acquire(blocking=False):
        threading.Thread(target=_work, name="writer", daemon=True).start()
    future: Future[T] = Future()
    _jobs.put((job, future))
    return future


def write(job: Callable[[], T]) -> T:
    """Run `job` and wait for its commit."""
    return begin(job).result()


def begin(job: Callable[[], T]) -> Future[T]:
    """As `submit`, for a thread that may be within a transaction itself."""
    if not connection.in_atomic_block:
        return submit(job)
    # This thread holds the write lock, for which the writer would wait for ever.
    future: Future[T] = Future()
    try:
        result = _run(job)
    except Exception as error:
        future.set_exception(error)
    else:
        future.set_result(result)
    return future


def _run(job: Callable[[], T]) -> T:
    with transaction.atomic():
        result = job()
        # Had the job swallowed a database error, Django would take it back and say nothing.
        connection.validate_no_broken_transaction()
        return result


def _work() -> None:
    while True:
        jobs = [_jobs.get()]
        while len(jobs) < MOST_JOBS_PER_COMMIT and not _jobs.empty():
            jobs.append(_jobs.get())
        with meters.commits.time():
            _commit([job for job in jobs if job[1].set_running_or_notify_cancel()])


def _commit(jobs: list[Job]) -> None:
    done: list[tuple[Future[Any], Any]] = []
    try:
        with transaction.atomic():
            for job, future in jobs:
                try:
                    result = _run(job)
                except Exception as error:
                    future.set_exception(error)
                    # A full disk can end the whole transaction. Leaving it quietly would roll
                    # back the earlier jobs and then report them as stored.
                    if connection.needs_rollback:
                        raise
                else:
                    done.append((future, result))
    except Exception as error:
        for _, future in jobs:
            if not future.done():
                future.set_exception(error)
        with suppress(Exception):  # Nothing may end this thread.
            connection.close()
    else:
        for future, result in done:
            future.set_result(result)
