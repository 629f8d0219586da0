"""The handover sheet: age and sex, time, mechanism, injuries, signs, treatment."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime
from typing import Any

from reportlab.graphics.barcode.qr import QrCode
from reportlab.lib.units import mm
from reportlab.platypus import Flowable, Spacer

from reports.courses import Course
from reports.edition import Edition
from reports.lettering import ACCENT, INK, LINE, MUTED, WASH, small, text
from reports.pages import WIDTH, Label, build, listing, table
from triage.victim import Victim, Vitals

EARLIER_READINGS = 3
_SHARES = (10, 28, 142)


def render(edition: Edition, course: Course) -> bytes:
    say, victim = edition.say, course.victim
    story = [_heading(edition, course), Spacer(0, 4), _warnings(edition, victim), Spacer(0, 8)]
    sections: list[tuple[str, str, list[Flowable]]] = [
        ("A", say("Age and sex"), _lines(edition.sex_and_age(victim), size=12)),
        ("T", say("Time"), [_times(edition, course)]),
        ("M", say("Mechanism"), _lines(victim.mechanism)),
        ("I", say("Injuries"), _lines(*_injuries(edition, victim))),
        ("S", say("Signs"), _signs(edition, course)),
        ("T", say("Treatment"), _lines(*_treatments(edition, victim))),
    ]
    notes = [f"{edition.time(e.at)}: {e.data['text']}" for e in course.standing("noted")]
    for name, content in (
        (say("Vehicle"), _lines(course.vehicle)),
        (say("Hospital"), _lines(course.hospital)),
        (say("Marks"), _lines(victim.marks)),
        (say("Notes"), _lines(*notes)),
    ):
        if content:
            sections.append(("", name, content))
    for letter, name, content in sections:
        first, *rest = content or [text(say("Not recorded"), colour=MUTED)]
        head = [text(letter, 15, ACCENT, bold=True), text(name, colour=MUTED), first]
        rows: list[list[Any]] = [head, *(["", "", line] for line in rest)]
        story += [table(rows, _SHARES, *_SECTION), Spacer(0, 5)]
    return build(edition, f"{say('ATMIST handover')} · {victim.id}", story)


_SECTION = [
    ("LINEABOVE", (0, 0), (-1, 0), 0.6, LINE),
    ("TOPPADDING", (1, 0), (-1, 0), 6),
    ("BOTTOMPADDING", (0, 0), (0, 0), 0),
]


def _lines(*lines: str | None, size: float = 9.5) -> list[Flowable]:
    return [text(line, size) for line in lines if line]


def _heading(edition: Edition, course: Course) -> Flowable:
    say, victim = edition.say, course.victim
    left: list[Flowable] = [small(edition.incident.name), text(victim.id, 22, bold=True)]
    if others := victim.tags[1:]:
        left.append(small(say("Other tags: {tags}", tags=", ".join(others))))
    left += [Spacer(0, 2), Label(edition, victim.category, 17), Spacer(0, 6)]
    left.append(text(course.name or say("Name unknown"), 14, INK if course.name else MUTED))
    if course.name:
        state = "Identity confirmed" if victim.identity_confirmed else "Identity NOT confirmed"
        source = edition.term(victim.identity_source) or say("Not recorded")
        basis = f"{say(state)} · {say('Source: {source}', source=source)}"
        left.append(text(basis, bold=not victim.identity_confirmed))
    code = QrCode(victim.id, qrLevel="Q", width=36 * mm, height=36 * mm)
    return table([[left, code]], (142, 38))


def _warnings(edition: Edition, victim: Victim) -> Flowable:
    """What the receiving team must know before they touch the patient."""
    say = edition.say
    rows = []
    if victim.withdrawn:
        rows.append(text(say("This registration was withdrawn."), 11, bold=True))
    if victim.conflict:
        rows.append(text(say("Responders disagree on the category. Triage again."), 11, bold=True))
    if since := victim.tourniquet_since:
        warning = say(
            "Tourniquet on since {time}: {duration} when printed",
            time=edition.instant(since),
            duration=edition.duration(edition.now - since),
        )
        rows.append(text(warning, 11, bold=True))
    allergies = say("Allergies: {allergies}", allergies=victim.allergies or say("Not recorded"))
    rows.append(text(allergies, 11, bold=bool(victim.allergies)))
    contamination = edition.term(victim.contamination) or say("Contamination: not recorded")
    rows.append(text(contamination, 11, bold=victim.contamination not in (None, "none")))
    return table(
        [[row] for row in rows],
        [1],
        ("BACKGROUND", (0, 0), (-1, -1), WASH),
        ("LINEBEFORE", (0, 0), (0, -1), 3, INK),
        ("LEFTPADDING", (0, 0), (-1, -1), 10),
        ("TOPPADDING", (0, 0), (-1, 0), 6),
        ("BOTTOMPADDING", (0, -1), (-1, -1), 7),
    )


def _times(edition: Edition, course: Course) -> Flowable:
    times = {
        "Incident opened": edition.incident.opened_at,
        "Found": course.victim.found_at,
        "Last triage": course.victim.triaged_at,
        "Left the scene": course.left_at,
    }
    lines = (f"{edition.instant(at)} · {edition.say(name)}" for name, at in times.items() if at)
    return text("\n".join(lines))


def _injuries(edition: Edition, victim: Victim) -> Iterator[str]:
    harms: defaultdict[str, list[str]] = defaultdict(list)
    for injury in victim.injuries:
        harms[injury.region].append(edition.term(injury.harm))
    for region, found in harms.items():
        yield f"{edition.term(region)}: {', '.join(found)}"


def _signs(edition: Edition, course: Course) -> list[Flowable]:
    say, rows = edition.say, []
    for sign in Vitals.model_fields:
        readings = [(e.data[sign], e.at) for e in course.standing("measured") if sign in e.data]
        if not readings:
            continue
        *earlier, (value, at) = readings[-1 - EARLIER_READINGS :]
        trend = ""
        if earlier:
            change = value - earlier[-1][0]
            trend = say("rising" if change > 0 else "falling" if change < 0 else "steady")
        before = " · ".join(
            f"{edition.number(old)}\N{NO-BREAK SPACE}({edition.time(then)})"
            for old, then in reversed(earlier)
        )
        latest = text(edition.number(value), bold=True)
        rows.append([edition.term(sign), latest, edition.time(at), trend, text(before, 7, MUTED)])
    heads = ["", say("Latest"), say("Time"), say("Trend"), say("Before")]
    width = WIDTH * _SHARES[-1] / sum(_SHARES)
    return [listing(heads, rows, (31, 13, 25, 18, 64), width)] if rows else []


def _treatments(edition: Edition, victim: Victim) -> Iterator[str]:
    applied: dict[str | None, datetime] = {}
    for done in victim.treatments:
        parts = [edition.term(done.measure), edition.term(done.region), done.detail]
        if done.measure == "tourniquet":
            applied.setdefault(done.region, done.at)
        elif done.measure == "tourniquet_released" and (since := applied.pop(done.region, None)):
            parts.append(
                edition.say("after {duration}", duration=edition.duration(done.at - since))
            )
        yield f"{edition.time(done.at)} · {', '.join(filter(None, parts))}"
