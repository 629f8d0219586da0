import uuid
from typing import IO
from uuid import UUID

from django.utils import timezone

from accounts.access import Caller
from incidents import journal, writer
from incidents.models import Incident
from incidents.shapes import Origin
from triage import kinds, pictures, victims
from triage.heads import Verdict, replaced_unseen
from triage.models import Photo
from triage.shapes import Description, PhotoDetails, VictimChange
from webapi.errors import Conflict, Invalid


def change_victim(incident_id: UUID, tag: str, change: VictimChange, caller: Caller) -> None:
    """Turn a change into the events that say it."""
    if change.replaces is not None and change.category is None:
        raise Invalid("replaces: it needs a category")

    def job() -> None:
        incident = journal.lock(incident_id)
        journal.append(incident, drafts_of(change, incident, tag), caller)

    writer.write(job)


def drafts_of(change: VictimChange, incident: Incident, tag: str) -> list[journal.Draft]:
    """For an incident that is locked, since the category is judged against the present one."""
    described = change.model_dump(
        mode="json", exclude_unset=True, include=set(Description.model_fields)
    )
    drafts = [journal.Draft(kinds.DESCRIBED, described, tag)] if described else []
    if change.category:
        replaces = (
            _replaced_unseen(incident, tag, change.category)
            if change.replaces is None
            else [str(event_id) for event_id in change.replaces]
        )
        if replaces is not None:
            triaged = {"category": change.category, "replaces": replaces}
            drafts.append(journal.Draft(kinds.TRIAGED, triaged, tag))
    return drafts


def add_photo(
    incident_id: UUID, tag: str, file: IO[bytes], details: PhotoDetails, caller: Caller
) -> tuple[UUID, bool]:
    """Its id, and whether it is new."""
    try:
        prepared = pictures.prepare(file)  # Slow, so it stays off the writer's thread.
    except pictures.UnusablePicture as error:
        raise Invalid(f"file: {error}") from error
    now = timezone.now()
    draft = journal.Draft(
        kinds.PHOTOGRAPHED,
        data={},
        victim=tag,
        id=details.id or uuid.uuid4(),
        at=min(details.at or now, now),
        origin=Origin(author=details.author) if details.author else None,
    )

    same = Photo.objects.filter(id=draft.id, thumbnail=prepared.thumbnail)

    def job() -> bool:
        incident = journal.lock(incident_id)
        [outcome] = journal.append(incident, [draft], caller)
        is_retry = outcome == "duplicate" and same.exists()
        if is_retry or incident.anonymised_at:
            return not is_retry
        # An uplink may have brought the event, and not yet its picture.
        if outcome == "clash" or Photo.objects.filter(id=draft.id).exists():
            raise Conflict("id: something else already has this id.")
        incident.photos.create(id=draft.id, **prepared._asdict())
        return True

    return draft.id, writer.write(job)


def _replaced_unseen(incident: Incident, tag: str, category: Verdict) -> list[str] | None:
    victim = victims.by_tag(incident.id, tag)
    heads = incident.events.filter(id__in=victim["heads"] if victim else [])
    return replaced_unseen({str(head.id): head.data["category"] for head in heads}, category)
