"""The kinds of event. Packages register their own, so the journal knows nothing of victims."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from accounts.roles import Roles
from incidents.models import Event, Incident
from webapi.shapes import Shape

# Brings a package's rows up to date with new events, in the transaction that stores them.
Projection = Callable[[Incident, Sequence[Event]], None]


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


KINDS: dict[str, Kind] = {}


def register(kind: Kind) -> Kind:
    assert kind.name not in KINDS, f"the event kind {kind.name} is registered twice"
    KINDS[kind.name] = kind
    return kind
