"""The one exception to append-only: erasing what is personal from a closed incident."""

import time
import uuid
from uuid import UUID

from django.db import DatabaseError, connection
from django.db.backends.utils import CursorWrapper
from django.dispatch import Signal
from django.utils import timezone

from incidents import journal, writer
from incidents.kinds import KINDS, anonymous
from incidents.models import Event, Incident
from webapi.errors import Conflict, Unavailable

EVENTS_AT_ONCE = 2000
PATIENCE_S = 60

# Sent with `incident` before anything is erased. A receiver may refuse.
erasing = Signal()


def check(incident: Incident) -> None:
    if incident.closed_at is None:
        raise Conflict(f"{incident.name} is still open. Close it first.")
    erasing.send(None, incident=incident)


def anonymise(incident_id: UUID) -> Incident:
    """Rewrite the journal and the rows that derive from it. Doing it again does no harm."""

    def job() -> Incident:
        incident = journal.lock(incident_id)
        check(incident)
        for after in range(0, incident.seq, EVENTS_AT_ONCE):
            events = incident.events.filter(seq__gt=after, seq__lte=after + EVENTS_AT_ONCE)
            _rewrite(incident, list(events))
        for kind in KINDS.values():
            if kind.purge:
                kind.purge(incident)
        incident.anonymised_at = incident.anonymised_at or timezone.now()
        # Every reader's cursor is void, so each of them comes and asks about the incident.
        incident.epoch = uuid.uuid4()
        incident.save()
        return incident

    return writer.write(job)


def scrub_files() -> None:
    try:
        if connection.vendor == "sqlite":
            _scrub_sqlite()
        else:
            _scrub_postgres()
    except (Unavailable, DatabaseError) as error:
        raise Unavailable(
            f"The incident is anonymised, but its old bytes may still be on the disk: {error}. "
            "Mend that, and anonymise it again."
        ) from error


def _scrub_sqlite() -> None:
    """SQLite leaves old content in free pages and in its write-ahead log. Rebuild both."""
    deadline = time.monotonic() + PATIENCE_S
    with connection.cursor() as cursor:
        cursor.execute("VACUUM")
        while time.monotonic() < deadline:
            cursor.execute("PRAGMA wal_checkpoint(TRUNCATE)")
            busy, *_ = cursor.fetchone()
            if not busy:
                return
            time.sleep(0.2)
    raise Unavailable("another program keeps reading the database")


def _scrub_postgres() -> None:
    """Rebuild the tables, and the planner's samples of them. The log is not ours to rewrite."""
    with connection.cursor() as cursor:
        _outwait_readers(cursor)
        cursor.execute("VACUUM (FULL, ANALYZE)")
        _outwait_readers(cursor)
        cursor.execute("VACUUM FULL pg_catalog.pg_statistic")


def _outwait_readers(cursor: CursorWrapper) -> None:
    """A rebuilt table keeps each old row that an open transaction might still look at."""
    deadline = time.monotonic() + PATIENCE_S
    cursor.execute("SELECT pg_current_xact_id()::xid")
    [now] = cursor.fetchone()
    while time.monotonic() < deadline:
        cursor.execute(
            "SELECT FROM pg_stat_activity WHERE age(backend_xmin) >= age(%s::xid)"
            " AND (datname = current_database() OR datname IS NULL)",
            [now],
        )
        if not cursor.rowcount:
            return
        time.sleep(0.2)
    raise Unavailable("another program keeps reading the database")


def _rewrite(incident: Incident, events: list[Event]) -> None:
    changed: list[Event] = []
    to_project: journal.ToProject = {}
    for event in events:
        kind = KINDS.get(event.kind)
        if (left := anonymous(kind, event.data)) != (event.kind, event.data):
            event.kind, event.data = left
            changed.append(event)
            if kind and kind.project:
                to_project.setdefault(kind.project, []).append(event)
    # Many times faster than `bulk_update`, and the server's writers are waiting meanwhile.
    Event.objects.bulk_create(
        changed, update_conflicts=True, unique_fields=["row"], update_fields=["kind", "data"]
    )
    for project, its_events in to_project.items():
        project(incident, its_events)
