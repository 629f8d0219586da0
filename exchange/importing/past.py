"""What the journal already says of a victim, as far as an import must respect it."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from uuid import UUID

from exchange.models import Echo
from incidents.models import Incident
from triage.fold import Fact, fold
from triage.heads import Category, heads_of

AUTHOR = "Import"


@dataclass
class Past:
    tags: set[str] = field(default_factory=set)
    facts: list[Fact] = field(default_factory=list)
    """Retracted ones too: what was struck out must not come back."""
    imported: set[str] = field(default_factory=set)
    """The ids of what imports have said."""
    withdrawn: bool = False
    """Before this import."""

    def of_kind(self, kind: str) -> list[Fact]:
        return sorted((f for f in self.facts if f.kind == kind), key=lambda f: (f.at, f.id))

    def standing(self, kind: str) -> list[Fact]:
        retracted = {fact.data["event"] for fact in self.of_kind("retracted")}
        return [fact for fact in self.of_kind(kind) if fact.id not in retracted]

    def last(self, kind: str, name: str) -> Fact | None:
        """What gave a field its present value."""
        return next((fact for fact in reversed(self.standing(kind)) if name in fact.data), None)

    def struck_out(self, kind: str) -> list[Fact]:
        standing = {fact.id for fact in self.standing(kind)}
        return [fact for fact in self.of_kind(kind) if fact.id not in standing]

    def heads(self) -> dict[str, Category]:
        standing = {fact.id: fact.data["category"] for fact in self.standing("triaged")}
        replaces = {fact.id: fact.data.get("replaces", ()) for fact in self.of_kind("triaged")}
        return {id: standing[id] for id in sorted(heads_of(standing, replaces))}


def read(incident: Incident, tags: Collection[str]) -> dict[str, Past]:
    """By tag, for those that have a victim. The tags of one victim share one `Past`."""
    families = incident.victims.filter(tag__in=tags).values("family")
    relatives = list(incident.victims.filter(family__in=families).values_list("tag", flat=True))
    facts: defaultdict[str, list[Fact]] = defaultdict(list)
    imported = set(_echoes(incident.id, relatives))
    events = incident.events.filter(victim__in=relatives)
    for at, id, kind, tag, data, author in events.values_list(*Fact._fields, "author"):
        facts[tag].append(Fact(at, str(id), kind, tag, data))
        if author == AUTHOR:
            imported.add(str(id))
    pasts = [
        Past(
            set(victim.tags),
            [fact for tag in victim.tags for fact in facts[tag]],
            imported,
            victim.withdrawn,
        )
        for victim in fold(fact for of_tag in facts.values() for fact in of_tag)
    ]
    return {tag: past for past in pasts for tag in past.tags}


def _echoes(incident_id: UUID, tags: Collection[str]) -> Iterator[str]:
    echoes = Echo.objects.filter(incident=incident_id, tag__in=tags)
    return map(str, echoes.values_list("event", flat=True))
