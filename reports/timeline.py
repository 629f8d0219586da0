"""The moments of an incident that a debriefing asks for."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from typing import Any

from reportlab.platypus import Flowable

from reports.courses import Course
from reports.edition import Edition
from reports.lettering import LINE, small, text
from reports.pages import table
from tags.symbols import SYMBOLS

Moment = tuple[datetime, list[Flowable]]

_METHANE = {"location": "Exact location", "type": "Type", "hazards": "Hazards", "access": "Access"}


def of(edition: Edition, courses: Sequence[Course]) -> Flowable:
    moments = [*_of_command(edition), *_firsts_and_lasts(edition, courses)]
    moments.sort(key=lambda moment: moment[0])
    rows = [[edition.instant(at), content] for at, content in moments]
    return table(rows, (1, 3.4), ("LINEBELOW", (0, 0), (-1, -1), 0.4, LINE))


def _of_command(edition: Edition) -> Iterator[Moment]:
    say, incident = edition.say, edition.incident
    yield incident.opened_at, [text(say("Incident opened"), 8.5, bold=True)]
    for event in incident.events.filter(kind__in=["reported", "incident_changed"]).order_by("seq"):
        if event.kind == "reported":
            title = say("METHANE report by {name}", name=event.author)
            yield event.at, [text(title, 8.5, bold=True), *_methane(edition, event.data)]
        elif "closed" in event.data:
            title = say("Incident closed" if event.data["closed"] else "Incident reopened")
            yield event.at, [text(title, 8.5, bold=True)]


def _methane(edition: Edition, report: dict[str, Any]) -> list[Flowable]:
    counts = ", ".join(
        f"{edition.say(symbol.word)} {count}"
        for category, symbol in SYMBOLS.items()
        if (count := report["casualties"].get(category))
    )
    lines = {
        "Major incident": edition.term(report["major_incident"]),
        **{name: report[field] for field, name in _METHANE.items()},
        "Victims": counts,
        "Emergency services": report["services"],
    }
    return [small(f"{edition.say(name)}: {said}") for name, said in lines.items() if said]


def _firsts_and_lasts(edition: Edition, courses: Sequence[Course]) -> Iterator[Moment]:
    reds = [course for course in courses if course.victim.category == "red"]
    milestones: dict[tuple[str, str], list[tuple[datetime | None, Course]]] = {
        ("First victim found", "Last victim found"): [(c.victim.found_at, c) for c in courses],
        ("First victim triaged", "Last victim triaged"): [
            (c.first_triage.at, c) for c in courses if c.first_triage
        ],
        ("First transport", "Last transport"): [(c.left_at, c) for c in courses],
        ("First immediate transported", "Last immediate transported"): [
            (c.left_at, c) for c in reds
        ],
        ("First arrival in hospital", "Last arrival in hospital"): [
            (c.reached("hospital"), c) for c in courses
        ],
    }
    for names, times in milestones.items():
        known = sorted((at, course.victim.id) for at, course in times if at)
        for name, (at, tag) in zip(names, known[:1] + known[1:][-1:], strict=False):
            yield at, [text(f"{edition.say(name)} · {tag}", 8.5)]
