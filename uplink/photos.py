"""Photos follow their events on a line of their own. They need no cursor: each side's journal
says which it lacks."""

import base64
from dataclasses import dataclass
from datetime import datetime
from functools import partial
from itertools import zip_longest
from uuid import UUID

from incidents import access_log
from incidents.models import Incident
from triage import pictures
from triage.kinds import PHOTOGRAPHED
from triage.models import Photo
from uplink import copies, progress
from uplink.holding import Hold, note_refusal
from uplink.line import NOT_LARREY, Cut, Denied, Line
from uplink.models import Link
from uplink.shapes import LackingPhotos, Stored
from webapi.errors import Conflict, NotFound

# Headquarters' answers that are about one photo, and would be the same next time.
FINAL = (400, 404, 409, 413)


@dataclass
class Rounds:
    hold: Hold
    line: Line
    settled: object = None
    """Both sides' counts after the last whole round. While they stay, there is nothing to ask."""
    counted_at: datetime | None = None
    """The report that those counts go with."""

    def run(self) -> bool:
        link = self.hold.read()
        theirs, incident = progress.standing(link), link.incident
        if not theirs or link.trouble or theirs.anonymised or incident.anonymised_at:
            return False
        if link.contact_at == self.counted_at:
            return False
        counts = (
            (link.their_epoch, theirs.photos, theirs.photos_lacking),
            (link.our_epoch, incident.photos.count(), progress.photos_down(link)),
            progress.photos_up(link),
        )
        if counts != self.settled:
            self._swap(link)
        self.settled, self.counted_at = counts, link.contact_at
        return False

    def _swap(self, link: Link) -> None:
        path = f"/relay/{link.incident_id}/images"
        they_lack = set(self.line.ask(LackingPhotos, "GET", path).ids)
        refused = set(link.refused.values_list("event", flat=True))

        def listed(*, held: bool) -> list[tuple[UUID, str]]:
            events = copies.photographed(link.incident_id, held=held).values_list("id", "victim")
            return [(id, tag) for id, tag in events if str(id) not in refused]

        ups = [(id, tag) for id, tag in listed(held=True) if id in they_lack]
        downs = [(id, tag) for id, tag in listed(held=False) if id not in they_lack]
        self.hold.write(partial(_note_list, link.sent, len(ups)))
        for up, down in zip_longest(ups, downs):
            if up:
                self._send(path, *up)
            if down:
                self._fetch(*down)

    def _send(self, path: str, id: UUID, tag: str) -> None:
        cause = None
        if photo := Photo.objects.filter(id=id).first():
            access_log.note(self.hold.reader, self.hold.incident_id, "photo", tag)
            fields = {"id": str(id), "thumbnail": base64.b64encode(photo.thumbnail).decode()}
            try:
                if self.line.upload(Stored, path, bytes(photo.picture), fields).id != id:
                    raise Cut(NOT_LARREY)
            except Denied as denial:
                if denial.status not in FINAL:
                    raise
                cause = denial.message

        def job(link: Link, _: Incident) -> None:
            link.photos_owed = max(link.photos_owed - 1, 0)
            if cause:
                note_refusal(link, "headquarters", id, PHOTOGRAPHED.name, tag, cause)

        self.hold.write(job)

    def _fetch(self, id: UUID, tag: str) -> None:
        try:
            files = [self.line.call("GET", f"/images/{id}{size}") for size in ("", "/thumbnail")]
        except Denied as denial:
            if denial.status in (403, 404):  # Its event has not got there yet.
                return
            raise
        if not all(file.startswith(b"\xff\xd8") for file in files):
            raise Cut(NOT_LARREY)
        try:
            kept = pictures.adopt(*files)
            self.hold.write(lambda link, _: copies.keep_photo(link.incident_id, id, kept))
        except (pictures.UnusablePicture, Conflict, NotFound) as error:
            cause = str(error)
            self.hold.write(
                lambda link, _: note_refusal(link, "scene", id, PHOTOGRAPHED.name, tag, cause)
            )


def _note_list(sent: int, owed: int, link: Link, _: Incident) -> None:
    link.photos_listed, link.photos_owed, link.photo_trouble = min(sent, link.sent), owed, ""
