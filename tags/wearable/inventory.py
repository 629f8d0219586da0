"""Tags and gateways as the screens show them."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from uuid import UUID

from django.utils import timezone

from accounts.models import Token
from tag_firmware import frames
from tags.models import Gateway, Wearable
from tags.wearable import shapes
from tags.wearable.use import Use
from tags.wearable.watch import GATEWAY_SILENCE
from triage import victims

# Below this a tag may not last the 24 hours of an operation.
READY_PERCENT = 80
CHECKED_WITHIN = timedelta(days=1)


def listed(incident_id: UUID | None = None) -> shapes.Wearables:
    now = timezone.now()
    wearables = Wearable.objects.select_related("incident").order_by("id")
    gateways = Gateway.objects.filter(token__in=Token.objects.valid()).select_related("token__user")
    return shapes.Wearables(
        tags=present(list(wearables.filter(incident=incident_id) if incident_id else wearables)),
        gateways=[_present_gateway(gateway, now) for gateway in gateways.order_by("token")],
    )


def present(wearables: Sequence[Wearable]) -> list[shapes.WearableInfo]:
    worn: set[str] = set()
    for incident in {w.incident for w in wearables if w.incident and not w.incident.closed_at}:
        its_tags = [w.id for w in wearables if w.incident_id == incident.id]
        worn.update(victims.triage_by_tag(incident.id, its_tags))
    now = timezone.now()
    return [_present(wearable, wearable.id in worn, now) for wearable in wearables]


def _present(wearable: Wearable, is_worn: bool, now: datetime) -> shapes.WearableInfo:
    use, state = wearable.use, wearable.use.state
    readings = use.readings.values()
    faults = state.faults if state else 0
    return shapes.WearableInfo.of(
        wearable,
        readiness=_readiness(wearable, is_worn, now),
        silent=wearable.is_silent(now),
        battery=state and state.battery,
        low_battery=bool(state and state.low_battery),
        faults=[fault for bit, fault in enumerate(frames.FAULTS) if faults >> bit & 1],
        removed=bool(state and state.removed),
        led=use.led,
        pressed_at=max((press.at for press in use.presses.values()), default=None),
        errand=use.errand.what if use.errand and now < use.errand.until else None,
        sensor=_sensor(use),
        vitals={name: value for reading in readings for name, value in reading.vitals.items()},
        vitals_at=min((reading.at for reading in readings), default=None),
        resettable=not is_worn,
    )


def _sensor(use: Use) -> shapes.Sensor:
    if use.has_lost_sensor:
        return "taken"
    if use.state is None or not use.state.sensor_linked:
        return "none"
    return "connected" if use.state.sensor_connected else "lost"


def _readiness(wearable: Wearable, is_worn: bool, now: datetime) -> shapes.Readiness:
    use, state = wearable.use, wearable.use.state
    if use.is_resetting and not is_worn:
        return "resetting"
    if wearable.incident:
        return "spent" if wearable.incident.closed_at else "in_use"
    if use.revision:
        return "inbox"
    if state is None or wearable.heard_at is None or now - wearable.heard_at > CHECKED_WITHIN:
        return "unheard"
    if state.faults:
        return "faulty"
    if state.removed:
        return "spent"
    return "charge" if state.low_battery or state.battery < READY_PERCENT else "ready"


def _present_gateway(gateway: Gateway, now: datetime) -> shapes.GatewayInfo:
    hearing = "listening" if gateway.listening_since else "no_adapter"
    return shapes.GatewayInfo.of(
        gateway,
        id=gateway.token_id,
        name=gateway.token.user.name,
        state="silent" if now - gateway.heard_at > GATEWAY_SILENCE else hearing,
    )
