"""Reading victims from their rows. They come as stored: in the shape of `Victim`, as JSON."""

from collections.abc import Collection
from typing import Any, NamedTuple
from uuid import UUID

from django.db.models import Count, QuerySet, TextField
from django.db.models.functions import Cast

from triage.heads import CATEGORIES, Category
from triage.models import VictimRow

State = dict[str, Any]


def listed(incident_id: UUID) -> list[State]:
    rows = VictimRow.objects.filter(incident=incident_id).exclude(category="")
    return _states(rows.order_by("tag"))


def listed_as_json(incident_id: UUID) -> bytes:
    """The same, never parsed on the way."""
    rows = VictimRow.objects.filter(incident=incident_id).exclude(category="").order_by("tag")
    return f"[{','.join(rows.values_list(Cast('state', TextField()), flat=True))}]".encode()


def by_tag(incident_id: UUID, tag: str) -> State | None:
    rows = VictimRow.objects.filter(incident=incident_id)
    its_id = rows.filter(tag=tag).values("victim")
    return rows.filter(tag__in=its_id).values_list("state", flat=True).first()


class Triage(NamedTuple):
    category: Category
    conflict: bool
    heads: list[str]


def triage_by_tag(incident_id: UUID, tags: Collection[str]) -> dict[str, Triage]:
    """For those of the tags that are on a victim who counts."""
    rows = VictimRow.objects.filter(incident=incident_id)
    victim_of = dict(rows.filter(tag__in=tags).values_list("tag", "victim"))
    counted = rows.filter(tag__in=set(victim_of.values())).exclude(category="")
    found = {
        id: Triage(state["category"], state["conflict"], state["heads"])
        for id, state in counted.values_list("tag", "state")
        if state
    }
    return {tag: found[id] for tag, id in victim_of.items() if id in found}


def touched_by(incident_id: UUID, tags: Collection[str]) -> list[State]:
    """The victims that events on `tags` may have changed. Parting two changes both."""
    rows = VictimRow.objects.filter(incident=incident_id)
    families = rows.filter(tag__in=tags).values("family")
    return _states(rows.filter(family__in=families))


def family_of(incident_id: UUID, tag: str) -> set[str]:
    """The tag, and all that were ever linked to it."""
    rows = VictimRow.objects.filter(incident=incident_id)
    relatives = rows.filter(family__in=rows.filter(tag=tag).values("family"))
    return {tag, *relatives.values_list("tag", flat=True)}


def counts(incident_id: UUID) -> dict[Category, int]:
    rows = VictimRow.objects.filter(incident=incident_id)
    found = dict(rows.values_list("category").annotate(Count("id")))
    return {category: found.get(category, 0) for category in CATEGORIES}


def _states(rows: QuerySet[VictimRow]) -> list[State]:
    return [state for state in rows.values_list("state", flat=True) if state]
