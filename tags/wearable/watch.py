"""What nobody reports: that a tag has become a victim's, and that one has fallen silent."""

from datetime import datetime, timedelta
from functools import partial, wraps
from uuid import UUID

from django.db.models import Q, QuerySet
from django.utils import timezone

from incidents import journal, timers, writer
from incidents.models import Event
from tags.models import SILENCE, Gateway, Wearable
from tags.wearable import filing, hearing, pairing

GATEWAY_SILENCE = timedelta(seconds=30)


def every_second_with_tags(timer: timers.Timer) -> timers.Timer:
    @wraps(timer)
    def if_there_are_any() -> None:
        if Wearable.objects.exists():
            timer()

    return timers.every_second(if_there_are_any)


@every_second_with_tags
def pair_tags() -> None:
    def release() -> None:
        for wearable in pairing.undone(Wearable.objects.locked()):
            pairing.release(wearable)

    def answer(tags: list[str]) -> None:
        chosen = Wearable.objects.locked().filter(id__in=tags)
        wearables = chosen.in_bulk()
        for tag, incident_id in pairing.strays(chosen):
            pairing.answer(wearables[tag], incident_id)

    if pairing.undone(Wearable.objects.all()):
        writer.write(release)
    strays = [tag for tag, _ in pairing.strays(Wearable.objects.all())]
    # A few at a time, or a box of tags would keep every responder's write waiting.
    for start in range(0, len(strays), 20):
        writer.write(partial(answer, strays[start : start + 20]))


@every_second_with_tags
def notice_silence() -> None:
    now = timezone.now()

    def job() -> None:
        for wearable in _newly_silent(Wearable.objects.locked(), now):
            filing.file(wearable, silent=True)
            wearable.save()

    # With no gateway every tag is silent, and one alarm says that better than hundreds.
    listened = Gateway.objects.filter(
        heard_at__gt=now - hearing.LONGEST_GAP, listening_since__lte=now - SILENCE
    )
    if listened.exists() and _newly_silent(Wearable.objects.all(), now):
        writer.write(job)


@every_second_with_tags
def notice_missing_gateway() -> None:
    recent = Gateway.objects.filter(heard_at__gt=timezone.now() - GATEWAY_SILENCE)
    missing = not recent.exclude(listening_since=None).exists()

    def job(incident_id: UUID) -> None:
        incident = journal.lock(incident_id)
        if _said_missing(incident_id) != missing:
            journal.append(incident, [filing.report(None, "no_gateway", missing)], journal.SERVER)

    in_use = Wearable.objects.filter(incident__isnull=False, incident__closed_at=None)
    for incident_id in in_use.values_list("incident", flat=True).distinct():
        if _said_missing(incident_id) != missing:
            writer.write(partial(job, incident_id))


def _newly_silent(wearables: QuerySet[Wearable], now: datetime) -> list[Wearable]:
    unheard = wearables.filter(
        Q(heard_at=None) | Q(heard_at__lte=now - SILENCE),
        incident__isnull=False,
        incident__closed_at=None,
    )
    return [
        wearable
        for wearable in unheard
        if "silent" not in wearable.use.reported
        and (wearable.use.paired_at or now) <= now - SILENCE
    ]


def _said_missing(incident_id: UUID) -> bool:
    said = Event.objects.filter(
        incident=incident_id, victim="", kind=filing.TAG_REPORTED.name, data__condition="no_gateway"
    )
    return any(data["present"] for _, data in sorted(said.values_list("seq", "data"))[-1:])
