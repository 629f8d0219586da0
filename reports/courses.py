"""Each victim's way through an incident, and the figures that come of it."""

import math
import re
import statistics
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cached_property
from typing import NamedTuple

from django.db.models import QuerySet

from incidents.models import Event, Incident
from transport import elsewhere
from triage import victims
from triage.fold import Fact
from triage.heads import Category, heads_of, shown
from triage.victim import Victim

_UUID = re.compile(r"[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}")


@dataclass
class Course:
    victim: Victim
    events: list[Fact]
    """In time order, with those that were retracted."""
    retracted: set[str]
    stations: Mapping[str, str]
    """The names of the incident's vehicles and hospitals, by id."""

    @property
    def name(self) -> str:
        return " ".join(filter(None, [self.victim.name, self.victim.surname]))

    def standing(self, kind: str) -> list[Fact]:
        return [e for e in self.events if e.kind == kind and e.id not in self.retracted]

    @cached_property
    def first_triage(self) -> Fact | None:
        return next(iter(self.standing("triaged")), None)

    def reached(self, *stages: str) -> datetime | None:
        return next((e.at for e in self.standing("moved") if e.data.get("stage") in stages), None)

    @cached_property
    def left_at(self) -> datetime | None:
        """Arriving counts too, since a departure may go unrecorded."""
        return self.reached("transport", "hospital")

    @property
    def vehicle(self) -> str:
        """The present one, or after a handover the last that they were loaded into."""
        loadings = [e.data for e in self.standing("moved") if e.data.get("stage") == "transport"]
        return self._station(
            self.victim.vehicle_id or (loadings[-1].get("vehicle_id") if loadings else None)
        )

    @property
    def hospital(self) -> str:
        return self._station(self.victim.hospital_id)

    def _station(self, id: str | None) -> str:
        """Another system may have written a name of its own in place of an id."""
        return self.stations.get(id, "" if _UUID.fullmatch(id) else id) if id else ""

    def categories(self) -> Iterator[tuple[datetime, Category]]:
        """What the victim was shown as, and from when."""
        yield self.victim.found_at, "white"
        replaces = {e.id: e.data.get("replaces", ()) for e in self.events if e.kind == "triaged"}
        so_far: dict[str, Category] = {}
        for event in self.standing("triaged"):
            so_far[event.id] = event.data["category"]
            yield event.at, shown([so_far[head] for head in heads_of(so_far, replaces)])


class Spread(NamedTuple):
    median: timedelta
    ninetieth: timedelta


def spread(spans: Sequence[timedelta]) -> Spread:
    """The 90th percentile is by nearest rank, so it is a time that somebody really waited."""
    median = timedelta(seconds=statistics.median(span.total_seconds() for span in spans))
    return Spread(median, sorted(spans)[math.ceil(len(spans) * 9 / 10) - 1])


def of_incident(incident: Incident) -> list[Course]:
    listed = [Victim.model_validate(state) for state in victims.listed(incident.id)]
    events = incident.events.filter(kind__in=["triaged", "moved", "retracted"])
    return _courses(incident, listed, events)


def of_victim(incident: Incident, victim: Victim) -> Course:
    family = victims.family_of(incident.id, victim.id)
    return _courses(incident, [victim], incident.events.filter(victim__in=family))[0]


def _courses(incident: Incident, listed: Sequence[Victim], events: QuerySet[Event]) -> list[Course]:
    rows = events.values_list("at", "id", "kind", "victim", "data")
    facts = sorted(Fact(at, str(id), kind, tag, data) for at, id, kind, tag, data in rows)
    retracted = {fact.data["event"] for fact in facts if fact.kind == "retracted"}
    owner = {tag: victim.id for victim in listed for tag in victim.tags}
    own: defaultdict[str | None, list[Fact]] = defaultdict(list)
    for fact in facts:
        own[owner.get(fact.victim)].append(fact)
    stations = elsewhere.names(incident.id)
    return [Course(victim, own[victim.id], retracted, stations) for victim in listed]
