"""What a tag has to be told. Nothing is queued: it follows from how the tag differs from how it
should be, so a lost command is simply made again and a late one is never sent."""

import secrets
from collections.abc import Sequence
from datetime import UTC, datetime

from django.db.models import Subquery
from django.utils import timezone

from incidents import writer
from incidents.models import Event
from tag_firmware import commands
from tags.models import SILENCE, Wearable
from tags.wearable.shapes import Challenge
from tags.wearable.use import Light, Use
from tags.wearable.wearer import wearer
from triage import victims
from webapi.lookup import one

UNLIT = Light(category="white", heads=[])


def waiting() -> list[int]:
    now = timezone.now()
    # A tag that is out of reach is told when it is heard again.
    heard = Wearable.objects.filter(heard_at__gt=now - SILENCE).values_list(
        "id", "settled_on", Subquery(wearer("id").values("state__heads"))
    )
    unsettled = [tag for tag, settled_on, heads in heard if settled_on != (heads or [])]
    wearables = list(Wearable.objects.select_related("incident").in_bulk(unsettled).values())
    lights = _wanted_lights(wearables)
    due = {w.number: c for w in wearables if (c := _next(w.use, lights.get(w.id), now))}
    # A gateway reaches about one tag a second, in this order. No LED may wait for a whole box.
    return sorted(due, key=lambda number: isinstance(due[number], commands.Bind | commands.Reset))


def seal_next(asked: Challenge) -> bytes | None:
    def job() -> bytes | None:
        wearable = one(Wearable.objects.locked(), number=asked.number)
        light = _wanted_lights([wearable]).get(wearable.id)
        if wearable.use.is_resetting and light and wearable.is_in_open_incident:
            wearable.use.reset_at_revision = None  # The incident, or the victim, has come back.
            wearable.save()
        if (command := _next(wearable.use, light, timezone.now())) is None:
            return None
        if isinstance(command, commands.Show) and light:
            # On disk before the tag can have it, since the tag's next press names the serial.
            wearable.use.lights[command.serial] = light
            wearable.save()
        salt = secrets.token_bytes(commands.SALT_LENGTH)
        return commands.seal(wearable.cipher, bytes.fromhex(asked.challenge), salt, command)

    return writer.write(job)


def calendar(at: datetime) -> tuple[int, int, int, int, int]:
    at = at.astimezone(UTC)
    return at.year % 100, at.month, at.day, at.hour, at.minute


def _next(use: Use, light: Light | None, now: datetime) -> "commands.Command | None":
    if (state := use.state) is None or use.number is None:
        return None
    # While a press is on its way, the light that is wanted has not taken it into account.
    is_level = state.revision == use.revision and (not use.revision or use.revision in use.presses)
    if use.is_resetting and use.has_every_press:
        return commands.Reset(use.number, use.revision)
    if use.link and use.must_release:
        return commands.Release(use.number, use.link.serial)
    if use.errand and now < use.errand.until:
        return commands.Errand(use.number, use.errand.serial, use.errand.what)
    if light and is_level:
        lit = use.heads_behind(showing=state.showing, revision=state.revision)
        # The same colour is sent again for a newer triage, so that a press replaces that one.
        if light.category != state.category or not set(light.heads) <= set(lit):
            last = max([state.showing, *use.lights])
            serial = last if use.lights.get(last) == light and last != state.showing else last + 1
            return commands.Show(use.number, state.revision, serial, light.category)
    if use.paired_at and not state.bound:
        return commands.Bind(use.number, calendar(use.paired_at))
    return None


def _wanted_lights(wearables: Sequence[Wearable]) -> dict[str, Light]:
    """By tag. A tag in no incident is white, unless it shows a press."""
    lights = {w.id: UNLIT for w in wearables if not w.incident_id and not w.use.revision}
    for incident_id in {w.incident_id for w in wearables if w.incident_id}:
        its_tags = [w.id for w in wearables if w.incident_id == incident_id and not w.outlived_at]
        for tag, triage in victims.triage_by_tag(incident_id, its_tags).items():
            heads = triage.heads
            if triage.conflict:  # The LED shows one side of it, and a press answers only that.
                shown = Event.objects.filter(
                    incident=incident_id, id__in=heads, data__category=triage.category
                )
                heads = sorted(str(id) for id in shown.values_list("id", flat=True))
            lights[tag] = Light(category=triage.category, heads=heads)
    return lights
