"""The after-action report: what happened when, how fast, and to whom."""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import datetime
from typing import Any, get_args

from reportlab.platypus import CondPageBreak, Flowable, PageBreak, Spacer

from reports import charts, timeline
from reports.courses import Course, spread
from reports.edition import Edition
from reports.lettering import ACCENT, LINE, MUTED, WASH, small, text
from reports.pages import WIDTH, Label, build, listing, table
from tags.symbols import SYMBOLS
from triage.heads import CATEGORIES
from triage.victim import Stage


def render(edition: Edition, courses: Sequence[Course]) -> bytes:
    say, incident = edition.say, edition.incident
    # Responders may be at work before anyone has opened the incident.
    start = min([incident.opened_at, *(course.victim.found_at for course in courses)])
    story = [*_heading(edition), _key_figures(edition, courses)]

    def section(title: str, *content: Flowable) -> None:
        story.extend([CondPageBreak(110), text(title, 12, ACCENT, bold=True, gap=True), *content])

    if courses:
        section(say("Victims by category and stage"), _counts(edition, courses))
        section(say("Victims by category over time"), charts.over_time(edition, courses, start))
        section(say("Times to triage and to transport"), *_times(edition, courses, start))
    section(say("Timeline"), timeline.of(edition, courses))
    if courses:
        story.append(PageBreak())
        section(
            say("Victims"),
            small(say("(?) marks an unconfirmed identity.")),
            _list(edition, courses),
        )
    return build(edition, say("After-action report"), story)


def _heading(edition: Edition) -> Iterator[Flowable]:
    incident = edition.incident
    end = edition.instant(incident.closed_at) if incident.closed_at else edition.say("still open")
    yield text(incident.name, 22, bold=True)
    place = f"{incident.lat:.5f}, {incident.lon:.5f}"
    yield text(f"{edition.instant(incident.opened_at)} – {end} · {place}", colour=MUTED)
    for held in incident.isans.all():
        yield text(f"ISAN {held.text}", 7, MUTED)
    yield Spacer(0, 10)


def _key_figures(edition: Edition, courses: Sequence[Course]) -> Flowable:
    incident = edition.incident
    figures = {
        "Victims": len(courses),
        "Triaged": sum(course.first_triage is not None for course in courses),
        "Transported": sum(course.left_at is not None for course in courses),
        "Open conflicts": sum(course.victim.conflict for course in courses),
        "Duration": edition.duration((incident.closed_at or edition.now) - incident.opened_at),
    }
    cells = [
        [text(str(figure), 17, bold=True), small(edition.say(name))]
        for name, figure in figures.items()
    ]
    return table(
        [cells],
        (2, 2, 2, 2, 3),
        ("BACKGROUND", (0, 0), (-1, -1), WASH),
        ("LINEAFTER", (0, 0), (-2, -1), 0.6, LINE),
        ("LEFTPADDING", (0, 0), (-1, -1), 10),
        ("TOPPADDING", (0, 0), (-1, -1), 6),
        ("BOTTOMPADDING", (0, 0), (-1, -1), 8),
    )


def _counts(edition: Edition, courses: Sequence[Course]) -> Flowable:
    stages = get_args(Stage)
    totals = Counter(course.victim.category for course in courses)
    found = Counter((course.victim.category, course.victim.stage or "found") for course in courses)
    rows = [
        [
            Label(edition, category),
            text(str(totals[category]), 8.5, bold=True),
            charts.bar(category, totals[category] / max(totals.values()), WIDTH * 0.11),
            *(str(found[category, stage] or "–") for stage in stages),
        ]
        for category in SYMBOLS
    ]
    heads = [edition.say("Category"), edition.say("All"), "", *map(edition.term, stages)]
    return listing(heads, rows, (21, 6, 13, *[11] * len(stages)))


def _times(edition: Edition, courses: Sequence[Course], start: datetime) -> Iterator[Flowable]:
    say = edition.say

    def figures(times: Sequence[datetime]) -> list[str]:
        spans = [at - start for at in times]
        return [str(len(spans)), *(map(edition.duration, spread(spans)) if spans else "––")]

    def row(label: Flowable, group: Sequence[Course]) -> list[Any]:
        triaged = [course.first_triage.at for course in group if course.first_triage]
        return [label, *figures(triaged), *figures([c.left_at for c in group if c.left_at])]

    rows = [row(text(say("All"), 8.5, bold=True), courses)]
    for category in SYMBOLS:
        if group := [course for course in courses if course.victim.category == category]:
            rows.append(row(Label(edition, category), group))
    spreads = [say("Median"), say("90th percentile")]
    heads = [say("Category"), say("Triaged"), *spreads, say("Transported"), *spreads]
    yield listing(heads, rows, (21, 11, 14, 15, 14, 14, 17))
    yield Spacer(0, 4)
    definition = (
        "Counted from {start} (the opening, or the first victim if earlier) to a victim's first "
        "triage, and to the first entry that has them in transport or in hospital. Victims count "
        "under their last category. Nine in ten waited no longer than the 90th percentile."
    )
    yield small(say(definition, start=edition.instant(start)))


def _list(edition: Edition, courses: Sequence[Course]) -> Flowable:
    def row(course: Course) -> list[Any]:
        victim = course.victim
        doubt = " (?)" if course.name and not victim.identity_confirmed else ""
        stage = edition.term(victim.stage or "found")
        return [
            ", ".join(victim.tags),
            Label(edition, victim.category),
            course.name + doubt,
            edition.sex_and_age(victim),
            "\n".join(filter(None, [stage, course.hospital, course.vehicle])),
            edition.time(course.first_triage.at) if course.first_triage else "",
            edition.time(course.left_at) if course.left_at else "",
        ]

    ordered = sorted(courses, key=lambda course: CATEGORIES.index(course.victim.category))
    heads = ["Tag ID", "Category", "Name", "Age and sex", "Stage", "Triaged", "Left the scene"]
    return listing([*map(edition.say, heads)], [*map(row, ordered)], (24, 35, 34, 25, 24, 20, 20))
