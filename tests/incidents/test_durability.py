import itertools
import threading
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress

import httpx
import pytest
from django.db import IntegrityError, OperationalError, connection

from incidents import writer
from incidents.models import Incident
from tests.clients import admin_of, triaged
from tests.servers import Server, eventually
from tests.services import ON_POSTGRES


def test_a_commit_waits_for_the_disk(db):
    with connection.cursor() as cursor:
        if ON_POSTGRES:
            assert cursor.execute("SHOW synchronous_commit").fetchone() == ("on",)
        else:
            assert cursor.execute("PRAGMA synchronous").fetchone() == (2,)
            assert cursor.execute("PRAGMA journal_mode").fetchone() == ("wal",)


def test_a_batch_in_doubt_at_a_sigkill_is_stored_whole_or_not_at_all(tmp_path):
    acknowledged, sizes = [], {"TINY": 2, "SMALL": 3, "LARGE": 100, "HUGE": 200}

    def write_until_the_server_dies(name):
        with suppress(httpx.TransportError):
            for batch in (f"{name}{number}" for number in itertools.count()):
                incident.store(*(triaged("red", f"{batch}-{n}") for n in range(sizes[name])))
                acknowledged.append(batch)

    with Server(tmp_path) as server, ThreadPoolExecutor(len(sizes)) as threads:
        incident = admin_of(server).open_incident()
        writers = threads.map(write_until_the_server_dies, sizes)
        try:
            eventually(lambda: "HUGE1" in acknowledged)
        finally:
            server.kill()
        list(writers)
        with server.database() as database:
            # One statement, since PostgreSQL may still be finishing a commit.
            rows = database.execute(
                "SELECT e.victim, v.category, i.seq FROM incidents_incident i, incidents_event e"
                " LEFT JOIN triage_victimrow v ON v.tag = e.victim"
            ).fetchall()

    stored = Counter(tag.partition("-")[0] for tag, *_ in rows)
    assert set(acknowledged) <= set(stored)
    assert stored == {batch: sizes[batch.rstrip("0123456789")] for batch in stored}
    assert {(category, seq) for _, category, seq in rows} == {("red", len(rows))}


def add(name):
    return lambda: Incident.objects.create(name=name, lat=0, lon=0).name


def queued_together(*jobs):
    """Submit while the writer is busy, so that the jobs all wait for the same commit."""
    busy, release = threading.Event(), threading.Event()
    writer.submit(lambda: busy.set() or release.wait())
    busy.wait()
    futures = [writer.submit(job) for job in jobs]
    release.set()
    return futures


def names():
    return sorted(Incident.objects.values_list("name", flat=True))


def test_waiting_writes_share_a_commit_and_one_that_fails_takes_only_itself_back(transactional_db):
    def fail():
        add("half done")()
        raise KeyError

    def seen_from_outside():
        with closing(connection.copy()) as other, other.cursor() as cursor:
            return cursor.execute("SELECT count(*) FROM incidents_incident").fetchone()

    first, failed, second, seen = queued_together(add("a"), fail, add("b"), seen_from_outside)

    assert (first.result(), second.result(), seen.result()) == ("a", "b", (0,))
    assert isinstance(failed.exception(), KeyError)
    assert names() == ["a", "b"]


@pytest.mark.one_pass
def test_when_the_disk_fills_nothing_unwritten_is_acknowledged(transactional_db):
    def fill_the_disk():
        with connection.cursor() as cursor:
            [pages] = cursor.execute("PRAGMA page_count").fetchone()
            cursor.execute(f"PRAGMA max_page_count={pages}")
        add("x" * 50_000_000)()

    before, full = queued_together(add("a"), fill_the_disk)

    with pytest.raises(OperationalError, match="full"):
        full.result()
    assert names() == ([] if before.exception() else ["a"])
    assert writer.write(add("later")) == "later"


def test_a_job_that_swallows_a_database_error_is_not_reported_as_stored(transactional_db):
    def careless():
        first = Incident.objects.create(name="half done", lat=0, lon=0)
        with suppress(IntegrityError):
            Incident.objects.create(id=first.id, name="again", lat=0, lon=0)

    failed, other = queued_together(careless, add("a"))

    assert failed.exception()
    assert [other.result()] == names()
