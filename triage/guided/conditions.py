"""What a question asks: `walking`, `resp_rate > 30`, `not pulse_present or cap_refill > 2`."""

import operator
import re
from typing import NamedTuple

from triage.guided.findings import finding_named

_COMPARISONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_CLAUSE = re.compile(r"(not )?(\w+)(?: ?([<>]=?) ?(\d+(?:\.\d+)?))?", re.ASCII)


class Clause(NamedTuple):
    finding: str
    negated: bool
    sign: str | None
    limit: str | None

    def holds_for(self, value: float) -> bool:
        if self.sign and self.limit:
            return bool(_COMPARISONS[self.sign](value, float(self.limit)))
        return bool(value) != self.negated

    def __str__(self) -> str:
        words = ["not" if self.negated else None, self.finding, self.sign, self.limit]
        return " ".join(word for word in words if word)


def clauses_of(condition: str) -> list[Clause]:
    return [_clause(text) for text in " ".join(condition.split()).split(" or ")]


def respelt(condition: str) -> str:
    """In the one spelling that tablets read, and that names the answer among the findings."""
    return " or ".join(map(str, clauses_of(condition)))


def _clause(text: str) -> Clause:
    if not (match := _CLAUSE.fullmatch(text)):
        raise ValueError(
            f'cannot read "{text}". Write it like "walking", "not obeys" or "resp_rate > 30"'
            ' (with <, <=, > or >=), and join several with "or".'
        )
    clause = Clause(match[2], bool(match[1]), match[3], match[4])
    name, span = clause.finding, finding_named(clause.finding).range
    if span is None:
        if clause.sign:
            raise ValueError(f"{name} is yes or no, and cannot be compared with a number")
    elif clause.negated or not clause.limit:
        raise ValueError(f'{name} is a number. Compare it, as in "{name} > 10", without "not".')
    elif not span[0] <= float(clause.limit) <= span[1]:
        raise ValueError(f"{name} lies between {span[0]} and {span[1]}, not at {clause.limit}")
    return clause
