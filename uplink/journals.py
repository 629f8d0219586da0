"""A scene's rounds with headquarters: report, send from one cursor, and fetch from the other."""

import time
from dataclasses import dataclass
from datetime import datetime
from functools import partial
from typing import Any

from django.utils import timezone
from pydantic_core import to_json

from incidents import access_log, actions, journal, relaying
from incidents.kinds import KINDS
from incidents.models import Incident
from incidents.shapes import IncidentChange
from uplink import copies, progress
from uplink.holding import HEADQUARTERS, Hold, note_refusal
from uplink.line import NOT_LARREY, Cut, Line
from uplink.models import Link
from uplink.shapes import Page, SceneReport, SharedIncident, Standing, Verdicts

MOST_EVENTS = 500
FEWEST_EVENTS = 15
MOST_BYTES = 2**20
# A report is a write on both sides. While events move it comes sooner, for the photos' sake.
REPORT_EVERY_S = 5.0
REPORT_AT_MOST_EVERY_S = 1.0
# Forgetting one costs only that its events are sent back once.
MOST_SPANS = 100


@dataclass
class Rounds:
    hold: Hold
    line: Line
    at_once: int = MOST_EVENTS
    report_due: float = 0
    report_took_s: float = 0

    def run(self) -> bool:
        """One round. True: there is more to do at once."""
        try:
            link = self.hold.read()
            if time.monotonic() >= self.report_due or link.our_epoch != link.incident.epoch:
                self._report(link)
            has_more = [self._send(), self._fetch()]
        except Exception:
            # A thin line may carry a small page, and a failure may mean another headquarters.
            self.at_once, self.report_due = max(self.at_once // 2, FEWEST_EVENTS), 0
            raise
        self.at_once = min(self.at_once * 2, MOST_EVENTS)
        if link.trouble:
            self.hold.write(lambda link, _: setattr(link, "trouble", ""))
        return any(has_more)

    @property
    def _events_path(self) -> str:
        return f"/incidents/{self.hold.incident_id}/events"

    def _report(self, link: Link) -> None:
        began = time.monotonic()
        incident, theirs = link.incident, progress.standing(link)
        # A headquarters that has lost the incident gets it back, unless it was erased on purpose.
        is_erased = incident.anonymised_at or (theirs and theirs.anonymised)
        report = SceneReport(
            state=progress.state_of(link),
            offer=None if is_erased else copies.describe(incident),
            exercise=incident.exercise,
            link=link.id,
        )
        asked_at = timezone.now()
        standing = self.line.ask(Standing, "PUT", f"/relay/{incident.id}", report)
        if (standing.incident.id, standing.incident.exercise) != (incident.id, incident.exercise):
            raise Cut(NOT_LARREY)
        self.hold.write(partial(_take_standing, standing, asked_at, timezone.now()))
        self.report_took_s = time.monotonic() - began
        self.report_due = time.monotonic() + REPORT_EVERY_S

    def _send(self) -> bool:
        link = self.hold.read()
        up_to = link.incident.seq
        if link.sent >= up_to:
            return False
        read = journal.read(link.incident_id, after=link.sent, up_to=up_to, limit=self.at_once)
        # Looked at after reading: what anonymising has stripped must not pass for the event.
        if self.hold.read().incident.epoch != link.our_epoch:
            return True
        if link.incident.anonymised_at:
            return False
        entries, size, last = [], 0, link.sent
        for entry in read:
            if size > MOST_BYTES:
                break
            last = entry.seq
            is_theirs = any(first <= last <= end for first, end in link.fetched_spans)
            if _travels(entry.kind) and not is_theirs:
                entries.append(entry)
                size += len(to_json(entry))
        verdicts = Verdicts(results=[])
        if entries:
            access_log.note(self.hold.reader, link.incident_id, "journal")
            batch = {"sent_at": timezone.now(), "events": entries}
            verdicts = self.line.ask(Verdicts, "POST", self._events_path, batch)
            if [verdict.id for verdict in verdicts.results] != [str(e.id) for e in entries]:
                raise Cut(NOT_LARREY)
            self._report_soon()

        def job(link: Link, _: Incident) -> None:
            for entry, verdict in zip(entries, verdicts.results, strict=True):
                if verdict.status == "rejected":
                    cause = verdict.error.message if verdict.error else ""
                    note_refusal(link, "headquarters", entry.id, entry.kind, entry.victim, cause)
            link.sent = last
            link.fetched_spans = [span for span in link.fetched_spans if span[1] > last]

        self.hold.write(job)
        return last < up_to

    def _fetch(self) -> bool:
        link = self.hold.read()
        if not progress.fetches(link):
            return False
        path = f"{self._events_path}?after={link.fetched}&limit={self.at_once}"
        page = self.line.ask(Page, "GET", path)
        if page.epoch != link.their_epoch or page.seq < link.fetched:
            self.report_due = 0
            return False
        numbers = [entry.get("seq") for entry in page.events]
        expected = range(link.fetched + 1, page.seq + 1)
        if len(numbers) != len(expected) or numbers != list(expected):
            raise Cut(NOT_LARREY)
        if page.events:
            entries = [entry for entry in page.events if _travels(entry.get("kind"))]
            checked = [relaying.check(entry) for entry in entries]
            self.hold.write(partial(_take_page, page, entries, checked))
            self._report_soon()
        return page.more and bool(page.events)

    def _report_soon(self) -> None:
        # Counting is slow in a large incident, and must not crowd out the events.
        pause_s = max(REPORT_AT_MOST_EVERY_S, 10 * self.report_took_s)
        self.report_due = min(self.report_due, time.monotonic() + pause_s)


def start_again(link: Link) -> None:
    """Both ways: a journal that was replaced may lack what it was sent, too."""
    link.sent = link.fetched = link.photos_listed = link.photos_owed = 0
    link.fetched_spans = []
    link.refused.all().delete()


def _travels(kind: object) -> bool:
    """One that we do not know is tried, so that its refusal is shown."""
    return not isinstance(kind, str) or kind not in KINDS or KINDS[kind].travels


def _take_standing(
    standing: Standing, asked_at: datetime, heard_at: datetime, link: Link, incident: Incident
) -> None:
    epochs = (incident.epoch, standing.epoch)
    if epochs != (link.our_epoch, link.their_epoch) or standing.seq < link.fetched:
        link.our_epoch, link.their_epoch = epochs
        start_again(link)
    before = progress.standing(link)
    _follow(before.incident if before else copies.describe(incident), standing.incident)
    link.theirs, link.contact_at = standing.model_dump(mode="json"), heard_at
    # Only what the time on the way cannot explain.
    link.clock_offset_s = (
        standing.now - min(max(standing.now, asked_at), heard_at)
    ).total_seconds()


def _follow(before: SharedIncident, now: SharedIncident) -> None:
    """Only what headquarters has changed, so that a scene's own change is not undone at once."""
    fields = ("name", "lat", "lon")
    if changed := {f: getattr(now, f) for f in fields if getattr(now, f) != getattr(before, f)}:
        actions.change_incident(now.id, IncidentChange(**changed), HEADQUARTERS)
    copies.add_isans(now.id, (text for text in now.isans if text not in before.isans), HEADQUARTERS)


def _take_page(
    page: Page,
    entries: list[dict[str, Any]],
    checked: list[relaying.Checked],
    link: Link,
    incident: Incident,
) -> None:
    before = incident.seq
    results = relaying.store(incident, entries, checked, HEADQUARTERS)
    for entry, result in zip(entries, results, strict=True):
        if error := result.error:
            kind, tag = entry.get("kind"), entry.get("victim")
            note_refusal(link, "scene", result.id or entry["seq"], kind, tag, error.message)
    link.fetched = page.seq
    # What came from there need not go back.
    if link.sent == before:
        link.sent = incident.seq
    elif incident.seq > before:
        link.fetched_spans = [*link.fetched_spans, [before + 1, incident.seq]][-MOST_SPANS:]
