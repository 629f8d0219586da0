"""Keeps the victims' rows equal to the fold of the journal."""

from collections.abc import Iterator, Sequence

from incidents.models import Event, Incident
from triage.fold import Fact, families, fold, tags_of
from triage.models import VictimRow


def refold(incident: Incident, new_events: Sequence[Event]) -> None:
    """Fold anew every family that the events touch, and nothing else."""
    touched = {
        tag for e in new_events for tag in tags_of(Fact(e.at, str(e.id), e.kind, e.victim, e.data))
    }
    their_families = incident.victims.filter(tag__in=touched).values("family")
    relatives = incident.victims.filter(family__in=their_families).values_list("tag", flat=True)
    events = incident.events.filter(victim__in=touched.union(relatives))
    facts = [
        Fact(at, str(id), kind, victim, data)
        for at, id, kind, victim, data in events.values_list("at", "id", "kind", "victim", "data")
    ]
    VictimRow.objects.bulk_create(
        [row for family in families(facts) for row in _rows(incident, family)],
        update_conflicts=True,
        unique_fields=["incident", "tag"],
        update_fields=["family", "victim", "category", "stage", "hospital_id", "state"],
    )


def _rows(incident: Incident, family: Sequence[Fact]) -> Iterator[VictimRow]:
    tags = {tag for fact in family for tag in tags_of(fact)}
    victim_of = {tag: victim for victim in fold(family) for tag in victim.tags}
    family_name = min(tags)
    for tag in tags:
        row = VictimRow(incident=incident, tag=tag, family=family_name)
        # A tag that only a retracted link ever named has no victim, but stays in its family.
        if victim := victim_of.get(tag):
            row.victim = victim.id
            if victim.id == tag:
                row.category = "" if victim.withdrawn else victim.category
                row.stage, row.hospital_id = victim.stage or "", victim.hospital_id or ""
                row.state = victim.model_dump(mode="json")
        yield row
