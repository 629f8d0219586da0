"""A tag belongs to the incident in which it first becomes a victim's tag.

So pairing is whatever records that tag, and works from a tablet with no network.
"""

from uuid import UUID

from django.db.models import Exists, OuterRef
from django.utils import timezone

from incidents import journal
from incidents.models import Event, Incident
from tag_firmware import ids
from tags.models import Wearable
from tags.wearable import filing, telling
from triage import victims
from triage.kinds import LINKED
from triage.models import VictimRow


def strays() -> list[tuple[str, UUID]]:
    """Tags that an open incident has recorded in their present use, and has no answer about."""
    its_own = Wearable.objects.filter(id=OuterRef("tag"), incident=OuterRef("incident"))
    rows = VictimRow.objects.filter(
        ~Exists(its_own),
        incident__in=Incident.objects.filter(closed_at=None),
        tag__in=Wearable.objects.values("id"),
    )
    found = list(rows.order_by("id").values_list("tag", "incident"))
    wearables = Wearable.objects.in_bulk({tag for tag, _ in found})
    return [(tag, there) for tag, there in found if _is_claimed(wearables[tag], there)]


def answer(wearable: Wearable, incident_id: UUID) -> None:
    """Pair the tag with an incident that claims it, or tell that incident that it cannot be."""
    if wearable.incident_id == incident_id or not _is_claimed(wearable, incident_id):
        return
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


def undone() -> list[str]:
    """Tags whose pairing has been taken back, and on which nobody has chosen a category."""
    withdrawn = VictimRow.objects.filter(
        incident=OuterRef("incident"), tag=OuterRef("id"), category=""
    )
    paired = Wearable.objects.filter(Exists(withdrawn), incident__closed_at=None)
    return [w.id for w in paired if not w.use.revision and not is_worn(w)]


def release(wearable: Wearable) -> None:
    if wearable.incident_id and not wearable.use.revision and not is_worn(wearable):
        ended = [filing.report(wearable.id, said, False) for said in sorted(wearable.use.reported)]
        journal.append(journal.lock(wearable.incident_id), ended, journal.SERVER)
        use = wearable.use
        wearable.incident, use.paired_at = None, None
        use.reported, use.taken_in, use.filed_readings = set(), set(), {}
        wearable.save()


def is_worn(wearable: Wearable) -> bool:
    return wearable.incident_id is not None and _has_victim(wearable.incident_id, wearable.id)


def _has_victim(incident_id: UUID, tag: str) -> bool:
    return tag in victims.triage_by_tag(incident_id, [tag])


def _is_claimed(wearable: Wearable, incident_id: UUID) -> bool:
    if incident_id in wearable.use.taken_in or not _has_victim(incident_id, wearable.id):
        return False
    # What was recorded before the tag's last reset is about whoever wore it then.
    return Event.objects.filter(
        incident=incident_id,
        victim__in=victims.family_of(incident_id, wearable.id),
        received_at__gte=wearable.use.began_at,
    ).exists()
