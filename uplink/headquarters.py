"""Headquarters' side. It never dials out: it answers scenes, and notes what they report."""

from typing import Any
from uuid import UUID

from django.utils import timezone

from accounts.access import Caller
from incidents import journal, writer
from incidents.models import Device, Incident
from uplink import copies, printing
from uplink.models import Link, Scene
from uplink.shapes import SceneReport, Standing
from webapi.errors import Conflict, Forbidden, Invalid

# Or one laptop could bury the list of incidents.
MOST_OPEN_INCIDENTS = 20


def hear(caller: Caller, incident_id: UUID, report: SceneReport) -> Standing:
    """A scene's first report is how it joins."""
    if report.offer and report.offer.id != incident_id:
        raise Invalid("offer.id: must be the id in the address")
    if report.link and Link.objects.filter(id=report.link).exists():
        raise Conflict("That address is this scene's own.")

    def job() -> Scene:
        if report.offer and not Incident.objects.filter(id=incident_id).exists():
            copies.open_copy(report.offer)
        incident = journal.lock(incident_id)
        if report.exercise not in (None, incident.exercise):
            kind = "an exercise" if incident.exercise else "real"
            raise Conflict(f"{incident.name} is {kind} at headquarters, and not so at the scene.")
        return _note(caller, incident, report)

    scene = writer.write(job)
    incident = scene.incident
    return Standing(
        incident=copies.describe(incident),
        closed=incident.closed_at is not None,
        anonymised=incident.anonymised_at is not None,
        epoch=incident.epoch,
        seq=incident.seq,
        photos=incident.photos.count(),
        photos_lacking=copies.photographed(incident_id, held=False).count(),
        now=timezone.now(),
        printed=printing.beside(scene),
    )


def forget(incident_id: UUID, token_id: UUID) -> None:
    def job() -> None:
        scene = Scene.objects.filter(incident=incident_id, token=token_id)
        if scene.delete()[0]:
            Device.objects.filter(incident=incident_id, token=token_id).delete()

    writer.write(job)


def _note(caller: Caller, incident: Incident, report: SceneReport) -> Scene:
    now = timezone.now()
    its_own = Scene.objects.filter(token=caller.token_id)
    if not its_own.filter(incident=incident).exists():
        # Its token is no key to the archive.
        if incident.closed_at:
            raise Forbidden("That incident is closed. A commander must reopen it first.")
        if its_own.filter(incident__closed_at=None).count() >= MOST_OPEN_INCIDENTS:
            raise Conflict(f"A scene has at most {MOST_OPEN_INCIDENTS} open incidents.")
    key: dict[str, Any] = {"incident": incident, "token_id": caller.token_id}
    said = {"contact_at": now, "report": report.state.model_dump(mode="json")}
    scene, _ = Scene.objects.update_or_create(said, **key)
    # This row is its right to the journal, and makes it a device that can fall silent.
    Device.objects.update_or_create({"call_sign": caller.name, "synced_at": now}, **key)
    return scene
