"""The one way in which a vehicle moves."""

from datetime import datetime
from uuid import UUID

from django.utils import timezone

from maps.geometry import Point
from transport import legs
from transport.models import Vehicle
from transport.positions import fixes
from transport.positions.fixes import Fix
from transport.shapes import Tracked

_MEASURES = ("speed", "bearing", "accuracy_m", "battery")


def take(vehicle_id: UUID, fix: Fix) -> Tracked:
    """Call it within `writer.write`. A fix that is not believed is no error: a phone would send
    it again for ever."""
    now = timezone.now()
    vehicle = Vehicle.objects.select_for_update().get(id=vehicle_id)
    last = Fix(vehicle.point, vehicle.position_at) if vehicle.position_at else None
    reason = fixes.objection(fix, last, now)
    fix = fix._replace(at=min(fix.at, now))
    if reason == fixes.TOO_FAR:
        before = [Fix(Point(*point), datetime.fromisoformat(at)) for point, at in vehicle.doubted]
        doubted = fixes.doubted_with(before, fix)
        if len(doubted) >= fixes.WITNESSES:
            reason = None
        else:
            vehicle.doubted = [[one.point, one.at.isoformat()] for one in doubted]
            vehicle.save(update_fields=["doubted"])
    if reason:
        return Tracked(taken=False, reason=reason)
    vehicle.lat, vehicle.lon = fix.point
    vehicle.position_at, vehicle.doubted = fix.at, []
    for measure in _MEASURES:
        setattr(vehicle, measure, getattr(fix, measure))
    vehicle.save(update_fields=["lat", "lon", "position_at", "doubted", *_MEASURES])
    legs.follow(vehicle)
    return Tracked(taken=True)
