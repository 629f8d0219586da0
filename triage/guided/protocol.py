"""A protocol as its file states it. Tablets get the same, with every text filled in."""

import re
from collections.abc import Iterator, Sequence
from typing import Annotated, Any, Self

from pydantic import AfterValidator, Field, field_validator, model_validator

from triage.guided.conditions import clauses_of, respelt
from triage.guided.findings import FINDINGS, Wording, finding_named
from triage.heads import Verdict
from webapi.shapes import Name, Shape, within


def _plain(name: str) -> str:
    if not re.fullmatch(r"[a-z][a-z0-9_-]{0,39}", name):
        raise ValueError("must be a letter, then up to 39 of a-z, 0-9, - and _, all in lower case")
    return name


def _storable(condition: str) -> str:
    # An answer is stored under its condition, and the name of a finding can be no longer.
    if len(condition := respelt(condition)) > 80:
        raise ValueError("is longer than 80 characters. Make two questions of it.")
    return condition


PlainName = Annotated[str, AfterValidator(_plain)]
Whole = Annotated[int, Field(strict=True), within(0, 1000)]
Version = Annotated[int, Field(strict=True), within(1, 2_000_000_000)]


def _with_usual_text(step: Any, finding_key: str) -> Any:
    if not isinstance(step, dict) or "text" in step:
        return step
    finding = FINDINGS.get(str(step.get(finding_key)).strip())
    return step | {"text": finding.text} if finding else step


class Question(Shape):
    ask: Annotated[Name, AfterValidator(_storable)]
    """A condition. Where it names several findings, any one of them will do."""
    yes: Name
    """The next step, or a category."""
    no: Name
    text: Wording
    """A file may leave it out where `ask` is only the name of a finding."""
    before: Wording | None = None
    """What to do before answering."""

    @model_validator(mode="before")
    @classmethod
    def usual_text(cls, given: Any) -> Any:
        return _with_usual_text(given, "ask")

    @model_validator(mode="after")
    def words_name_the_thresholds(self) -> Self:
        # The responder sees only the words, so a threshold moved in `ask` alone would not move.
        limits = {float(clause.limit) for clause in clauses_of(self.ask) if clause.limit}
        for language, words in self.text:
            named = {float(n.replace(",", ".")) for n in re.findall(r"\d+(?:[.,]\d+)?", words)}
            if unnamed := limits - named:
                raise ValueError(f"text.{language} must say {min(unnamed):g}, as ask does")
        return self

    def ways_on(self) -> Iterator[tuple[str, str]]:
        yield from (("yes", self.yes), ("no", self.no))


class Rung(Shape):
    """It reaches up to the next higher one, so that there can be neither gap nor overlap."""

    at_least: Whole


def _highest_first(rungs: Sequence[Rung]) -> Sequence[Rung]:
    starts = [rung.at_least for rung in rungs]
    if twice := [start for start in starts if starts.count(start) > 1]:
        raise ValueError(f"at_least = {twice[0]} is given twice")
    return sorted(rungs, key=lambda rung: -rung.at_least)


class ScoreBand(Rung):
    points: Whole


class ScoreTotal(Rung):
    then: Name
    """The next step, or a category."""


class ScorePart(Shape):
    finding: Name
    bands: Annotated[
        list[ScoreBand], Field(min_length=2, max_length=6), AfterValidator(_highest_first)
    ]
    text: Wording

    @model_validator(mode="before")
    @classmethod
    def usual_text(cls, given: Any) -> Any:
        return _with_usual_text(given, "finding")

    @field_validator("finding")
    @classmethod
    def is_a_number(cls, name: str) -> str:
        if finding_named(name).range is None:
            raise ValueError(f"{name} is yes or no, and a score needs a number")
        return name

    @model_validator(mode="after")
    def covers_every_value(self) -> Self:
        least, most = FINDINGS[self.finding].range or (0, 0)
        if self.bands[-1].at_least != least:
            raise ValueError(f"the lowest band of {self.finding} must have at_least = {least}")
        if self.bands[0].at_least > most:
            raise ValueError(f"no band of {self.finding} can start above {most}")
        return self

    def answers(self) -> dict[str, ScoreBand]:
        """Each band by the name under which choosing it is stored."""
        named, above = {}, None
        for band in self.bands:
            start = f"{band.at_least} <= {self.finding}"
            named[start if above is None else f"{start} < {above}"] = band
            above = band.at_least
        return named


class Score(Shape):
    parts: Annotated[list[ScorePart], Field(min_length=1, max_length=10)]
    totals: Annotated[
        list[ScoreTotal], Field(min_length=1, max_length=20), AfterValidator(_highest_first)
    ]

    @model_validator(mode="after")
    def covers_every_total(self) -> Self:
        findings = [part.finding for part in self.parts]
        if twice := [finding for finding in findings if findings.count(finding) > 1]:
            raise ValueError(f"{twice[0]} is in two of the parts")
        points = [[band.points for band in part.bands] for part in self.parts]
        least, most = sum(map(min, points)), sum(map(max, points))
        if self.totals[-1].at_least > least:
            raise ValueError(f"a dead end: `totals` does not say what follows a total of {least}")
        if (highest := self.totals[0].at_least) > most:
            raise ValueError(f"a total of {highest} cannot be reached: the most is {most}")
        return self

    def ways_on(self) -> Iterator[tuple[str, str]]:
        yield from ((f"totals (at_least = {t.at_least})", t.then) for t in self.totals)


class Protocol(Shape):
    name: PlainName
    version: Version
    title: Name
    first: Name
    """The step to begin with."""
    questions: dict[PlainName, Question] = {}
    scores: dict[PlainName, Score] = {}
    notes: dict[Verdict, Wording] = {}
    """Shown with the proposal of that category."""

    @property
    def steps(self) -> dict[str, Question | Score]:
        return {**self.questions, **self.scores}

    def answers(self) -> set[str]:
        """The names under which a tablet stores what was tapped."""
        parts = [part for score in self.scores.values() for part in score.parts]
        bands = {answer for part in parts for answer in part.answers()}
        return bands | {question.ask for question in self.questions.values()}
