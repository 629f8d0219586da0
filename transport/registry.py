"""Registering, changing and retiring hospitals and vehicles."""

import secrets
from uuid import UUID

from django.db import transaction

from accounts.access import Caller, digest
from incidents import writer
from transport import beds, dispatch, duty, postings
from transport.models import OPEN, Hospital, Vehicle
from transport.shapes import HospitalChange, NewHospital, NewVehicle, VehicleChange
from webapi.errors import Conflict, Invalid

# It is typed into a phone, so it has no capitals and no characters that look alike.
_TRACKER_ALPHABET = "23456789abcdefghjkmnpqrstuvwxyz"


def add_hospital(new: NewHospital) -> Hospital:
    return Hospital.objects.create(**new.model_dump())


def change_hospital(hospital_id: UUID, change: HospitalChange) -> Hospital:
    if (change.lat is None) != (change.lon is None):
        raise Invalid("lat and lon must be given together")

    def job() -> Hospital:
        hospital = Hospital.objects.select_for_update().get(id=hospital_id)
        changed = change.model_dump(exclude_none=True, exclude_unset=True)
        if "capacity" in changed:
            beds.state_capacity(hospital, changed.pop("capacity"))
        for field, value in changed.items():
            setattr(hospital, field, value)
        hospital.save()
        return hospital

    return writer.write(job)


def add_vehicle(new: NewVehicle) -> tuple[Vehicle, str]:
    """The vehicle, and its tracker's id, which is not stored."""
    vehicle = Vehicle(**new.model_dump(exclude={"tracker_id"}))
    with transaction.atomic():
        _check_rescuetrack_id(vehicle)
        tracker_id = _set_tracker(vehicle, new.tracker_id)
        vehicle.save()
    dispatch.settle()
    return vehicle, tracker_id


@transaction.atomic
def renew_tracker(vehicle: Vehicle) -> str:
    tracker_id = _set_tracker(vehicle, None)
    vehicle.save(update_fields=["tracker_digest"])
    return tracker_id


def change_vehicle(vehicle_id: UUID, change: VehicleChange, caller: Caller) -> None:
    def job() -> None:
        vehicle = Vehicle.objects.select_for_update().get(id=vehicle_id)
        for field, value in change.model_dump(exclude_unset=True, exclude={"status"}).items():
            if value is not None or field in ("area", "rescuetrack_id"):
                setattr(vehicle, field, value)
        _check_rescuetrack_id(vehicle)
        vehicle.save()
        if change.status:
            duty.set_duty(vehicle, change.status, caller)

    writer.write(job)
    dispatch.settle()


@transaction.atomic
def retire(station: Hospital | Vehicle) -> None:
    is_holding = isinstance(station, Vehicle) and station.awaits_relief()
    if is_holding or station.missions.filter(state__in=OPEN).exists():
        raise Conflict(f"{station} still has a mission.")
    postings.dismiss(station)
    type(station).objects.filter(id=station.id).update(retired=True)
    if isinstance(station, Vehicle):  # Its tracker may move on to another vehicle.
        Vehicle.objects.filter(id=station.id).update(rescuetrack_id=None)
        renew_tracker(station)


def _set_tracker(vehicle: Vehicle, given: str | None) -> str:
    tracker_id = given or "".join(secrets.choice(_TRACKER_ALPHABET) for _ in range(20))
    vehicle.tracker_digest = digest(tracker_id)
    if other := Vehicle.objects.filter(tracker_digest=vehicle.tracker_digest).first():
        raise Conflict(f"tracker_id: it belongs to {other}.")
    return tracker_id


def _check_rescuetrack_id(vehicle: Vehicle) -> None:
    others = Vehicle.objects.exclude(id=vehicle.id).exclude(rescuetrack_id=None)
    if other := others.filter(rescuetrack_id=vehicle.rescuetrack_id).first():
        raise Conflict(f"rescuetrack_id: it belongs to {other}.")
