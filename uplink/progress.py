"""What waits on a link, and what each side may therefore claim of it."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import Literal
from uuid import UUID

from django.db.models import Q
from django.utils import timezone

from incidents.kinds import KINDS
from incidents.models import Incident
from tags import ranges
from uplink import copies, printing
from uplink.holding import HEADQUARTERS
from uplink.models import Link, Scene
from uplink.shapes import HeadquartersInfo, Links, Peer, RefusedInfo, SceneState, Standing

# Several reports. Also a scene's own, whose server may not be running at all.
SILENCE = timedelta(seconds=20)


def standing(link: Link) -> Standing | None:
    return Standing.model_validate(link.theirs) if link.theirs else None


def fetches(link: Link) -> bool:
    """Nothing leaves an anonymised journal, and an anonymised scene has no use for names."""
    return not (link.incident.anonymised_at or (link.theirs and link.theirs["anonymised"]))


def photos_up(link: Link) -> int:
    if not fetches(link):
        return 0
    unlisted = copies.photographed(link.incident_id, held=True).filter(seq__gt=link.photos_listed)
    return link.photos_owed + unlisted.exclude(relayed_by=HEADQUARTERS.name).count()


def photos_down(link: Link) -> int:
    if not fetches(link):
        return 0
    lacking = copies.photographed(link.incident_id, held=False).values_list("id", flat=True)
    return len(set(map(str, lacking)).difference(link.refused.values_list("event", flat=True)))


def state_of(link: Link) -> SceneState:
    incident = link.incident
    sent = link.sent if link.our_epoch == incident.epoch else 0
    unsent = _travelling(incident, after=sent)
    came_from_there = sum(end - max(first - 1, sent) for first, end in link.fetched_spans)
    return SceneState(
        events_up=max(unsent - came_from_there, 0),
        photos_up=photos_up(link),
        fetched=link.fetched,
        photos_down=photos_down(link),
        refused=link.refused.count(),
        clock_offset_s=link.clock_offset_s,
        closed=incident.closed_at is not None,
        anonymised=incident.anonymised_at is not None,
        printed=ranges.printed(),
    )


def of_incident(incident_id: UUID) -> Links:
    link = Link.objects.filter(incident=incident_id).select_related("incident").first()
    scenes = Scene.objects.filter(incident=incident_id).select_related("incident", "token__user")
    return Links(
        headquarters=_headquarters(link) if link else None,
        scenes=[_scene(scene) for scene in scenes.order_by("id")],
    )


def of_all() -> Iterator[tuple[Incident, list[Peer]]]:
    """Each incident that is shared, with the servers that share it."""
    linked, joined = (Q(id__in=model.objects.values("incident")) for model in (Link, Scene))
    for incident in Incident.objects.filter(linked | joined).order_by("opened_at"):
        links = of_incident(incident.id)
        yield incident, [peer for peer in (links.headquarters, *links.scenes) if peer]


def _headquarters(link: Link) -> HeadquartersInfo:
    ours, theirs = state_of(link), standing(link)
    waiting = {
        "events_out": ours.events_up,
        "photos_out": ours.photos_up,
        "events_in": max(theirs.seq - link.fetched, 0) if theirs and fetches(link) else 0,
        "photos_in": ours.photos_down,
    }
    is_new = not link.contact_at and timezone.now() - link.added_at < SILENCE
    state = "connecting" if is_new else _state(link.contact_at, sum(waiting.values()))
    return HeadquartersInfo(
        id=link.id,
        name=link.url,
        state="cut" if link.trouble else state,
        contact_at=link.contact_at,
        refused=ours.refused,
        clock_offset_s=link.clock_offset_s,
        closed=bool(theirs and theirs.closed),
        anonymised=bool(theirs and theirs.anonymised),
        printed_twice=ranges.in_both(ours.printed, theirs.printed if theirs else []),
        trouble=link.trouble or link.photo_trouble or None,
        refusals=[RefusedInfo.of(refused) for refused in link.refused.order_by("id")[:20]],
        **waiting,
    )


def _scene(scene: Scene) -> Peer:
    said = SceneState.model_validate(scene.report)
    is_open_to_it = not (said.anonymised or scene.incident.anonymised_at)
    waiting = {
        "events_out": _travelling(scene.incident, after=said.fetched) if is_open_to_it else 0,
        "photos_out": said.photos_down,
        "events_in": said.events_up,
        "photos_in": said.photos_up,
    }
    return Peer(
        id=scene.token_id,
        name=scene.token.user.name,
        state=_state(scene.contact_at, sum(waiting.values())),
        contact_at=scene.contact_at,
        refused=said.refused,
        clock_offset_s=-said.clock_offset_s,
        closed=said.closed,
        anonymised=said.anonymised,
        printed_twice=ranges.in_both(said.printed, printing.beside(scene)),
        **waiting,
    )


def _travelling(incident: Incident, *, after: int) -> int:
    if incident.anonymised_at:
        return 0
    staying = [kind.name for kind in KINDS.values() if not kind.travels]
    return incident.events.filter(seq__gt=after).exclude(kind__in=staying).count()


def _state(contact_at: datetime | None, waiting: int) -> Literal["level", "catching_up", "cut"]:
    if not contact_at or abs(timezone.now() - contact_at) > SILENCE:
        return "cut"
    return "catching_up" if waiting else "level"
