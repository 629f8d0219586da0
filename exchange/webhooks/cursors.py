"""What a webhook is still owed. A journal goes out in spans of events, one after the other."""

from typing import NamedTuple

from django.db.models import Exists, F, OuterRef, Q, QuerySet, Subquery
from django.utils import timezone

from exchange.models import Cursor, Subscription
from incidents.models import Incident

EVENTS_PER_SPAN = 100


class Span(NamedTuple):
    incident: Incident
    cursor: Cursor
    up_to: int


def followed(webhook: Subscription) -> QuerySet[Incident]:
    # Also for a single incident, which may have been marked as an exercise since.
    incidents = Incident.objects.filter(exercise=webhook.exercise)
    if webhook.incident_id:
        return incidents.filter(id=webhook.incident_id)
    return incidents.filter(Q(closed_at=None) | Q(closed_at__gte=webhook.added_at))


def owed(webhook: Subscription) -> QuerySet[Incident]:
    """The longest untried first, so that neither a busy nor a refused one starves the others."""
    cursors = Cursor.objects.filter(subscription=webhook, incident=OuterRef("id"))
    level = cursors.filter(epoch=OuterRef("epoch"), seq=OuterRef("seq"), up_to=None)
    return (
        followed(webhook)
        .filter(~Exists(level))
        .alias(tried_at=Subquery(cursors.values("tried_at")))
        .order_by(F("tried_at").asc(nulls_first=True), "opened_at")
    )


def behind(webhook: Subscription) -> int:
    """In events."""
    cursors = {cursor.incident_id: cursor for cursor in webhook.cursor_set.all()}
    return sum(
        incident.seq - _start(cursors.get(incident.id), incident) for incident in owed(webhook)
    )


def next_span(webhook: Subscription) -> Span | None:
    """Its end is stored before anything is sent, so that a retry is the same message."""
    if (incident := owed(webhook).first()) is None:
        return None
    cursor, _ = webhook.cursor_set.get_or_create(
        incident=incident, defaults={"epoch": incident.epoch}
    )
    if cursor.up_to is None or not _holds(cursor, incident):
        cursor.seq, cursor.epoch, cursor.part = _start(cursor, incident), incident.epoch, ""
        cursor.refused = None
        cursor.up_to = min(incident.seq, cursor.seq + EVENTS_PER_SPAN)
    cursor.tried_at = timezone.now()
    cursor.save()
    return Span(incident, cursor, cursor.up_to)


def pass_part(span: Span, part: str) -> None:
    Cursor.objects.filter(id=span.cursor.id).update(part=part, refused=None)


def pass_span(span: Span) -> None:
    Cursor.objects.filter(id=span.cursor.id).update(
        seq=span.up_to, up_to=None, part="", refused=None
    )


def refuse(span: Span, part: str) -> None:
    Cursor.objects.filter(id=span.cursor.id).update(refused=part)


def refused(webhook: Subscription) -> QuerySet[Cursor]:
    return webhook.cursor_set.filter(refused__isnull=False, incident__in=followed(webhook))


def skip_refused(webhook: Subscription) -> None:
    for cursor in list(refused(webhook)):
        span = Span(cursor.incident, cursor, cursor.up_to or cursor.seq)
        if cursor.refused:
            pass_part(span, cursor.refused)
        else:
            pass_span(span)


def _holds(cursor: Cursor, incident: Incident) -> bool:
    return cursor.epoch == incident.epoch and (cursor.up_to or cursor.seq) <= incident.seq


def _start(cursor: Cursor | None, incident: Incident) -> int:
    if cursor is None:
        return 0
    # Anonymising keeps the numbers, and sending all again would wipe a hospital's own records.
    if _holds(cursor, incident) or incident.anonymised_at:
        return min(cursor.seq, incident.seq)
    return 0
