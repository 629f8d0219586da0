"""What a scene's commander does with a link."""

from contextlib import suppress
from uuid import UUID

from django.dispatch import receiver

from incidents import journal, timers, writer
from incidents.actions import changing_world
from incidents.anonymising import erasing
from incidents.models import Incident
from uplink import copies, journals, progress, tokens
from uplink.line import NOT_LARREY, Cut, Line, Trouble
from uplink.models import Link, Scene
from uplink.shapes import Address, NewLink, SceneReport, SharedIncidents, Spoken, Standing
from webapi.errors import Conflict
from webapi.lookup import one

# Each holds two threads, and as many database connections.
MOST_LINKS = 5


def choices(address: Address) -> SharedIncidents:
    """Headquarters' open incidents."""
    try:
        with Line(address) as line:
            return line.ask(SharedIncidents, "GET", "/relay")
    except Trouble as trouble:
        raise _not_linked(address, trouble) from None


def link(new: NewLink) -> Link:
    """Offer an incident of ours, or join one of theirs. It takes the place of an earlier link."""
    ours = Incident.objects.filter(id=new.incident_id).first()
    _check(new.incident_id)
    report = SceneReport(offer=copies.describe(ours), exercise=ours.exercise) if ours else None
    standing = None
    try:
        with Line(new) as line:
            path = f"/relay/{new.incident_id}"
            standing = line.ask(Standing, "PUT", path, report or SceneReport())
            if standing.incident.id != new.incident_id:
                raise Cut(NOT_LARREY)
    except Trouble as trouble:
        # An offer can wait for the network. Joining cannot: we know nothing of the incident.
        if not (ours and isinstance(trouble, Cut)):
            raise _not_linked(new, trouble) from None

    def job() -> Link:
        if standing and not Incident.objects.filter(id=new.incident_id).exists():
            copies.open_copy(standing.incident)
        incident = journal.lock(new.incident_id)
        _check(incident.id)
        Link.objects.filter(incident=incident).delete()
        return Link.objects.create(
            incident=incident,
            url=new.url,
            sealed_token=tokens.seal(new.token),
            authority=new.authority or "",
        )

    made = writer.write(job)
    timers.nudge()
    return made


def stop(incident_id: UUID) -> None:
    """Both sides keep what they have. Headquarters is told, if it can be reached."""

    def job() -> Link:
        link = one(Link.objects.all(), incident=incident_id)
        Link.objects.filter(id=link.id).delete()
        return link

    link = writer.write(job)
    with suppress(Trouble), Line(tokens.address_of(link), deadline_s=3) as line:
        line.ask(Spoken, "DELETE", f"/relay/{incident_id}")


def resend(incident_id: UUID) -> None:
    """Go through both journals again, as after an upgrade of the side that refused something."""

    def job() -> None:
        link = one(Link.objects.select_for_update(), incident=incident_id)
        journals.start_again(link)
        link.claim = link.claimed_until = None  # A round under way would put the cursors back.
        link.save()

    writer.write(job)
    timers.nudge()


@receiver(changing_world)
def _keep_world(incident: Incident, **_: object) -> None:
    """Or an exercise's victims would arrive in a real incident, or the reverse."""
    if any(model.objects.filter(incident=incident).exists() for model in (Link, Scene)):
        raise Conflict(
            f"exercise: {incident.name} is shared with another server. End the uplink first."
        )


@receiver(erasing)
def _send_first(incident: Incident, **_: object) -> None:
    """Nothing leaves an anonymised journal, so headquarters would never hear of these victims."""
    for link in Link.objects.filter(incident=incident).select_related("incident"):
        state = progress.state_of(link)
        if waiting := state.events_up + state.photos_up:
            raise Conflict(
                f"{incident.name} has entries or photos that headquarters lacks: {waiting}. "
                "Let the uplink catch up, or stop it."
            )


def _check(incident_id: UUID) -> None:
    if Incident.objects.filter(id=incident_id).exclude(anonymised_at=None).exists():
        raise Conflict("incident_id: an anonymised incident cannot be shared.")
    if Link.objects.exclude(incident=incident_id).count() >= MOST_LINKS:
        raise Conflict(f"A server has at most {MOST_LINKS} uplinks. Stop one first.")


def _not_linked(address: Address, trouble: Trouble) -> Conflict:
    return Conflict(f"{address.url}: {trouble}")
