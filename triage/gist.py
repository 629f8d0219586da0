"""The few events of a family that still matter, so that a write need not read its whole history.

The fold of a gist and further events equals the fold of the history and those events. Where that
might not hold, `admits` says so, and the history is read.
"""

from collections.abc import Sequence
from typing import NamedTuple

from triage.fold import Fact, in_order
from triage.victim import Victim

# Of these kinds the fold takes only the latest value of each field.
OVERWRITING = {"registered", "described", "measured", "moved"}
# Stands in for an event of which the fold takes only that it happened, and when.
SPENT = "spent"


class Gist(NamedTuple):
    facts: list[Fact]
    awaited: list[str]
    """Ids that a triage replaces and that are not among the facts. One may yet arrive."""

    def admits(self, event: Fact) -> bool:
        """A link or a retraction can bring back to light what the gist has left out."""
        return event.kind not in ("linked", "retracted") and event.id not in self.awaited

    def extended(self, events: Sequence[Fact]) -> "Gist":
        facts = in_order([*self.facts, *events])
        named = {id for e in events if e.kind == "triaged" for id in e.data.get("replaces", ())}
        return Gist(facts, sorted(named.union(self.awaited).difference([e.id for e in facts])))

    def condensed(self, victims: Sequence[Victim]) -> "Gist":
        """`victims` are the fold of this gist."""
        if len(self.facts) == 1:
            return self
        first = {event.victim: event.id for event in reversed(self.facts)}
        retracted = {event.data["event"] for event in self.facts if event.kind == "retracted"}
        whole = retracted.union(*(victim.heads for victim in victims))
        # Among several tags, a chain of `replaces` may lead from one victim through another.
        spent = ("noted", "triaged") if len(first) == 1 else ("noted",)
        facts = [
            e._replace(kind=SPENT, data={}) if e.kind in spent and e.id not in whole else e
            for e in self.facts
        ]
        latest = {
            (event.victim, event.kind, field): event.id
            for event in facts
            if event.id not in retracted
            for field in ("", *event.data)
        }
        needed = {*retracted, *first.values(), *latest.values()}
        overwritten = OVERWRITING | {SPENT}
        return Gist([e for e in facts if e.kind not in overwritten or e.id in needed], self.awaited)


EMPTY = Gist([], [])
