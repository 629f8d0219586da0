"""The events that add a row to what is known of its victim, and overrule nobody unseen."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import Any
from uuid import UUID

from exchange import legible
from exchange.importing import keys
from exchange.importing.past import AUTHOR, Past
from exchange.importing.registers import Register
from exchange.importing.rows import Care, Row
from incidents.journal import Draft
from incidents.kinds import Kind
from incidents.shapes import Origin
from triage import kinds
from triage.fold import Fact, fold
from triage.heads import Verdict, replaced_unseen, shown
from triage.shapes import Description
from triage.victim import Vitals

_ORIGIN = Origin(author=AUTHOR)
_TICK = timedelta(milliseconds=1)
_SECOND = timedelta(seconds=1)  # Files give times no finer than this.

# Fields that only mean something together stand or fall together.
Groups = Iterable[tuple[str, ...]]
_DESCRIBED = [(name,) for name in Description.model_fields]
_MEASURED = [(name,) for name in Vitals.model_fields]
_MOVED = [("stage",), ("zone",), ("lat", "lon"), ("vehicle_id",), ("hospital_id",)]
# They vouch for the row's name, and must not pass to another.
_ABOUT_THE_NAME = ("identity_source", "identity_confirmed")
# The latest event with any of these decides whether the name is confirmed.
_CONFIRMING = {"name", "surname", "identity_confirmed"}


@dataclass
class Plan:
    """It keeps `past` up to date, so that the next row of the same victim builds on it."""

    tag: str
    row: Row
    past: Past
    now: datetime
    drafts: list[Draft] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    echoes: list[UUID] = field(default_factory=list)

    def make(self, registers: Mapping[str, Register], known: dict[str, Past]) -> None:
        """`registers` go by the row's field, and `known` pasts by tag."""
        row, said = self.row, self.row.said()
        for key, register in registers.items():
            if name := getattr(row, key):
                said[f"{key}_id"] = self._station(f"{key}_id", name, register)
        if not self.past.facts:
            times = [row.found_at, row.at, row.triaged_at, row.measured_at]
            self._add(kinds.REGISTERED, {}, min(filter(None, times), default=None))
        elif row.tag is None:
            self.remarks.append(
                f"It has no tag, and is taken for {self.tag} of an earlier list."
                " If this list is of other people, name its source."
            )
        self._link(known)
        for category in (row.category, *row.rivals):
            if category and category != "white":
                self._triage(category)
        self._fields(kinds.DESCRIBED, _DESCRIBED, said, row.at)
        self._fields(kinds.MEASURED, _MEASURED, said, row.measured_at or row.at)
        self._fields(kinds.MOVED, _MOVED, said, row.at)
        self._entries(kinds.INJURED, [injury.stored() for injury in row.injuries])
        self._entries(kinds.NOTED, [{"text": text} for text in row.notes])
        self._treatments()
        if self.past.withdrawn:
            self.past.withdrawn = all(victim.withdrawn for victim in fold(self.past.facts))
            outcome = "stays withdrawn" if self.past.withdrawn else "is counted again"
            self.remarks.append(f"{self.tag} was taken back as entered in error, and {outcome}.")

    def _station(self, key: str, name: str, register: Register) -> str:
        """Another agency's vehicle or hospital has no id here, and goes by its name."""
        last = self.past.last(kinds.MOVED.name, key)
        ids = register.ids(name, last.data[key] if last else None)
        if len(ids) > 1:
            self.remarks.append(f"Several are called {name}, so none of them is chosen.")
        return ids[0] if len(ids) == 1 else name

    def _link(self, known: dict[str, Past]) -> None:
        for other in self.row.other_tags:
            parted = any(fact.data["tag"] == other for fact in self.past.of_kind("linked"))
            if other in self.past.tags or parted:
                continue
            if other in known:
                self.remarks.append(f"{other} is another victim's tag here, and is not linked.")
            else:
                self._add(kinds.LINKED, {"tag": other}, self.row.at)
                self.past.tags.add(other)
                known[other] = self.past

    def _triage(self, new: Verdict) -> None:
        id = keys.event_id(self.tag, new, self.row.triaged_at)
        heads = self.past.heads()
        if str(id) in self.past.imported or self._is_struck_out(new):
            # With no time of triage, a repeat cannot be told from a victim who is worse again.
            if new not in heads.values() and not self.past.withdrawn:
                self.remarks.append(
                    f"{self.tag} stays {shown(heads.values())}, though this row says {new}:"
                    " that was said before, and has been corrected since."
                )
            return
        if (replaces := replaced_unseen(heads, new)) is None:
            self.echoes.append(id)
            self.past.imported.add(str(id))
            return
        at = self.row.triaged_at or self.row.at
        self._add(kinds.TRIAGED, {"category": new, "replaces": replaces}, at, id)
        old = shown(heads.values())
        if len(set(standing := self.past.heads().values())) > 1:
            self.remarks.append(
                f"Conflict: {self.tag} is {old}, and this row says {new}."
                f" It shows as {shown(standing)} until someone triages again."
            )
        elif heads:
            self.remarks.append(f"{self.tag} is raised from {old} to {new}.")

    def _is_struck_out(self, category: Verdict) -> bool:
        """As in an export from before that triage was taken back."""
        at = self.row.triaged_at
        return at is not None and any(
            fact.data["category"] == category and abs(fact.at - at) < _SECOND
            for fact in self.past.struck_out(kinds.TRIAGED.name)
        )

    def _fields(
        self, kind: Kind, groups: Groups, said: Mapping[str, Any], at: datetime | None
    ) -> None:
        taken: dict[str, Any] = {}
        kept: list[str] = []
        replaced: list[str] = []
        when = min(at or self.now, self.now)
        if at is None and kind is kinds.DESCRIBED:
            # As early as can be, or it would outrank a name that waits on an offline tablet.
            when = min(when, min(fact.at for fact in self.past.facts) + _TICK)
        for group in groups:
            if group[0] not in said:
                continue
            values = {name: said[name] for name in group}
            last = self.past.last(kind.name, group[0])
            if last and _holds(last, values):
                continue
            is_misplaced = group[0] in _ABOUT_THE_NAME and {"name", "surname"} & {*kept}
            if self._may_set(kind, values, last, at) and not is_misplaced:
                taken |= values
                when = max(when, last.at + _TICK) if last else when
                replaced += group if last and last.id not in self.past.imported else ()
            else:
                kept += group
        if at is None and taken.keys() & _CONFIRMING:
            lasts = (self.past.last(kind.name, name) for name in _CONFIRMING)
            when = max([when, *(last.at + _TICK for last in lasts if last)])
        if (
            taken
            and str(id := keys.event_id(self.tag, kind.name, taken, at)) not in self.past.imported
        ):
            self._add(kind, taken, when, id)
            # A row has one time for all its cells, so this one may well be the older.
            if replaced:
                self.remarks.append(
                    f"For {self.tag}, this row replaces what was recorded here: {_names(replaced)}."
                )
        if kept:
            self.remarks.append(
                f"{self.tag} keeps what was recorded here, since the file is not known to be"
                f" newer: {_names(kept)}."
            )

    def _may_set(
        self, kind: Kind, values: Mapping[str, Any], last: Fact | None, at: datetime | None
    ) -> bool:
        once_held = [fact for fact in self.past.of_kind(kind.name) if _holds(fact, values)]
        is_a_lists = last is not None and last.id in self.past.imported
        # A pulse or a place can come again. A name that was corrected here is simply stale.
        if kind is kinds.DESCRIBED and once_held and not is_a_lists:
            return False
        if at and at <= self.now:  # A time in the future proves nothing.
            if all(at >= fact.at + _SECOND for fact in [*once_held, *filter(None, [last])]):
                return True
            # As in our own export with a cell changed: its author saw the present value.
            return not once_held and (last is None or at > last.at - _SECOND)
        return not once_held and (last is None or is_a_lists)

    def _entries(self, kind: Kind, entries: Iterable[dict[str, Any]]) -> None:
        had = Counter(frozenset(fact.data.items()) for fact in self.past.of_kind(kind.name))
        said = Counter[frozenset[tuple[str, Any]]]()
        for place, entry in enumerate(entries):
            said[key := frozenset(entry.items())] += 1
            if said[key] > had[key]:
                # Entries go by time, so each is a little later than the one before.
                at = min(self.row.at or self.now, self.now) + place * timedelta(microseconds=1)
                self._add(kind, entry, at, keys.event_id(self.tag, kind.name, entry, said[key]))

    def _treatments(self) -> None:
        unmatched = self.past.of_kind("treated")
        for place, care in enumerate(self.row.treatments):
            if same := next((fact for fact in unmatched if _is_same(care, fact)), None):
                unmatched.remove(same)
                continue
            data = care.model_dump(exclude={"at"}, exclude_none=True)
            id = keys.event_id(self.tag, data, care.at, place)
            if str(id) not in self.past.imported:
                at = min(care.at or self.row.at or self.now, self.now)
                self._add(kinds.TREATED, data, at + place * timedelta(microseconds=1), id)

    def _add(
        self, kind: Kind, data: dict[str, Any], at: datetime | None, id: UUID | None = None
    ) -> None:
        id = id or keys.event_id(self.tag, kind.name, data)
        # A time in the future would outlast every correction.
        at = at if at and at < self.now + _SECOND else self.now
        self.drafts.append(Draft(kind, data, self.tag, id, at, origin=_ORIGIN))
        self.past.facts.append(Fact(at, str(id), kind.name, self.tag, data))
        self.past.imported.add(str(id))


def _names(fields: Iterable[str]) -> str:
    return ", ".join(name.removesuffix("_id") for name in fields)


def _holds(fact: Fact, values: Mapping[str, Any]) -> bool:
    return all(fact.data.get(name) == value for name, value in values.items())


def _is_same(care: Care, fact: Fact) -> bool:
    done = fact.at - timedelta(minutes=fact.data.get("minutes_ago", 0))
    # An export tidies a detail's spaces, or leaves it out. No dose must be counted twice for that.
    return (
        _holds(fact, care.model_dump(exclude={"at", "detail"}))
        and legible.one_line(care.detail) in ("", legible.one_line(fact.data.get("detail")))
        and abs((care.at or done) - done) < _SECOND
    )
