"""Keeps the victims' rows equal to the fold of the journal."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from typing import Any

from pydantic import TypeAdapter

from incidents import bulk
from incidents.models import Event, Incident
from triage.fold import Fact, families, fold_family, tags_of
from triage.gist import EMPTY, Gist
from triage.models import VictimRow

_load_gist = TypeAdapter(Gist).validate_python


def refold(incident: Incident, events: Sequence[Event]) -> None:
    """Fold anew every family that the events touch, and nothing else.

    An event that was folded before has been changed since, so its family's gist is void.
    """
    facts = [Fact(e.at, str(e.id), e.kind, e.victim, e.data) for e in events]
    tags = {tag for fact in facts for tag in tags_of(fact)}
    touched = {family for (family,) in bulk.select(VictimRow, ["family"], incident.id, tag=tags)}
    rows = bulk.select(VictimRow, ["tag", "family", "gist", "seq"], incident.id, family=touched)
    family_of: dict[str, str] = {}
    stored: dict[str, tuple[Gist | None, int]] = {}
    for tag, family, gist, seq in rows:
        family_of[tag] = family
        if tag == family:
            stored[family] = (gist and _load_gist(gist), seq)

    news: defaultdict[str, list[Fact]] = defaultdict(list)
    void: set[str] = set()
    for event, fact in zip(events, facts, strict=True):
        family = family_of.get(fact.victim, fact.victim)
        news[family].append(fact)
        gist, folded_to = stored.get(family, (EMPTY, 0))
        if gist is None or event.seq <= folded_to or not gist.admits(fact):
            void.update(family_of.get(tag, tag) for tag in tags_of(fact))

    gists = _read_histories(incident, void.union(t for t in family_of if family_of[t] in void))
    for family, its_news in news.items():
        if family not in void and (gist := stored.get(family, (EMPTY, 0))[0]):
            gists.append(gist.extended(its_news))
    bulk.insert(
        VictimRow,
        [row for gist in gists for row in _rows(incident, gist)],
        unique=["incident_id", "tag"],
        update=["family", "victim", "category", "stage", "hospital_id", "state", "gist", "seq"],
    )


def _read_histories(incident: Incident, tags: Collection[str]) -> list[Gist]:
    if not tags:
        return []
    events = incident.events.filter(victim__in=tags)
    facts = [
        Fact(at, str(id), kind, victim, data)
        for at, id, kind, victim, data in events.values_list("at", "id", "kind", "victim", "data")
    ]
    return [EMPTY.extended(family) for family in families(facts)]


def _rows(incident: Incident, gist: Gist) -> Iterator[dict[str, Any]]:
    victims = list(fold_family(gist.facts))
    victim_of = {tag: victim for victim in victims for tag in victim.tags}
    tags = {tag for fact in gist.facts for tag in tags_of(fact)}
    family = min(tags)
    for tag in tags:
        # A tag that only a retracted link ever named has no victim, but stays in its family.
        victim = victim_of.get(tag)
        own = victim if victim and victim.id == tag else None
        yield {
            "incident_id": incident.id,
            "tag": tag,
            "family": family,
            "victim": victim.id if victim else "",
            "category": own.category if own and not own.withdrawn else "",
            "stage": (own and own.stage) or "",
            "hospital_id": (own and own.hospital_id) or "",
            "state": own,
            "gist": gist.condensed(victims) if tag == family else None,
            "seq": incident.seq,
        }
