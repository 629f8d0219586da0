"""From findings to a proposal, or to the next finding needed.

frontend/src/domain/protocol.ts is the same interpreter.
"""

from collections.abc import Mapping
from typing import NamedTuple, get_args

from triage.guided.conditions import clauses_of
from triage.guided.protocol import Protocol, Question, Score, ScorePart
from triage.heads import Verdict

VERDICTS: dict[str, Verdict] = {verdict: verdict for verdict in get_args(Verdict)}

Findings = Mapping[str, bool | float]


class Ask(NamedTuple):
    finding: str


def assess(protocol: Protocol, findings: Findings) -> Verdict | Ask:
    if "resp_rate" in findings:
        # Where the two disagree, the airway gets a look.
        breathing = findings["resp_rate"] > 0 and findings.get("breathing", True)
        findings = {**findings, "breathing": breathing}
    at = protocol.first
    while at not in VERDICTS:
        step = protocol.steps[at]
        way = _answer(step, findings) if isinstance(step, Question) else _add(step, findings)
        if isinstance(way, Ask):
            return way
        at = way
    return VERDICTS[at]


def _answer(question: Question, findings: Findings) -> str | Ask:
    clauses = clauses_of(question.ask)
    known = [c.holds_for(findings[c.finding]) for c in clauses if c.finding in findings]
    if any(known):
        return question.yes
    if len(known) < len(clauses) and question.ask in findings:
        return question.yes if findings[question.ask] else question.no
    return question.no if known else Ask(clauses[0].finding)


def _add(score: Score, findings: Findings) -> str | Ask:
    total = 0
    for part in score.parts:
        if (points := _points(part, findings)) is None:
            return Ask(part.finding)
        total += points
    return next(rung.then for rung in score.totals if total >= rung.at_least)


def _points(part: ScorePart, findings: Findings) -> int | None:
    value = findings.get(part.finding)
    for answer, band in part.answers().items():
        if findings.get(answer) if value is None else value >= band.at_least:
            return band.points
    return None
