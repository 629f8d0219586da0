"""What a tag has said, as events in its incident's journal."""

from collections.abc import Iterator
from datetime import datetime, timedelta

from incidents import journal
from incidents.kinds import EventData, Kind, register, unchanged
from incidents.models import Incident
from tags.models import Wearable
from tags.wearable.use import Condition, Reading, Use
from triage.kinds import MEASURED, RETRACTED, TRIAGED, MeasuredData
from triage.shapes import Tag

# A sensor's reading enters the journal once it differs this much from the last that did, or is
# this much later. Each blood pressure does, since each is a measurement that somebody started.
TELLING = {"heart_rate": 10, "spo2": 2, "temperature": 0.3, "systolic": 0, "diastolic": 0}
AT_LEAST_EVERY = timedelta(minutes=5)


class TagReportedData(EventData):
    """Written by the server. It has no `victim`, since nobody can undo what a tag reports."""

    tag: Tag | None
    condition: Condition
    present: bool
    """The latest event for a tag and a condition says whether it holds."""


def _forget_readings(incident: Incident) -> None:
    for wearable in incident.wearables.all():
        wearable.use.readings = wearable.use.filed_readings = {}
        wearable.save()


TAG_REPORTED = register(
    Kind(
        "tag_reported",
        TagReportedData,
        survives=unchanged("tag", "condition", "present"),
        purge=_forget_readings,
        travels=False,
    )
)


def report(tag: str | None, condition: Condition, present: bool) -> journal.Draft:
    return journal.Draft(TAG_REPORTED, {"tag": tag, "condition": condition, "present": present})


def file(wearable: Wearable, *first: journal.Draft, silent: bool | None = None) -> None:
    """Bring the journal up to date with the tag. The caller saves the tag."""
    if (incident := wearable.incident) is None:
        return
    drafts = [*first, *_presses(wearable.id, wearable.use, wearable.outlived_at)]
    # A press is somebody's judgement, and counts however late. The rest would go on for days.
    if incident.closed_at is None:
        drafts += _readings(wearable.id, wearable.use)
        drafts += _conditions(wearable.id, wearable.use, silent)
    if drafts:
        journal.append(journal.lock(incident.id), drafts, _author(wearable))


def withdraw_readings(wearable: Wearable, *, since: datetime) -> None:
    """They may be another victim's. The caller saves the tag."""
    use, incident, author = wearable.use, wearable.incident, _author(wearable)
    use.readings = {kind: one for kind, one in use.readings.items() if one.at < since}
    use.filed_readings = {kind: one for kind, one in use.filed_readings.items() if one.at < since}
    if incident is None:
        return
    filed = incident.events.filter(
        victim=wearable.id, kind=MEASURED.name, author=author.name, device=None, at__gte=since
    )
    drafts = [
        journal.Draft(RETRACTED, {"event": str(id)}, wearable.id, use.event_id(f"withdrawn/{id}"))
        for id in filed.values_list("id", flat=True)
    ]
    if drafts:
        journal.append(journal.lock(incident.id), drafts, author)


def _author(wearable: Wearable) -> journal.Author:
    return journal.Author(f"Tag {wearable.id}")


def _presses(tag: str, use: Use, outlived_at: datetime | None) -> Iterator[journal.Draft]:
    for revision, press in sorted(use.presses.items()):
        if not press.filed:
            press.filed = True
            if outlived_at and press.at > outlived_at:
                continue  # It is about whoever wears the tag now.
            replaces = use.heads_behind(showing=press.over, revision=revision - 1)
            data = {"category": press.category, "replaces": replaces}
            yield journal.Draft(TRIAGED, data, tag, use.press_id(revision), press.at)


def _readings(tag: str, use: Use) -> Iterator[journal.Draft]:
    for kind, reading in use.readings.items():
        if _is_telling(reading, use.filed_readings.get(kind)):
            use.filed_readings[kind] = reading
            id = use.event_id(f"reading/{reading.counter}")
            yield journal.Draft(
                MEASURED, MeasuredData(**reading.vitals).stored(), tag, id, reading.at
            )


def _is_telling(reading: Reading, last: Reading | None) -> bool:
    if last is None or reading.at - last.at >= AT_LEAST_EVERY:
        return True
    return reading.counter != last.counter and any(
        name not in last.vitals or round(abs(value - last.vitals[name]), 2) >= TELLING[name]
        for name, value in reading.vitals.items()
    )


def _conditions(tag: str, use: Use, silent: bool | None) -> Iterator[journal.Draft]:
    holds: dict[Condition, bool] = {"paired": True}
    if silent is not None:
        holds["silent"] = silent
    if state := use.state:
        holds["removed"] = state.removed
        holds["low_battery"] = state.low_battery
        holds["faulty"] = bool(state.faults)
    for condition, present in holds.items():
        if present != (condition in use.reported):
            use.reported ^= {condition}
            yield report(tag, condition, present)
