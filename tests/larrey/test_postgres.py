"""Where PostgreSQL would differ from SQLite, and Larrey's backend sees to it that it does not."""

import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from datetime import timedelta
from unittest.mock import Mock

import pytest
from django.db import DatabaseError, OperationalError, connection, transaction
from django.utils import timezone

from alerts import models
from alerts.models import Offer
from alerts.sip import bound
from incidents import exclusive, writer
from incidents.models import Incident
from tests.servers import eventually
from tests.services import shared_postgres
from tests.systems import System
from transport.models import Hospital

pytestmark = pytest.mark.django_db(transaction=True)


def add(name):
    return Incident.objects.create(name=name, lat=0, lon=0)


def ask(sql, *values):
    with connection.cursor() as cursor:
        cursor.execute(sql, values)
        return cursor.fetchone()[0]


def as_a_request(work):
    """On a new thread, which gives its connection back."""

    def run():
        try:
            return work()
        finally:
            connection.close()

    return ThreadPoolExecutor(1).submit(run)


def hang_up(backend):
    with shared_postgres().connect() as session:
        session.execute("SELECT pg_terminate_backend(%s, 60000)", [backend])


def someone_waits():
    return ask("SELECT count(*) FROM pg_locks WHERE locktype = 'advisory' AND NOT granted")


def test_a_lone_write_cannot_land_between_the_reading_and_writing_of_a_transaction():
    add("a")
    with transaction.atomic():
        read = Incident.objects.get()
        renamed = as_a_request(lambda: Incident.objects.update(name="b"))
        eventually(someone_waits)
        read.save()

    assert (renamed.result(), Incident.objects.get().name) == (1, "b")


def test_requests_take_over_a_connection_and_every_thread_replaces_a_lost_one():
    def backend():
        return ask("SELECT pg_backend_pid()")

    spare = as_a_request(backend).result()
    assert as_a_request(backend).result() == spare
    hang_up(spare)
    assert as_a_request(backend).result() != spare
    hang_up(writer.write(backend))
    assert writer.write(lambda: add("a")).name == "a"


@pytest.mark.parametrize("writes_on", [True, False])
def test_a_write_whose_connection_is_lost_is_not_acknowledged(writes_on):
    def job():
        add("a")
        hang_up(ask("SELECT pg_backend_pid()"))
        if writes_on:
            add("b")

    with pytest.raises(OperationalError):
        writer.write(job)
    assert not Incident.objects.exists()


def test_a_frozen_server_loses_the_write_lock_and_is_told_to_try_again():
    with pytest.raises(OperationalError), transaction.atomic():  # noqa: PT012
        add("frozen")
        ask("SELECT set_config('idle_in_transaction_session_timeout', '50', true)")
        writer.submit(lambda: add("other")).result()

    assert Incident.objects.get().name == "other"


def test_a_transaction_that_has_failed_is_not_reported_as_committed():
    with pytest.raises(OperationalError), transaction.atomic():  # noqa: PT012
        add("a")
        with suppress(DatabaseError):
            ask("SELECT 1 / 0")


def test_a_turn_is_waited_for_but_not_for_ever(monkeypatch):
    here, there, taken = exclusive.Exclusive("x"), exclusive.Exclusive("x"), threading.Event()

    def take():
        with there.turn():
            taken.set()

    monkeypatch.setattr(exclusive, "PATIENCE_S", 60)
    with here.turn():
        waiting = as_a_request(take)
        eventually(someone_waits)
        assert not taken.is_set()
    waiting.result()

    monkeypatch.setattr(exclusive, "PATIENCE_S", 0.05)
    with here.turn():
        as_a_request(take).result()


def test_a_starting_server_ends_only_the_sip_offers_that_no_other_server_holds(admin, monkeypatch):
    timer = Mock()
    monkeypatch.setattr(bound.threading, "Timer", timer)
    until = timezone.now() + timedelta(hours=1)
    held, orphaned = (System(admin, "responding", name).id for name in ("Held", "Orphaned"))
    alert = System(admin).alert()
    for id in held, orphaned:
        Offer.objects.create(alert_id=alert.id, system_id=id, deadline=until)
        bound.mark(models.System.objects.filter(id=id), until)

    def standing():
        return {str(offer.system_id) for offer in Offer.objects.filter(deadline=until)}

    bound.forget_all()
    assert standing() == {held, orphaned}
    bound.mark(models.System.objects.filter(id=held), until)  # As its own server does.
    _, later, arguments = timer.call_args.args
    later(*arguments)
    assert standing() == {held}


def test_no_text_costs_a_write_or_a_lookup():
    odd = ["a\0b", r"\u0000", "\\\0", "\ud800", "Παπαδόπουλος 🚑"]
    Hospital.objects.create(name="x" * 999, lat=0, lon=0, capacity={}, specialities=odd)

    stored = Hospital.objects.get().specialities
    assert stored == ["a\ufffdb", r"\u0000", "\\\ufffd", "?", "Παπαδόπουλος 🚑"]
    assert not Hospital.objects.filter(name__in=odd).exists()


def test_text_sorts_by_code_point_in_any_locale():
    others = """
        SELECT count(*) FROM information_schema.columns WHERE table_schema = 'public'
        AND data_type IN ('text', 'character varying') AND collation_name IS DISTINCT FROM 'C'
    """
    assert ask(others) == 0
