"""The kinds of event. Packages register their own, so the journal knows nothing of victims."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from accounts.roles import Roles
from incidents.models import Event, Incident
from webapi.shapes import Shape

# Brings a package's rows up to date with new events, in the transaction that stores them.
Projection = Callable[[Incident, Sequence[Event]], None]

# The fields that outlast anonymising, each with what becomes of its value. All others go.
Survivors = Mapping[str, Callable[[Any], Any]]

# What an event becomes of which nothing survives. It keeps its place, so the journal has no gaps.
ERASED = "erased"


class EventData(Shape):
    def stored(self) -> dict[str, Any]:
        """Only what the sender said: a field left out is not a field set to null."""
        return self.model_dump(mode="json", exclude_unset=True)


@dataclass(frozen=True)
class Kind:
    name: str
    shape: type[EventData]
    senders: Roles = frozenset()
    """Who may post it. With nobody, only the server's own actions write it."""
    subject: Callable[[str], str] | None = None
    """Checks the event's `victim` and gives its stored form. None: the kind has no victim."""
    project: Projection | None = None
    survives: Survivors | None = field(kw_only=True)
    """What anonymising leaves of its data: never free text. None: not even its kind."""
    purge: Callable[[Incident], object] | None = None
    """On anonymising, deletes what its events keep outside the journal."""
    travels: bool = True
    """Whether an uplink carries it. Not if it tells of what only one server has."""


KINDS: dict[str, Kind] = {}


def register(kind: Kind) -> Kind:
    assert kind.name not in KINDS, f"the event kind {kind.name} is registered twice"
    assert set(kind.survives or ()) <= set(kind.shape.model_fields), f"{kind.name} lacks a survivor"
    KINDS[kind.name] = kind
    return kind


def unchanged(*fields: str) -> dict[str, Callable[[Any], Any]]:
    """Survivors that stay as they are."""
    return dict.fromkeys(fields, lambda value: value)


def anonymous(kind: Kind | None, data: Mapping[str, Any]) -> tuple[str, dict[str, Any]]:
    """The kind and data that anonymising leaves. Of a kind that nobody knows it leaves nothing."""
    if kind is None or kind.survives is None:
        return ERASED, {}
    return kind.name, {
        name: None if value is None else kind.survives[name](value)
        for name, value in data.items()
        if name in kind.survives
    }
