import threading
from contextlib import closing

import pytest
from django.db import OperationalError, connection

from incidents import writer
from incidents.models import Incident
from tests.services import ON_POSTGRES


def test_a_commit_waits_for_the_disk(db):
    with connection.cursor() as cursor:
        if ON_POSTGRES:
            assert cursor.execute("SHOW synchronous_commit").fetchone() == ("on",)
        else:
            assert cursor.execute("PRAGMA synchronous").fetchone() == (2,)
            assert cursor.execute("PRAGMA journal_mode").fetchone() == ("wal",)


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
