"""A tag belongs to the incident in which it first becomes a victim's tag.

So pairing is whatever records that tag, and works from a tablet with no network.
"""

from datetime import datetime
from uuid import UUID

from django.db.models import Exists, OuterRef, QuerySet, Subquery
from django.utils import timezone

from incidents import clock, journal
from incidents.models import Event, Incident
from tag_firmware import ids
from tags.models import Wearable
from tags.wearable import filing, telling
from tags.wearable.use import Use
from tags.wearable.wearer import wearer
from triage.kinds import LINKED
from triage.models import VictimRow


def strays(wearables: QuerySet[Wearable]) -> list[tuple[str, UUID]]:
    """Tags that an open incident has recorded in their present use, and has no answer about."""
    its_own = Wearable.objects.filter(id=OuterRef("tag"), incident=OuterRef("incident"))
    family = VictimRow.objects.filter(
        incident=OuterRef(OuterRef("incident")), family=OuterRef(OuterRef("family"))
    )
    events = Event.objects.filter(incident=OuterRef("incident"), victim__in=family.values("tag"))
    rows = VictimRow.objects.filter(
        ~Exists(its_own),
        Exists(wearer("tag")),
        incident__in=Incident.objects.filter(closed_at=None),
        tag__in=wearables.values("id"),
    )
    latest = [Subquery(events.order_by(f"-{at}").values(at)[:1]) for at in ("at", "received_at")]
    found = list(rows.order_by("id").values_list("tag", "incident", *latest))
    named = wearables.in_bulk({tag for tag, *_ in found})
    return [
        (tag, there)
        for tag, there, at, received_at in found
        if tag in named and _is_claimed(named[tag].use, there, at, received_at)
    ]


def answer(wearable: Wearable, incident_id: UUID) -> None:
    """Pair a stray with the incident that claims it, or tell that incident that it cannot be."""
    incident = journal.lock(incident_id)
    if hindrance(wearable, incident) is None:
        pair(wearable, incident)
    else:
        wearable.use.taken_in.add(incident_id)
        journal.append(incident, [filing.report(wearable.id, "taken", True)], journal.SERVER)
        wearable.save()


def hindrance(wearable: Wearable, incident: Incident) -> str | None:
    if wearable.incident:
        return f"{wearable.id} belongs to {wearable.incident.name} until it is reset."
    if wearable.served.contains(incident):
        return f"{wearable.id} was already used in {incident.name}. Take another tag."
    return None


def pair(wearable: Wearable, incident: Incident, *first: journal.Draft) -> None:
    use, now = wearable.use, timezone.now()
    wearable.incident, use.paired_at, use.reset_at_revision = incident, now, None
    drafts = list(first)
    if wearable.dynamic:
        own_id = ids.dynamic_id(telling.calendar(now), wearable.id)
        drafts.append(journal.Draft(LINKED, {"tag": wearable.id}, own_id))
    said = incident.events.filter(kind=filing.TAG_REPORTED.name, data__tag=wearable.id)
    if said.filter(data__condition="taken").exists():
        drafts.append(filing.report(wearable.id, "taken", False))
    filing.file(wearable, *drafts)
    wearable.save()


def undone(wearables: QuerySet[Wearable]) -> list[Wearable]:
    """Tags whose pairing has been taken back, and on which nobody has chosen a category."""
    paired = wearables.filter(incident__in=Incident.objects.filter(closed_at=None))
    return [w for w in paired.filter(~Exists(wearer("id"))) if not w.use.revision]


def release(wearable: Wearable) -> None:
    _end_reports(wearable)
    use = wearable.use
    wearable.incident, use.paired_at = None, None
    use.reported, use.taken_in, use.filed_readings = set(), set(), {}
    wearable.save()


def begin_use(wearable: Wearable, number: int, at: datetime) -> None:
    """The tag has been reset. To a server restored from an older copy, that is a surprise."""
    use = wearable.use
    filing.file(wearable)
    if wearable.is_in_open_incident:
        _end_reports(wearable)
        if not use.revision and not (use.state and use.state.bound):
            wearable.incident = None  # It was paired by an outdated use, so it has not served here.
    wearable.leave_incident()
    wearable.use = Use(tag_number=wearable.number, number=number, began_at=at)


def is_worn(wearable: Wearable) -> bool:
    return Wearable.objects.filter(Exists(wearer("id")), id=wearable.id).exists()


def _end_reports(wearable: Wearable) -> None:
    if wearable.incident_id:
        ended = [filing.report(wearable.id, said, False) for said in sorted(wearable.use.reported)]
        journal.append(journal.lock(wearable.incident_id), ended, journal.SERVER)


def _is_claimed(use: Use, incident_id: UUID, at: datetime, received_at: datetime) -> bool:
    # What was recorded before the tag's last reset is about whoever wore it then, even if it
    # arrives after. A device's time is trusted only as far as it is corrected.
    is_since = received_at >= use.began_at and at >= use.began_at - clock.MOST_DELAY
    return is_since and incident_id not in use.taken_in
